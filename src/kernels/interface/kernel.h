/* A kernel: one part for each subject, which has a header of its own beside this one. */
#ifndef PC_KERNEL_H
#define PC_KERNEL_H

#include <stddef.h>
#include <stdint.h>

enum {
    PC_MAX_LANES = 64,
    PC_MAX_BIG_LANES = 8,
    PC_MAX_LIMBS = 160,
    PC_BIG_WORKSPACE = 12 * PC_MAX_LIMBS * 8 * PC_MAX_BIG_LANES /* bytes */
};

/* The width classes of general arithmetic: [2**20, 2**50) and [2**50, 2**64). */
enum { PC_NARROW, PC_WIDE };

typedef struct {
    const char *name;
    int (*runs_here)(void); /* on this CPU and operating system */
    /* Arithmetic on words runs only between these two, which set and restore the floating-point mode. */
    unsigned (*enter)(void);
    void (*leave)(unsigned saved);
    const struct pc_primality *primality;
    const struct pc_modular *modular;
    const struct pc_factoring *factoring;
    const struct pc_polynomials *polynomials;
    const struct pc_hashing *hashing;
    const struct pc_counting *counting;
    const struct pc_residue_machine *residues; /* or none */
} pc_kernel;

/* Builds the kernels' tables, and returns them all, slowest first, ending in a null pointer. One that is
   for another kind of CPU has only its name and runs_here. Call it once, before any stage. */
const pc_kernel *const *pc_load_kernels(void);

#endif
