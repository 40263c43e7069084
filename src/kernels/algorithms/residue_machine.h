/* The machine of interface/certificates.h, over big_montgomery.h or doubles/big.h.

   R > 2**10 * n in both. So a slot is below R/4, and x*y/R is at most 1500/1024 n. To that, doubles add
   at most 0.51n; integer limbs, whose R is twice as large again, add little more than n. */
#include "../interface/certificates.h"

typedef struct {
    big_modulus modulus;
    words *unit, *spare, *slots; /* unit is a plain 1 */
} residue_machine;

_Static_assert(sizeof(residue_machine) <= PC_RESIDUE_STATE_BYTES, "the workspace follows the state");

enum { MOST_RESIDUE_BITS = MOST_BITS - PC_SPARE_BITS };

PC_INLINE words *residue_slot(const residue_machine *owner, ptrdiff_t i)
{
    return owner->slots + i * (owner->modulus.limbs + LIMBS_BETWEEN_NUMBERS);
}

static size_t residue_bytes(int bits, int slots)
{
    const size_t each = (size_t)(limbs_for(bits + PC_SPARE_BITS) + LIMBS_BETWEEN_NUMBERS) * sizeof(words);
    return PC_RESIDUE_STATE_BYTES + PC_BIG_WORKSPACE + (size_t)slots * each;
}

static int start_residues(void *memory, const pc_big_lanes *n, int slots)
{
    residue_machine *owner = memory;
    big_modulus *m = &owner->modulus;
    pc_big_lanes numbers = *n;
    const int bits = longest_of(n) + PC_SPARE_BITS;
    numbers.workspace = (char *)memory + PC_RESIDUE_STATE_BYTES;
    big_modulus_with(m, &numbers, radix_for(bits), limbs_for(bits));
    owner->unit = big_new(m);
    owner->unit[0] = words_of(1);
    big_from_words(owner->unit, m);
    owner->spare = big_new(m);
    owner->slots = m->unused;
    while (slots--) big_new(m);
    return m->radix * m->limbs;
}

static void load_residues(void *memory, int slot, const uint64_t *numbers, int length)
{
    const residue_machine *owner = memory;
    const big_modulus *m = &owner->modulus;
    words *x = residue_slot(owner, slot);
    EACH_LIMB x[i] = words_of(0);
    for (int lane = 0; lane < LANES; lane++) put_words(x, lane, numbers + lane * length, m->bits);
    big_from_words(x, m);
}

/* x/R is above -n and below 2n, and n is added to it. */
static void store_residues(void *memory, int slot, uint64_t *numbers, int length)
{
    const residue_machine *owner = memory;
    const big_modulus *m = &owner->modulus;
    const int64_t base = (int64_t)1 << m->radix;
    big_multiply(owner->spare, residue_slot(owner, slot), owner->unit, 0, m);
    memset(numbers, 0, (size_t)LANES * length * sizeof *numbers);
    for (int lane = 0; lane < LANES; lane++, numbers += length) {
        int64_t carried = 0;
        for (int i = 0; i < m->limbs && i * m->radix < 64 * length; i++) {
            const int word = i * m->radix / 64, shift = i * m->radix % 64;
            const int64_t column = carried + limb_value(owner->spare + i, lane) + limb_value(m->n + i, lane);
            const uint64_t limb = (uint64_t)column & (uint64_t)(base - 1);
            carried = (column - (int64_t)limb) / base;
            numbers[word] |= limb << shift;
            if (shift && word + 1 < length) numbers[word + 1] |= limb >> (64 - shift);
        }
    }
}

PC_INLINE void copy_lane(words *out, int lane, const words *x, int source, ptrdiff_t limbs)
{
    for (ptrdiff_t i = 0; i < limbs; i++) set_lane(out + i, lane, get_lane(x + i, source));
}

PC_INLINE void move_lanes(words *out, const words *a, const words *b, int stride, int first, int limbs)
{
    if (stride == 0 && first >= 0) {
        spread_lane(out, a, first, limbs);
        return;
    }
    for (int lane = 0, source = first; lane < LANES; lane++, source += stride)
        copy_lane(out, lane, source < 0 ? b : a, source < 0 ? LANES - 1 : source, limbs);
}

static void run_residues(void *memory, const pc_residue_step *steps, size_t count, const uint8_t *digits, size_t rows)
{
    const residue_machine *owner = memory;
    const big_modulus *m = &owner->modulus;
    for (; rows--; digits += LANES)
        for (const pc_residue_step *s = steps; s < steps + count; s++) {
            words *target = residue_slot(owner, s->target);
            const words *a = residue_slot(owner, s->a), *b = residue_slot(owner, s->b);
            switch (s->operation) {
            case PC_PRODUCT:
                if (a == b)
                    big_square(target, a, words_of(0), 0, m);
                else
                    big_multiply(target, a, b, 0, m);
                break;
            case PC_SUM: big_weighted_sum(target, s->j, a, s->k, b, s->lift, m); break;
            case PC_PICK:
                for (int lane = 0; lane < LANES; lane++)
                    copy_lane(target, lane, residue_slot(owner, s->a + s->j * digits[lane]), lane, m->limbs);
                break;
            case PC_MOVE: move_lanes(target, a, b, s->j, s->k, m->limbs);
            }
        }
}

#define RESIDUE_FUNCTIONS residue_bytes, start_residues, load_residues, run_residues, store_residues
