/* What a kernel offers for certificates: a machine that runs programs on residues, with a big odd n in each lane.

   A slot holds x*R mod n, as some number of size at most a multiple of n: its bound. What is loaded, and a
   product, has the bound 2. Whoever writes a program keeps to the limits below. */
#ifndef PC_CERTIFICATES_H
#define PC_CERTIFICATES_H

#include "primes.h"

enum {
    PC_SPARE_BITS = 7,            /* R is this much longer than Baillie-PSW needs */
    PC_MOST_BOUND = 256,          /* of any slot */
    PC_MOST_BOUND_PRODUCT = 1500, /* of a product's two factors */
    PC_MOST_WEIGHT = 15,          /* |j| + |k| of a sum */
    PC_RESIDUE_STATE_BYTES = 512
};

enum pc_residue_operation {
    PC_PRODUCT, /* target = a * b */
    PC_SUM,     /* target = j*a + k*b + lift*n, where the lift keeps that from being negative */
    PC_PICK,    /* target = slot a + j * the lane's digit */
    PC_MOVE,    /* lane l of target = lane j*l + k of a; lane -1 is b's last. The target is neither */
};

typedef struct { int16_t operation, target, a, b, j, k, lift; } pc_residue_step;

/* All of these run only between the kernel's enter and leave. The memory is aligned to 64, and belongs to the
   machine from `start` on. Numbers go in and out as words, lowest first: `length` of them for each lane in turn. */
typedef struct pc_residue_machine {
    unsigned lanes;
    int most_bits;
    const struct pc_residue_machine *larger; /* has as many lanes, and takes more bits; or none */
    size_t (*bytes)(int bits, int slots);
    /* Zeroes the slots, and returns log2(R). It does not use the workspace of n. */
    int (*start)(void *memory, const pc_big_lanes *n, int slots);
    /* The numbers are x*R mod n, and `length` is the words of the longest n. */
    void (*load)(void *memory, int slot, const uint64_t *numbers, int length);
    /* Runs the steps once for each row of digits, which has one for each lane. */
    void (*run)(void *memory, const pc_residue_step *steps, size_t count, const uint8_t *digits, size_t rows);
    /* Gives x itself, below 3n, in a word more than the longest n has. */
    void (*store)(void *memory, int slot, uint64_t *numbers, int length);
} pc_residue_machine;

#endif
