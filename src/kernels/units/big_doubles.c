/* Baillie-PSW and the residue machine on the longer big numbers, for a kernel whose doubles are its widest multiplier. */
#include "unit.h"
#if defined(BUILT_HERE) && defined(BIG_DOUBLES_ABOVE_BITS)
#define WAYS 1
#include ISA_HEADER(lanes.h)
#include "../arithmetic/doubles/big.h"
#include "../algorithms/big_prime_ladders.h"
#include "../algorithms/big_product_check.h"
#include "../algorithms/residue_machine.h"
const pc_big_kernel PC_EXPORT(big_doubles) = {
    LANES, MOST_BITS, 0, limbs_for, big_base2, big_lucas, big_lucas_of_one, big_product_is,
};
const pc_residue_machine PC_EXPORT(residue_doubles) = {LANES, MOST_RESIDUE_BITS, 0, RESIDUE_FUNCTIONS};
#include "../isa/target_end.h"
#endif
