/* Numbers of many limbs: Baillie-PSW, the residue and factoring machines, and the congruences of AKS. */
#include "unit.h"
#ifdef BUILT_HERE
#define WAYS 1
#include ISA_HEADER(lanes.h)
#include ARITHMETIC_HEADER(BIG_ARITHMETIC, limbs.h)
#include "../arithmetic/big_montgomery.h"
#if TESTS_BIG_NUMBERS
#include "../algorithms/big_prime_ladders.h"
#include "../algorithms/big_product_check.h"
#include "../algorithms/residue_machine.h"
#ifdef BIG_DOUBLES_ABOVE_BITS
extern const pc_big_kernel PC_EXPORT(big_doubles);
#define MOST_BITS_AND_LARGER BIG_DOUBLES_ABOVE_BITS, &PC_EXPORT(big_doubles)
extern const pc_residue_machine PC_EXPORT(residue_doubles);
#define RESIDUE_BITS_AND_LARGER BIG_DOUBLES_ABOVE_BITS - PC_SPARE_BITS, &PC_EXPORT(residue_doubles)
#else
#define RESIDUE_BITS_AND_LARGER MOST_RESIDUE_BITS, 0
#define MOST_BITS_AND_LARGER MOST_BITS, 0
#endif
const pc_big_kernel PC_EXPORT(big) = {
    LANES, MOST_BITS_AND_LARGER, limbs_for, big_base2, big_lucas, big_lucas_of_one, big_product_is,
};
const pc_residue_machine PC_EXPORT(residues) = {LANES, RESIDUE_BITS_AND_LARGER, RESIDUE_FUNCTIONS};
#endif
#include "../algorithms/big_machine.h"
#include "../algorithms/big_congruences.h"
#include "../isa/target_end.h"
#endif
