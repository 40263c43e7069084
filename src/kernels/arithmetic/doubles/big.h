/* Montgomery arithmetic on big numbers side by side, with limbs of 46 to 50 bits in doubles. It offers
   the ladders what big_montgomery.h does, and needs rounding to nearest. Limbs are stored as `words`.

   With B = 2**radix, a limb is a signed integer of size at most B/2 + 2**8, and limbs <= 2**53 / B - 2.

   A column of a product is summed in two doubles. `high` starts at 1.5 * 2**52 * B, where doubles are
   B apart, so high' = fma(a, b, high) takes a*b rounded to a multiple of B. Then high - high' is exact,
   and so is fma(a, b, high - high'), the integer of size at most B/2 that was lost; `low` sums those.
   At every step a column stands for a sum of at most `limbs` products of limbs, a doubled one counting
   twice. So `high` moves by less than (limbs + 1) * B*B/4 < 2**51 * B, and stays where doubles are B apart.

   A column's value is its `low`, the column before's high / B, and up to two limbs. If the column has k
   products, `low` took at most 2 * limbs - k/2 terms, and the column before has at most k + 1 products.
   So the value is an integer of size below (limbs + 2) * B <= 2**53, and exact. Its nearest multiple of B is
   carried one limb up and no further, which adds at most 2**8 to that limb, even if the value was doubled.

   R = B**limbs > 8n. A product T is reduced by adding q*n, where q = -T/n mod R has size below 0.51 R.
   So x*y/R + offset, for x and y of size at most 2.1n and 0 <= offset < n, has size at most 2.1n, and
   so has 2*x*x/R. That is below 0.27 R, and T is below 0.14 R*R: nothing is carried out of either. */
#include "../big_lanes.h"

enum {
    HEADROOM_BITS = 3,
    MOST_LIMBS = 126,
    MOST_BITS = 46 * MOST_LIMBS - HEADROOM_BITS,
    BLOCK = 4, /* columns summed at once. As many zeros lie on both sides of each number */
    LIMBS_BETWEEN_NUMBERS = BLOCK
};

static int radix_for(int bits)
{
    int radix = 50;
    while (radix * ((1 << (53 - radix)) - 2) < bits + HEADROOM_BITS) radix--;
    return radix;
}

static int limbs_for(int bits) { return (bits + HEADROOM_BITS + radix_for(bits) - 1) / radix_for(bits); }

typedef struct big_modulus big_modulus;

/* Each is written once below, and compiled for each small count of limbs and for any count. */
typedef struct {
    void (*square)(const words *x, words shift, const big_modulus *m); /* product = x*x * 2**shift */
    void (*multiply)(const words *x, const words *y, const big_modulus *m); /* product = x*y */
    void (*reduce)(words *out, const big_modulus *m); /* out = product / R */
} product_steps;

struct big_modulus {
    reals origin, per_base; /* 1.5 * 2**52 * B; 1/B */
    reals unit;             /* 1, where no compiler can see it */
    int limbs, radix, bits; /* bits of the longest n */
    words *n, *minus_inverse, *one; /* -1/n mod R; R mod n */
    words *product, *scratch, *unused;
    product_steps steps;
};

#define EACH_LIMB for (ptrdiff_t i = 0; i < m->limbs; i++)
#define EACH_COLUMN UNROLL_FULLY for (ptrdiff_t k = 0; k < BLOCK; k++)

/* ---- Columns. */

typedef struct { reals high, low; } column;
/* What the columns so far pass on to the next, both times B; `high` still holds the origin. */
typedef struct { reals high, carry; } carries;

/* Compilers drop an addition of -0.0, and may not drop one of 0.0. */
PC_INLINE column empty_column(const big_modulus *m) { return (column){m->origin, reals_of(-0.0)}; }
PC_INLINE carries no_carries(const big_modulus *m) { return (carries){m->origin, reals_of(0)}; }

PC_INLINE reals limb_of(const words *x, ptrdiff_t i) { return reals_from_bits(x[i]); }

/* Adds x*y to the high part, and returns what that lost. */
PC_INLINE reals add_rounded(column *sum, reals x, reals y)
{
    reals before = sum->high;
    sum->high = reals_fma(x, y, before);
    return reals_fma(x, y, reals_subtract(before, sum->high));
}

PC_INLINE reals subtract_rounded(column *sum, reals x, reals y)
{
    reals before = sum->high;
    sum->high = reals_fnma(x, y, before);
    return reals_fnma(x, y, reals_subtract(before, sum->high));
}

PC_INLINE void add_product(column *sum, reals x, reals y) { sum->low = reals_add(sum->low, add_rounded(sum, x, y)); }

PC_INLINE void subtract_product(column *sum, reals x, reals y)
{
    sum->low = reals_add(sum->low, subtract_rounded(sum, x, y));
}

/* The limb for the next column. If there is a scale, 1 or 2, the whole number is multiplied by it. */
PC_INLINE words close_column(column sum, carries *passed, const reals *scale, const big_modulus *m)
{
    reals value = reals_add(sum.low, reals_fms(passed->high, m->per_base, reals_of(0x1.8p52)));
    reals carry = reals_subtract(scale ? reals_fma(value, *scale, m->origin) : reals_add(value, m->origin), m->origin);
    reals rest = scale ? reals_fms(value, *scale, carry) : reals_subtract(value, carry);
    reals limb = reals_fma(passed->carry, m->per_base, rest);
    *passed = (carries){sum.high, carry};
    return reals_to_bits(limb);
}

/* ---- Blocks of columns, from column c on. Term (i, j) belongs to column i + j, and row i holds those with that i.

   A product of two different numbers starts each column from the sum of its a[i]*b[i], which changes by one term
   from column to column. Then one product of differences serves each pair of terms: 6 operations in place of 8.
   The blocks at both ends are plain, so that the zeros around a number can stand in for missing limbs. */

typedef enum {
    PLAIN,      /* a[i] * b[j] */
    DIFFERENCES /* -(a[i] - a[j]) * (b[i] - b[j]), which turns a[i]*b[i] + a[j]*b[j] into a[i]*b[j] + a[j]*b[i] */
} term_kind;

typedef struct {
    const words *a, *b;
    ptrdiff_t limbs;
    int fixed; /* limbs is a constant: all loops unroll, and the terms that would meet the outer zeros drop out */
    const big_modulus *m;
} factors;

/* The two loops differ in form, or clang would merge them and lose the pragma. */
#define EACH_UNTIL(index, stop, step, statement)                                                             \
    if (f.fixed) {                                                                                           \
        UNROLL_FULLY                                                                                         \
        for (ptrdiff_t turns = ((stop) - index + (step) - 1) / (step); turns > 0; turns--, index += (step)) \
            statement;                                                                                       \
    } else {                                                                                                 \
        for (; index < (stop); index += (step)) statement;                                                   \
    }

PC_INLINE int may_exist(ptrdiff_t i, const factors f) { return !f.fixed || (0 <= i && i < f.limbs); }

/* To the columns first <= k < stop of the block. */
PC_INLINE void add_row(column *sums, ptrdiff_t c, ptrdiff_t i, int first, int stop, const term_kind kind,
                       const factors f)
{
    const words *a = f.a + (c - i), *b = f.b + (c - i);
    const reals a_i = limb_of(f.a, i), b_i = limb_of(f.b, i);
    EACH_COLUMN {
        if (k < first || k >= stop || !may_exist(i, f) || !may_exist(c + k - i, f)) continue;
        if (kind == PLAIN) {
            add_product(sums + k, a_i, limb_of(b, k));
        } else { /* the last addition goes to the multipliers, where a CPU's adders are apart from them */
            reals x = reals_subtract(a_i, limb_of(a, k)), y = reals_subtract(b_i, limb_of(b, k));
            sums[k].low = reals_fma(subtract_rounded(sums + k, x, y), f.m->unit, sums[k].low);
        }
    }
}

/* Column c + k starts at row c + k - limbs + 1, if that is positive. Takes the rows that reach only
   the first columns, and returns the next. */
PC_INLINE ptrdiff_t add_first_rows(column *sums, ptrdiff_t c, const int skipped, const term_kind kind, const factors f)
{
    UNROLL_FULLY
    for (int k = 1 + skipped; k < BLOCK; k++) add_row(sums, c, c + k - f.limbs, 0, k, kind, f);
    return c + BLOCK - f.limbs;
}

/* Whether those rows all have i < j. */
PC_INLINE int has_first_rows(ptrdiff_t c, const factors f) { return c + BLOCK - f.limbs <= (c + 1) >> 1; }

/* The terms with i < j, from row i on, for c >= 0. */
PC_INLINE void add_pairs(column *sums, ptrdiff_t c, ptrdiff_t i, const term_kind kind, const factors f)
{
    const ptrdiff_t middle = (c + 1) >> 1;
    EACH_UNTIL(i, middle, 1, add_row(sums, c, i, 0, BLOCK, kind, f))
    add_row(sums, c, middle, 2, BLOCK, kind, f);
    if (c & 1) return;
    add_row(sums, c, middle, 1, 2, kind, f);
    add_row(sums, c, middle + 1, 3, BLOCK, kind, f);
}

/* What a product takes from block to block. */
typedef struct {
    carries passed;
    column diagonal; /* the sum of a[i] * b[i] over the i that the last column has */
} running_sums;

PC_INLINE void close_block(words *out, ptrdiff_t c, const column *sums, const reals *scale, carries *passed,
                           const factors f)
{
    EACH_COLUMN
        if (!f.fixed || (0 <= c + k && c + k < 2 * f.limbs)) out[c + k] = close_column(sums[k], passed, scale, f.m);
}

/* For even c, with a = 2b. */
PC_INLINE void square_block(words *out, ptrdiff_t c, const reals *scale, carries *passed, const factors f)
{
    column sums[BLOCK];
    EACH_COLUMN {
        const ptrdiff_t half = (c >> 1) + k / 2;
        sums[k] = empty_column(f.m);
        if (k % 2 == 0 && may_exist(half, f)) add_product(sums + k, limb_of(f.b, half), limb_of(f.b, half));
    }
    ptrdiff_t i = c < f.limbs - 1 ? 0 : has_first_rows(c, f) ? add_first_rows(sums, c, 0, PLAIN, f) : c - f.limbs + 1;
    add_pairs(sums, c & ~1, i, PLAIN, f);
    close_block(out, c, sums, scale, passed, f);
}

/* For -BLOCK < c <= 0. */
PC_INLINE void first_block(words *out, ptrdiff_t c, running_sums *run, const factors f)
{
    column sums[BLOCK];
    EACH_COLUMN sums[k] = empty_column(f.m);
    EACH_COLUMN {
        add_row(sums, c, c + k, k, BLOCK, PLAIN, f);
        if (may_exist(c + k, f)) add_product(&run->diagonal, limb_of(f.a, c + k), limb_of(f.b, c + k));
    }
    close_block(out, c, sums, 0, &run->passed, f);
}

/* For 0 < c <= limbs - BLOCK. */
PC_INLINE void lower_block(words *out, ptrdiff_t c, running_sums *run, const factors f)
{
    column sums[BLOCK];
    EACH_COLUMN {
        add_product(&run->diagonal, limb_of(f.a, c + k), limb_of(f.b, c + k));
        sums[k] = run->diagonal;
    }
    add_pairs(sums, c, 0, DIFFERENCES, f);
    close_block(out, c, sums, 0, &run->passed, f);
}

/* For c = limbs - below, where `below` is 0 or 2; or for any greater c, with `below` 0. Column `limbs` goes to
   out[0], and those below it nowhere. The addend may be null. */
PC_INLINE void upper_block(words *out, ptrdiff_t c, const int below, const words *addend, running_sums *run,
                           const factors f)
{
    column sums[BLOCK];
    if (has_first_rows(c, f)) {
        EACH_COLUMN {
            const ptrdiff_t i = c + k - f.limbs;
            if (k >= below) subtract_product(&run->diagonal, limb_of(f.a, i), limb_of(f.b, i));
            if (k == below - 1) add_product(&run->diagonal, limb_of(f.a, f.limbs - 1), limb_of(f.b, f.limbs - 1));
            sums[k] = run->diagonal;
        }
        add_pairs(sums, c, add_first_rows(sums, c, below / 2, DIFFERENCES, f), DIFFERENCES, f);
    } else {
        EACH_COLUMN sums[k] = empty_column(f.m);
        ptrdiff_t i = add_first_rows(sums, c, 0, PLAIN, f);
        EACH_UNTIL(i, f.limbs, 1, add_row(sums, c, i, 0, BLOCK, PLAIN, f))
    }
    EACH_COLUMN {
        if (f.fixed && c + k >= 2 * f.limbs) continue;
        if (addend) sums[k].low = reals_add(sums[k].low, limb_of(addend, c + k));
        words limb = close_column(sums[k], &run->passed, 0, f.m);
        if (k >= below) out[c + k - f.limbs] = limb;
    }
}

/* ---- Products. A block that overhangs the end of a number writes zeros there. */

/* out = a*b mod R */
PC_INLINE running_sums lower_half(words *out, const factors f)
{
    running_sums run = {no_carries(f.m), empty_column(f.m)};
    ptrdiff_t c = ((f.limbs - 1) & (BLOCK - 1)) + 1;
    first_block(out, c - BLOCK, &run, f);
    EACH_UNTIL(c, f.limbs, BLOCK, lower_block(out, c, &run, f))
    return run;
}

PC_INLINE void square_in(ptrdiff_t limbs, int fixed, const words *x, words shift, const big_modulus *m)
{
    const factors f = {m->scratch, x, limbs, fixed, m};
    const reals scale = reals_scale(reals_of(1), shift);
    carries passed = no_carries(m);
    ptrdiff_t i = 0, c = 0;
    EACH_UNTIL(i, limbs, 1, m->scratch[i] = reals_to_bits(reals_add(limb_of(x, i), limb_of(x, i))))
    EACH_UNTIL(c, 2 * limbs, BLOCK, square_block(m->product, c, &scale, &passed, f))
}

PC_INLINE void multiply_in(ptrdiff_t limbs, int fixed, const words *x, const words *y, const big_modulus *m)
{
    const factors f = {x, y, limbs, fixed, m};
    running_sums run = lower_half(m->product, f);
    ptrdiff_t c = limbs;
    EACH_UNTIL(c, 2 * limbs, BLOCK, upper_block(m->product + limbs, c, 0, 0, &run, f))
}

/* The lower half of product + q*n is a multiple of R, and the columns below its last add less than 2**8
   to that one's value. So rounding that value gives the whole carry, and only two of its columns are needed. */
PC_INLINE void reduce_in(ptrdiff_t limbs, int fixed, words *out, const big_modulus *m)
{
    lower_half(m->scratch, (factors){m->product, m->minus_inverse, limbs, fixed, m});
    const factors f = {m->scratch, m->n, limbs, fixed, m};
    running_sums run = {no_carries(m), empty_column(m)};
    ptrdiff_t i = 0, c = limbs - 2 + BLOCK;
    EACH_UNTIL(i, limbs - 1, 1, add_product(&run.diagonal, limb_of(f.a, i), limb_of(f.b, i)))
    upper_block(out, limbs - 2, 2, m->product, &run, f);
    EACH_UNTIL(c, 2 * limbs, BLOCK, upper_block(out, c, 0, m->product, &run, f))
}

/* Each works on a copy of the modulus, which no store can alias. */
#define DEFINE_STEPS(name, limbs, fixed)                                              \
    static void square_##name(const words *x, words shift, const big_modulus *m)      \
    {                                                                                 \
        const big_modulus copy = *m;                                                  \
        square_in(limbs, fixed, x, shift, &copy);                                     \
    }                                                                                 \
    static void multiply_##name(const words *x, const words *y, const big_modulus *m) \
    {                                                                                 \
        const big_modulus copy = *m;                                                  \
        multiply_in(limbs, fixed, x, y, &copy);                                       \
    }                                                                                 \
    static void reduce_##name(words *out, const big_modulus *m)                       \
    {                                                                                 \
        const big_modulus copy = *m;                                                  \
        reduce_in(limbs, fixed, out, &copy);                                          \
    }
#define EACH_UNROLLED(X) X(9) X(10) X(11) X(12) X(13) X(14)
#define DEFINE_UNROLLED(limbs) DEFINE_STEPS(limbs, limbs, 1)
#define CHOOSE_UNROLLED(limbs) case limbs: return (product_steps){square_##limbs, multiply_##limbs, reduce_##limbs};
DEFINE_STEPS(any, m->limbs, 0)
EACH_UNROLLED(DEFINE_UNROLLED)

static product_steps steps_for(int limbs)
{
    switch (limbs) {
    EACH_UNROLLED(CHOOSE_UNROLLED)
    default: return (product_steps){square_any, multiply_any, reduce_any};
    }
}

PC_INLINE void add_limbs(words *out, const words *a, double sign, const words *b, const big_modulus *m)
{
    EACH_LIMB out[i] = reals_to_bits(reals_fma(reals_of(sign), reals_from_bits(b[i]), reals_from_bits(a[i])));
}

PC_INLINE void finish_product(words *out, const words *offset, const big_modulus *m)
{
    if (offset) add_limbs(m->product + m->limbs, m->product + m->limbs, 1, offset, m);
    m->steps.reduce(out, m);
}

/* out = x*x * 2**shift / R + offset. The shift is 0 or 1 in each lane, and the offset may be null. */
PC_INLINE void big_square(words *out, const words *x, words shift, const words *offset, const big_modulus *m)
{
    m->steps.square(x, shift, m);
    finish_product(out, offset, m);
}

PC_INLINE void big_multiply(words *out, const words *x, const words *y, const words *offset, const big_modulus *m)
{
    m->steps.multiply(x, y, m);
    finish_product(out, offset, m);
}

/* out = j*a + k*b, of size below R/4; being signed, it needs no lift. As |j| + |k| <= 15, a limb's sum is below
   2**53 and exact, and it carries at most 8. */
static void big_weighted_sum(words *out, int j, const words *a, int k, const words *b, int lift, const big_modulus *m)
{
    const reals origin = m->origin, per_base = m->per_base, weight_a = reals_of(j), weight_b = reals_of(k);
    reals passed = reals_of(0);
    (void)lift;
    for (ptrdiff_t i = 0, limbs = m->limbs; i < limbs; i++) {
        const reals value = reals_fma(weight_a, limb_of(a, i), reals_multiply(weight_b, limb_of(b, i)));
        const reals carry = reals_subtract(reals_add(value, origin), origin);
        out[i] = reals_to_bits(reals_fma(passed, per_base, reals_subtract(value, carry)));
        passed = carry;
    }
}

PC_INLINE int64_t limb_value(const words *limb, int lane)
{
    double value;
    memcpy(&value, (const char *)limb + 8 * lane, 8);
    return (int64_t)value;
}

/* ---- Comparing. */

/* The lanes where n divides x, a number or the sum of two. The lowest limb names the one small k for
   which x + k*n can be 0; and since limbs are smaller than B, only zeros spell 0. */
static uint64_t big_is_zero(const words *x, const big_modulus *m)
{
    carries passed = no_carries(m);
    column sum = empty_column(m);
    const reals k = add_rounded(&sum, limb_of(x, 0), limb_of(m->minus_inverse, 0));
    flags zero = reals_equal(reals_of(0), reals_of(0));
    for (int i = 0; i <= m->limbs; i++) {
        sum = (column){m->origin, reals_from_bits(x[i])};
        add_product(&sum, k, limb_of(m->n, i));
        zero = flags_and(zero, reals_equal(reals_from_bits(close_column(sum, &passed, 0, m)), reals_of(0)));
    }
    return flags_pack(zero);
}

static uint64_t big_are_equal(const words *a, const words *b, const big_modulus *m)
{
    add_limbs(m->scratch, a, -1, b, m);
    return big_is_zero(m->scratch, m);
}

static uint64_t big_are_opposite(const words *a, const words *b, const big_modulus *m)
{
    add_limbs(m->scratch, a, 1, b, m);
    return big_is_zero(m->scratch, m);
}

/* ---- Setting up. */

static words *take_zeros(big_modulus *m, int count)
{
    words *x = m->unused;
    m->unused += count;
    for (int i = 0; i < count; i++) x[i] = words_of(0);
    return x;
}

/* A zeroed number. The workspace holds 14: the modulus takes 6, and leaves 8. */
static words *big_new(big_modulus *m) { return take_zeros(m, m->limbs + BLOCK); }

/* From integer limbs in [0, B) to signed ones in doubles, mod R. */
static void balance(words *x, const big_modulus *m)
{
    carries passed = no_carries(m);
    EACH_LIMB x[i] = close_column((column){m->origin, reals_from_words(x[i])}, &passed, 0, m);
}

/* For an x that put_words has filled. */
static void big_from_words(words *x, const big_modulus *m)
{
    cut_into_limbs(x, m->radix, m->limbs);
    balance(x, m);
}

/* If y = -1/n holds for some limbs, y * (n*y + 2) is right to twice as many. */
static void invert_modulus(words lowest_limb, const big_modulus *m)
{
    m->minus_inverse[0] = lowest_limb;
    balance(m->minus_inverse, m);
    for (int right = 1; right < m->limbs; right *= 2) {
        m->steps.multiply(m->n, m->minus_inverse, m);
        EACH_LIMB m->scratch[i] = m->product[i];
        m->scratch[0] = reals_to_bits(reals_add(reals_from_bits(m->scratch[0]), reals_of(2)));
        m->steps.multiply(m->scratch, m->minus_inverse, m);
        EACH_LIMB m->minus_inverse[i] = m->product[i];
    }
}

static void big_modulus_with(big_modulus *m, const pc_big_lanes *numbers, int radix, int limbs)
{
    m->bits = longest_of(numbers);
    m->radix = radix;
    m->limbs = limbs;
    m->origin = reals_of(0x1.8p52 * (double)((uint64_t)1 << m->radix));
    m->per_base = reals_of(1 / (double)((uint64_t)1 << m->radix));
    m->unit = reals_of(1);
    m->steps = steps_for(m->limbs);
    m->unused = numbers->workspace;
    take_zeros(m, BLOCK);
    m->n = big_new(m);
    m->one = big_new(m);
    m->minus_inverse = big_new(m);
    m->scratch = big_new(m);
    m->product = take_zeros(m, 2 * m->limbs + BLOCK);
    put_moduli(m->n, m->one, numbers, m->radix, m->limbs);
    balance(m->n, m);
    balance(m->one, m);
    invert_modulus(minus_inverses(numbers, m->radix), m);
}

PC_INLINE void big_modulus_init(big_modulus *m, const pc_big_lanes *numbers)
{
    const int bits = longest_of(numbers);
    big_modulus_with(m, numbers, radix_for(bits), limbs_for(bits));
}
