/* Montgomery arithmetic on big numbers side by side, written once for every limb count and for
   the lanes included before.

   From a limbs.h:
     radix_for(bits)    the bits in a limb, such that 3 * limbs products fit in a 64-bit column
     add_low(c, a, b)   c plus the part of a*b that stays in its column
     add_high(c, a, b)  c plus the part that belongs in the next, if the multiplier splits it off

   R = 2**(radix * limbs) > 16n, and nothing is fully reduced: x*y/R comes out less than
   (1 + 2**-radix) * n above its value as a fraction. So for x, y < 3n it is below 2n, and so is
   2*x*x/R for x < 2n; and if R > 32n, so is x*y/R for x, y < 4n. Limbs are always carried. */
#include "big_lanes.h"

enum { HEADROOM_BITS = 4, MOST_BITS = LEAST_RADIX * PC_MAX_LIMBS - HEADROOM_BITS, ROWS = 4 };
enum { LIMBS_BETWEEN_NUMBERS = 0 };

static int limbs_for(int bits) { return (bits + HEADROOM_BITS + radix_for(bits) - 1) / radix_for(bits); }

typedef struct big_modulus big_modulus;

/* The shift is 0 or 1 in each lane, and the offset may be null. An output may be one of the inputs. */
#define SQUARE_PARAMETERS (words *out, const words *x, words shift, const words *offset, const big_modulus *m)
#define MULTIPLY_PARAMETERS (words *out, const words *x, const words *y, const words *offset, const big_modulus *m)
typedef struct {
    void (*square) SQUARE_PARAMETERS;     /* out = x*x * 2**shift / R + offset */
    void (*multiply) MULTIPLY_PARAMETERS; /* out = x*y / R + offset */
} big_products;

struct big_modulus {
    words mask, minus_inverse; /* 2**radix - 1; -1/n mod 2**radix */
    int limbs, radix, bits;    /* bits of the longest n */
    words *n, *one;            /* one = R mod n */
    words *step_down;          /* (n * minus_inverse + 1) / 2**radix, which is 2**-radix mod n */
    words *columns, *unused;   /* scratch for a product; the rest of the workspace */
    big_products products;
};

#define EACH_LIMB for (ptrdiff_t i = 0; i < m->limbs; i++)

/* ---- Products, ROWS rows at a time: each column is loaded and stored once for all of them.
   Indices are ptrdiff_t, since under -fwrapv an int costs three instructions at each use. */

typedef enum {
    RECTANGLE, /* row k is a[k] * b */
    TRIANGLE,  /* row k starts at b[k] */
    REDUCING   /* b is n, and a[k] is chosen here so that column k becomes a multiple of 2**radix */
} row_shape;

/* Adds a[k] * b[-k] for first <= k < stop to a column, and what the column before passed on. */
PC_INLINE words add_column(words column, words *passed_on, const words *a, const words *b, ptrdiff_t first,
                           ptrdiff_t stop)
{
    words high = words_of(0);
    column = words_add(column, *passed_on);
    for (ptrdiff_t k = first; k < stop; k++) {
        column = add_low(column, a[k], b[-k]);
        high = add_high(high, a[k], b[-k]);
    }
    *passed_on = high;
    return column;
}

/* length >= rows; for a triangle, length >= 2 * rows - 2 as well. */
PC_INLINE void add_rows(words *PC_RESTRICT t, const words *multipliers, const int rows, const words *PC_RESTRICT b,
                        ptrdiff_t length, const row_shape shape, const big_modulus *m)
{
    const ptrdiff_t full_from = shape == RECTANGLE ? rows - 1 : shape == TRIANGLE ? 2 * rows - 2 : rows;
    words a[ROWS], passed_on = words_of(0);
    for (ptrdiff_t k = 0; k < rows; k++) a[k] = shape == REDUCING ? words_of(0) : multipliers[k];
    PC_UNROLL(8)
    for (ptrdiff_t j = 0; j < full_from; j++) {
        if (shape == REDUCING) {
            words column = add_column(t[j], &passed_on, a, b + j, 0, j);
            a[j] = words_and(add_low(words_of(0), column, m->minus_inverse), m->mask);
            words carried = words_shift_right(add_low(column, a[j], b[0]), m->radix);
            passed_on = words_add(add_high(passed_on, a[j], b[0]), carried);
        } else {
            t[j] = add_column(t[j], &passed_on, a, b + j, 0, (shape == TRIANGLE ? j / 2 : j) + 1);
        }
    }
    for (ptrdiff_t j = full_from; j < length; j++) t[j] = add_column(t[j], &passed_on, a, b + j, 0, rows);
    PC_UNROLL(8)
    for (ptrdiff_t k = 1; k <= rows; k++)
        t[length - 1 + k] = add_column(t[length - 1 + k], &passed_on, a, b + length - 1 + k, k, rows);
}

PC_INLINE void add_all_rows(words *t, const words *a, const words *b, ptrdiff_t limbs, const row_shape shape,
                            const big_modulus *m)
{
    ptrdiff_t i = 0;
    for (; i + ROWS <= limbs; i += ROWS) add_rows(t + i, a + i, ROWS, b, limbs, shape, m);
    for (; i + 2 <= limbs; i += 2) add_rows(t + i, a + i, 2, b, limbs, shape, m);
    if (i < limbs) add_rows(t + i, a + i, 1, b, limbs, shape, m);
}

/* Forms each product x[i] * x[j], i < j, once and doubles it, then adds the diagonal. */
PC_INLINE void add_square(words *t, const words *x, words shift, ptrdiff_t limbs, const big_modulus *m)
{
    ptrdiff_t i = 0;
    for (; limbs - i - 1 >= 2 * ROWS - 2; i += ROWS)
        add_rows(t + 2 * i + 1, x + i, ROWS, x + i + 1, limbs - i - 1, TRIANGLE, m);
    for (; limbs - i - 1 >= 2; i += 2) add_rows(t + 2 * i + 1, x + i, 2, x + i + 1, limbs - i - 1, TRIANGLE, m);
    if (limbs - i - 1 == 1) add_rows(t + 2 * i + 1, x + i, 1, x + i + 1, 1, TRIANGLE, m);
    for (i = 0; i < limbs; i++) {
        t[2 * i] = words_shift_each_left(add_low(words_add(t[2 * i], t[2 * i]), x[i], x[i]), shift);
        t[2 * i + 1] = words_shift_each_left(add_high(words_add(t[2 * i + 1], t[2 * i + 1]), x[i], x[i]), shift);
    }
}

/* out = the columns t / R + offset, less than n above its value as a fraction. */
PC_INLINE void reduce_columns(words *PC_RESTRICT t, ptrdiff_t limbs, words *out, const words *offset,
                              const big_modulus *m)
{
    const words mask = m->mask;
    const int radix = m->radix;
    words carried = words_of(0);
    add_all_rows(t, t, m->n, limbs, REDUCING, m);
    for (ptrdiff_t i = 0; i < limbs; i++) {
        words column = words_add(offset ? words_add(t[limbs + i], offset[i]) : t[limbs + i], carried);
        out[i] = words_and(column, mask);
        carried = words_shift_right(column, radix);
    }
}

static void reduce_any(words *out, const words *offset, const big_modulus *m)
{
    reduce_columns(m->columns, m->limbs, out, offset, m);
}

static void square_any SQUARE_PARAMETERS
{
    for (int i = 0; i < 2 * m->limbs; i++) m->columns[i] = words_of(0);
    add_square(m->columns, x, shift, m->limbs, m);
    reduce_any(out, offset, m);
}

static void multiply_any MULTIPLY_PARAMETERS
{
    for (int i = 0; i < 2 * m->limbs; i++) m->columns[i] = words_of(0);
    add_all_rows(m->columns, x, y, m->limbs, RECTANGLE, m);
    reduce_any(out, offset, m);
}

/* ---- Products of a few limbs, wholly unrolled, a column at a time. */

enum { MOST_UNROLLED = 14 };
#define UNROLLED(index, first, stop) UNROLL_FULLY for (int index = (first); index < (stop); index++)

/* A square has y = x. Here the chain from one multiplier q to the next is what takes the time. So all
   but the last two columns are cleared by moving their low bits one column up, times step_down, which needs
   no product to find q. Together those add less than n * R / 2**radix. A column still takes at most
   `limbs` products in the reduction: one for each q. */
PC_INLINE void unrolled_product(const int limbs, const int is_square, words *out, const words *x, const words *y,
                                words shift, const words *offset, const big_modulus *m)
{
    const words zero = words_of(0), mask = m->mask, *n = m->n, *step_down = m->step_down;
    const int radix = m->radix;
    words t[2 * MOST_UNROLLED], q[MOST_UNROLLED], passed_on = zero, carried = zero;
    UNROLLED(c, 0, 2 * limbs) {
        words column = passed_on;
        passed_on = zero;
        UNROLLED(i, 0, limbs) {
            if (c - i < (is_square ? i + 1 : 0) || c - i >= limbs) continue;
            column = add_low(column, x[i], y[c - i]);
            passed_on = add_high(passed_on, x[i], y[c - i]);
        }
        if (is_square) {
            column = words_add(column, column);
            column = c % 2 ? add_high(column, x[c / 2], x[c / 2]) : add_low(column, x[c / 2], x[c / 2]);
            column = words_shift_each_left(column, shift);
        }
        t[c] = column;
    }
    if (offset) UNROLLED(i, 0, limbs) t[limbs + i] = words_add(t[limbs + i], offset[i]);
    passed_on = zero;
    UNROLLED(c, 0, 2 * limbs) {
        words column = words_add(t[c], passed_on);
        passed_on = zero;
        UNROLLED(i, 0, limbs) {
            const int j = i < limbs - 2 ? c - i - 1 : c - i;
            if (i >= c || j >= limbs) continue;
            column = add_low(column, q[i], (i < limbs - 2 ? step_down : n)[j]);
            passed_on = add_high(passed_on, q[i], (i < limbs - 2 ? step_down : n)[j]);
        }
        column = words_add(column, carried);
        if (c < limbs - 2) {
            q[c] = words_and(column, mask);
        } else if (c < limbs) {
            q[c] = words_and(add_low(zero, column, m->minus_inverse), mask);
            column = add_low(column, q[c], n[0]);
            passed_on = add_high(passed_on, q[c], n[0]);
        } else {
            out[c - limbs] = words_and(column, mask);
        }
        carried = words_shift_right(column, radix);
    }
}

#define EACH_UNROLLED(X) X(2) X(3) X(4) X(5) X(6) X(7) X(8) X(9) X(10) X(11) X(12) X(13) X(14)
#define DEFINE_UNROLLED(limbs)                                                                                \
    static void square_##limbs SQUARE_PARAMETERS { unrolled_product(limbs, 1, out, x, x, shift, offset, m); } \
    static void multiply_##limbs MULTIPLY_PARAMETERS { unrolled_product(limbs, 0, out, x, y, words_of(0), offset, m); }
#define CHOOSE_UNROLLED(limbs) case limbs: return (big_products){square_##limbs, multiply_##limbs};
EACH_UNROLLED(DEFINE_UNROLLED)

static big_products products_for(int limbs)
{
    switch (limbs) {
    EACH_UNROLLED(CHOOSE_UNROLLED)
    default: return (big_products){square_any, multiply_any};
    }
}

PC_INLINE void big_square SQUARE_PARAMETERS { m->products.square(out, x, shift, offset, m); }
PC_INLINE void big_multiply MULTIPLY_PARAMETERS { m->products.multiply(out, x, y, offset, m); }

/* ---- Steps of linear cost. An output may be one of the inputs. */

/* a + b < R */
static void big_add(words *out, const words *a, const words *b, const big_modulus *m)
{
    words carried = words_of(0);
    EACH_LIMB {
        words column = words_add(words_add(a[i], b[i]), carried);
        out[i] = words_and(column, m->mask);
        carried = words_shift_right(column, m->radix);
    }
}

/* Returns the borrow: 1 in each lane where a < b. */
static words big_subtract(words *out, const words *a, const words *b, const big_modulus *m)
{
    words borrow = words_of(0);
    EACH_LIMB {
        words column = words_subtract(words_subtract(a[i], b[i]), borrow);
        out[i] = words_and(column, m->mask);
        borrow = words_shift_right(column, 63);
    }
    return borrow;
}

/* out = j*a + k*b + lift*n, which is in [0, R); the weights are small. Modulo R, -a is its complement plus 1. */
static void big_weighted_sum(words *out, int j, const words *a, int k, const words *b, int lift, const big_modulus *m)
{
    const words mask = m->mask, zero = words_of(0), flip_a = j < 0 ? mask : zero, flip_b = k < 0 ? mask : zero;
    const words weights[3] = {words_of(j < 0 ? -j : j), words_of(k < 0 ? -k : k), words_of(lift)};
    const int radix = m->radix;
    words carried = words_add(words_and(weights[0], flip_a), words_and(weights[1], flip_b));
    EACH_LIMB {
        const words terms[3] = {words_xor(a[i], flip_a), words_xor(b[i], flip_b), m->n[i]};
        words column = zero, high = zero;
        PC_UNROLL(3)
        for (int t = 0; t < 3; t++) {
            column = add_low(column, weights[t], terms[t]);
            high = add_high(high, weights[t], terms[t]);
        }
        column = words_add(column, carried);
        out[i] = words_and(column, mask);
        carried = words_add(words_shift_right(column, radix), high);
    }
}

PC_INLINE int64_t limb_value(const words *limb, int lane) { return (int64_t)get_lane(limb, lane); }

/* a + b < 2n, and the result is below n. */
static void big_add_reduced(words *out, const words *a, const words *b, const big_modulus *m)
{
    big_add(out, a, b, m);
    select_limbs(out, big_subtract(m->columns, out, m->n, m), out, m->columns, m->limbs);
}

/* out = value * R mod n, by doubling and adding. */
static void big_from_small(words *out, words value, words *spare, const big_modulus *m)
{
    EACH_LIMB out[i] = words_of(0);
    for (int place = pc_bit_length(words_or_lanes(value) | 1); place--;) {
        big_add_reduced(out, out, out, m);
        big_add_reduced(spare, out, m->one, m);
        select_limbs(out, words_shift_right(value, place), spare, out, m->limbs);
    }
}

/* The lanes where n divides x < 16n. The lowest limb names the one k for which x can be k*n. */
static uint64_t big_is_zero(const words *x, const big_modulus *m)
{
    words zero = words_of(0), carried = zero, differences = zero;
    words k = words_and(words_subtract(zero, add_low(zero, x[0], m->minus_inverse)), m->mask);
    EACH_LIMB {
        words column = add_low(carried, k, m->n[i]);
        differences = words_or(differences, words_xor(words_and(column, m->mask), x[i]));
        carried = add_high(words_shift_right(column, m->radix), k, m->n[i]);
    }
    return flags_pack(words_equal(words_or(differences, carried), zero));
}

PC_INLINE uint64_t big_are_opposite(const words *a, const words *b, const big_modulus *m)
{
    big_add(m->columns, a, b, m);
    return big_is_zero(m->columns, m);
}

/* a, b < 3n. It tests a + 3n + (R - 1 - b) + 1, mod R. */
PC_INLINE uint64_t big_are_equal(const words *a, const words *b, const big_modulus *m)
{
    EACH_LIMB {
        words thrice_n = words_add(words_add(m->n[i], m->n[i]), m->n[i]);
        m->columns[i] = words_add(words_add(thrice_n, words_xor(b[i], m->mask)), words_of(i == 0));
    }
    return big_are_opposite(a, m->columns, m);
}

/* ---- Setting up. */

/* A zeroed number. The workspace holds 12: the modulus takes 5, and leaves 7. */
static words *big_new(big_modulus *m)
{
    words *x = m->unused;
    m->unused += m->limbs;
    EACH_LIMB x[i] = words_of(0);
    return x;
}

/* For an x that put_words has filled. */
PC_INLINE void big_from_words(words *x, const big_modulus *m) { cut_into_limbs(x, m->radix, m->limbs); }

/* limbs >= 2 */
static void big_modulus_with(big_modulus *m, const pc_big_lanes *numbers, int radix, int limbs)
{
    m->bits = longest_of(numbers);
    m->radix = radix;
    m->limbs = limbs;
    m->mask = words_of(((uint64_t)1 << radix) - 1);
    m->minus_inverse = minus_inverses(numbers, radix);
    m->products = products_for(limbs);
    m->columns = numbers->workspace;
    m->unused = m->columns + 2 * limbs;
    m->n = big_new(m);
    m->one = big_new(m);
    m->step_down = big_new(m);
    put_moduli(m->n, m->one, numbers, radix, limbs);
    words carried = words_of(1);
    EACH_LIMB {
        words column = add_low(carried, m->minus_inverse, m->n[i]);
        if (i) m->step_down[i - 1] = words_and(column, m->mask);
        carried = add_high(words_shift_right(column, radix), m->minus_inverse, m->n[i]);
    }
    m->step_down[limbs - 1] = carried;
}

PC_INLINE void big_modulus_init(big_modulus *m, const pc_big_lanes *numbers)
{
    const int bits = longest_of(numbers);
    big_modulus_with(m, numbers, radix_for(bits), limbs_for(bits));
}

/* The same n in every lane. */
static void big_modulus_of_one(big_modulus *m, const uint64_t *n, int bits, int radix, int limbs, void *workspace)
{
    pc_big_lanes numbers;
    for (int lane = 0; lane < LANES; lane++) {
        numbers.words[lane] = n;
        numbers.bits[lane] = bits;
    }
    numbers.workspace = workspace;
    big_modulus_with(m, &numbers, radix, limbs);
}
