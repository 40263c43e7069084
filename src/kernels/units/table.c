/* Gathers what the other units export. It runs on any CPU, so it leaves the lanes out.

   A kernel borrows another's part by renaming its own, under PC_GATHERING in its settings.h:
     #define pc_neon_power64 pc_portable_power64
   Where it borrows all of a unit, a guard in that unit, such as BORROWS_HASHING, leaves it empty. */
#define PC_GATHERING
#include "unit.h"

#ifdef BUILT_HERE
#include "../interface/certificates.h"
#include "../interface/counting.h"
#include "../interface/factoring.h"
#include "../interface/fingerprints.h"
#include "../interface/modular.h"
#include "../interface/named.h"
#include "../interface/primes.h"
#include PC_TEXT(kernels/isa/CPU_HEADER)

#define OWN(part) &PC_EXPORT(part)

extern const pc_stage PC_EXPORT(coarse), PC_EXPORT(fine32), PC_EXPORT(fine50), PC_EXPORT(fine64);
extern const pc_stage PC_EXPORT(euler32), PC_EXPORT(base2_50), PC_EXPORT(base2_64);
extern const pc_stage PC_EXPORT(lucas50), PC_EXPORT(lucas64);
extern const pc_glue PC_EXPORT(glue);
extern const pc_big_kernel PC_EXPORT(big);
static const pc_primality primality = {
    OWN(coarse),
    {OWN(fine32), OWN(fine50), OWN(fine64)},
    OWN(euler32),
    {OWN(base2_50), OWN(base2_50), OWN(base2_64)},
    {OWN(lucas50), OWN(lucas50), OWN(lucas64)},
    OWN(glue),
#if TESTS_BIG_NUMBERS
    OWN(big),
#endif
};

extern const pc_power PC_EXPORT(power50), PC_EXPORT(power64);
static const pc_modular modular = {{OWN(power50), OWN(power64)}};

void PC_EXPORT(trial_division)(const uint64_t *n, uint64_t *masks);
extern const pc_machine PC_EXPORT(machine50), PC_EXPORT(machine64), PC_EXPORT(big_machine);
extern const pc_machine PC_EXPORT(machine96), PC_EXPORT(machine128);
extern const pc_sieving PC_EXPORT(sieving);
static const pc_factoring factoring = {
    OWN(trial_division), {OWN(machine50), OWN(machine64)}, {OWN(machine96), OWN(machine128)}, OWN(big_machine), OWN(sieving),
};

extern const pc_transform PC_EXPORT(transform);
extern const pc_congruences PC_EXPORT(congruences);
static const pc_polynomials polynomials = {OWN(transform), OWN(congruences)};

extern const pc_hashing PC_EXPORT(hashing);
extern const pc_counting PC_EXPORT(counting);
extern const pc_residue_machine PC_EXPORT(residues);

static int runs_here(void) { return RUNS_HERE; }

const pc_kernel PC_EXPORT(kernel) = {
    PC_TEXT(PC_ISA), runs_here, enter, leave, &primality, &modular, &factoring, &polynomials, OWN(hashing), OWN(counting),
#if TESTS_BIG_NUMBERS
    OWN(residues),
#endif
};
#else
static int runs_here(void) { return 0; }

const pc_kernel PC_EXPORT(kernel) = {.name = PC_TEXT(PC_ISA), .runs_here = runs_here};
#endif
