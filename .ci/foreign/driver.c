/* Calls the kernels without Python, for known_answers.py. A request is a line with a name, a count and
   so many words in hexadecimal; the reply is a line of words. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <xmmintrin.h>

#include "kernels/arithmetic/two_words.h"
#include "kernels/interface/certificates.h"
#include "kernels/interface/counting.h"
#include "kernels/interface/factoring.h"
#include "kernels/interface/fingerprints.h"
#include "kernels/interface/modular.h"
#include "kernels/interface/named.h"
#include "kernels/interface/primes.h"
#include "kernels/interface/screen_primes.h"

enum { ROOM = 1 << 17, ROUND_UP_AND_MASK_ALL = 0x5F80, INEXACT_FLAG = 0x20 };

static _Alignas(64) uint64_t request[ROOM], results[ROOM], workspace[ROOM];
static uint64_t *next;
static const pc_kernel *kernel;

static uint64_t word(void) { return *next++; }
static int number(void) { return (int)word(); }
static uint64_t *words(size_t count) { return (next += count) - count; }
static void reply(uint64_t a) { printf("%llx ", (unsigned long long)a); }

static void reply_all(const uint64_t *a, size_t count)
{
    while (count--) reply(*a++);
}

static void reply_pair(pc_pair a) { reply(a.low), reply(a.high); }

static void arithmetic(void)
{
    uint64_t *w = words(4);
    pc_pair a = {w[0], w[1]}, b = {w[2], w[3]}, high;
    pc_short_sum short_sum = {w[0], 0};
    pc_triple sum = {w[0], w[1], 0};
    reply_pair(pc_pair_add(a, b));
    reply_pair(pc_pair_subtract(a, b));
    reply_pair(pc_pair_multiply(a, b, &high));
    reply_pair(high);
    pc_add_short_product(&short_sum, w[2], w[3]);
    reply(short_sum.low), reply(short_sum.high);
    pc_add_product(&sum, w[2], w[3]);
    reply(sum.low), reply(sum.middle), reply(sum.high);
    reply(pc_pair_less(a, b));
    reply(pc_multiply_mod(w[0] % w[2], w[1], w[2]));
    reply((uint64_t)pc_trailing_zeros(w[0])), reply((uint64_t)pc_bit_length(w[0]));
}

static void stage(void)
{
    const pc_primality *all = kernel->primality;
    int which = number(), width = number();
    const pc_stage *stages[] = {all->coarse_screen, all->fine_screen[width], all->euler, all->base2[width], all->lucas[width]};
    reply(stages[which]->lanes);
    reply(stages[which]->run(next, next + PC_MAX_LANES));
}

static void glue(void)
{
    static pc_queue admitted, packed;
    const pc_glue *own = kernel->primality->glue;
    uint64_t *masks = words(2), *n = words(PC_MAX_LANES);
    reply(own->within(n, 32, 50));
    reply(own->suspects(n, next));
    own->choose_lucas(n, PC_MAX_LANES, results);
    reply_all(results, PC_MAX_LANES);
    admitted.count = packed.count = 0;
    own->admit(masks, 1, n, 0, &admitted);
    own->pack(masks[1], PC_MAX_LANES, admitted.n, admitted.places, &packed);
    for (size_t i = 0; i < packed.count; i++) reply(packed.n[i]), reply(packed.places[i]);
}

/* Replies with nothing if the kernel cannot take such numbers. */
static void big(void)
{
    const pc_big_kernel *own = kernel->primality->big;
    pc_big_lanes n = {.workspace = workspace};
    int longest = 0;
    for (int lane = 0; lane < PC_MAX_BIG_LANES; lane++) {
        n.bits[lane] = number(), n.q[lane] = number() - PC_MAX_SELFRIDGE_Q;
        n.words[lane] = words((size_t)(n.bits[lane] + 63) / 64);
        if (n.bits[lane] > longest) longest = n.bits[lane];
    }
    while (own && own->most_bits < longest) own = own->larger;
    if (!own) return;
    reply(own->lanes), reply(own->base2(&n)), reply(own->lucas(&n));
    for (int lane = 1; lane < PC_MAX_BIG_LANES; lane++)
        n.bits[lane] = n.bits[0], n.q[lane] = n.q[0], n.words[lane] = n.words[0];
    reply(own->lucas_of_one(&n) & 1);
}

/* Replies with log2(R), and (3x - 2y) * x / R**2 in the first lane; or with nothing, as above. */
static void residues(void)
{
    static const pc_residue_step steps[] = {{PC_SUM, 1, 0, 1, 3, -2, 4}, {PC_PRODUCT, 1, 1, 0}, {PC_MOVE, 0, 1, 1, 0, 1}};
    static const uint8_t digits[PC_MAX_BIG_LANES];
    const pc_residue_machine *own = kernel->residues;
    const int bits = number(), length = (bits + 63) / 64;
    const uint64_t *modulus = words((size_t)length);
    pc_big_lanes n;
    for (int lane = 0; lane < PC_MAX_BIG_LANES; lane++) n.words[lane] = modulus, n.bits[lane] = bits;
    while (own && own->most_bits < bits) own = own->larger;
    if (!own) return;
    reply(own->start(workspace, &n, 2));
    for (int slot = 0; slot < 2; slot++) own->load(workspace, slot, words((size_t)PC_MAX_BIG_LANES * length), length);
    own->run(workspace, steps, 3, digits, 1);
    own->store(workspace, 0, results, length + 1);
    reply_all(results, (size_t)length + 1);
}

static void power(void)
{
    const pc_power *own = kernel->modular->power[number()];
    own->run(next, next + PC_MAX_LANES, next + 2 * PC_MAX_LANES, results);
    reply_all(results, own->lanes);
}

static void trial_division(void)
{
    kernel->factoring->trial_division(next, results);
    for (int g = 0; pc_screen_groups[g].product; g++) reply(pc_screen_groups[g].product), reply(results[g]);
}

/* On four inputs. Replies with the last of them, the double and the triple of a point, and a product of rho. */
static void machine(void)
{
    static const pc_step steps[] = {
        {PC_LOAD, 0, 0, 0, 0},  {PC_LOAD, 1, 1, 0, 0},   {PC_LOAD, 2, 2, 0, 0},  {PC_LOAD, 3, 3, 0, 0},
        {PC_DOUBLE, 4, 2, 0, 0}, {PC_ADD, 6, 4, 2, 2},   {PC_COPY, 8, 1, 0, 0},  {PC_RHO, 8, 2, 3, 5},
        {PC_STORE, 0, 3, 0, 0}, {PC_STORE, 1, 4, 0, 0},  {PC_STORE, 2, 5, 0, 0}, {PC_STORE, 3, 6, 0, 0},
        {PC_STORE, 4, 7, 0, 0}, {PC_STORE, 5, 8, 0, 0},
    };
    const pc_factoring *all = kernel->factoring;
    int bits = number(), in_pairs = number(), length = in_pairs ? 2 : bits > 64 ? (bits + 63) / 64 + 1 : 1;
    const pc_machine *own = in_pairs ? all->pair_machine[bits > 96] : bits > 64 ? all->big_machine : all->machine[bits > 48];
    uint64_t inputs[4 * PC_MAX_MACHINE_LANES];
    for (unsigned row = 0; row < 4; row++) memcpy(inputs + row * own->lanes, words(PC_MAX_MACHINE_LANES), 8 * own->lanes);
    if (in_pairs) memmove(next + own->lanes, next + PC_MAX_MACHINE_LANES, 8 * own->lanes);
    pc_job job = {.n = next, .bits = bits, .steps = steps, .count = sizeof steps / sizeof *steps,
                  .inputs = inputs, .outputs = results, .workspace = workspace};
    own->run(&job);
    reply(own->lanes), reply((uint64_t)length);
    reply_all(results, 6 * own->lanes * (size_t)length);
}

/* Each prime adds 1 to a cell. Replies, for each member of one family, with the cells and the divisors at a place. */
static void sieve(void)
{
    enum { CELLS = 4096, COUNT = 128, MEDIUM = 96, ALL = COUNT + 64 };
    static uint32_t p[COUNT], n_root[COUNT], stride[COUNT], roots[2][COUNT], steps[4 * COUNT], hits[PC_FAMILY][2 * ALL];
    static uint16_t turns[ALL], short_p[ALL], inverse[ALL], limit[ALL], weight[ALL], short_roots[2][ALL], places[CELLS];
    static uint8_t log[COUNT];
    const pc_sieving *own = kernel->factoring->sieving;
    uint32_t q[3], gamma[3], place = (uint32_t)word();
    for (int j = 0; j < 3; j++) q[j] = (uint32_t)word(), gamma[j] = (uint32_t)word();
    for (int i = 0; i < COUNT; i++) {
        p[i] = (uint32_t)word(), n_root[i] = (uint32_t)word(), log[i] = 1;
        turns[i] = (uint16_t)(CELLS / p[i]), short_p[i] = (uint16_t)p[i], stride[i] = turns[i] * p[i];
        inverse[i] = (uint16_t)pc_inverse_word(p[i]), limit[i] = (uint16_t)(0xFFFF / p[i]);
    }
    const pc_factor_base base = {CELLS, 0, MEDIUM, COUNT, p, n_root, stride, turns, short_p, inverse, limit, weight, log, 2, {MEDIUM, COUNT}};
    pc_sieve state = {.base = &base, .roots = {roots[0], roots[1]}, .steps = steps, .turns = turns, .cells = (uint8_t *)workspace,
                      .short_roots = {short_roots[0], short_roots[1]}, .hits = {hits[0], hits[1], hits[2], hits[3]}};
    const pc_quadratic unused = {0};
    own->start(&state, q, gamma, 3);
    own->move(&state, 2, 0);
    for (int member = 0; member < PC_FAMILY; member++) {
        own->candidates(&state, member, &unused, 0, places);
        reply_all(workspace, CELLS / 8);
        for (size_t i = 0, count = own->divisors(&state, member, place, places); i < count; i++) reply(places[i]);
    }
}

static void transform_lanes(void) { reply(kernel->polynomials->transform->lanes); }

static void convolve(void)
{
    const pc_transform *own = kernel->polynomials->transform;
    uint64_t *head = words(8); /* as many as keep the rest aligned */
    size_t length = (size_t)head[2];
    uint64_t *a = words(length), *b = words(length), *forward = words(2 * length), *backward = words(2 * length);
    pc_transform_plan plan = {head[0], head[1], length, forward, backward};
    own->prepare(&plan);
    own->convolve(&plan, a, b, workspace);
    reply_all(a, length);
}

static void congruences(void)
{
    const pc_congruences *own = kernel->polynomials->congruences;
    pc_congruence_job job = {.workspace = workspace};
    job.bits = number(), job.r = number(), job.n_mod_r = number();
    memcpy(job.sizes, words(PC_MAX_BIG_LANES), sizeof job.sizes);
    job.n = next;
    reply(own->lanes), reply(own->run(&job));
}

static void fold(void)
{
    static pc_fold_weights weights;
    memcpy(weights.words, words(sizeof weights.words / 8), sizeof weights.words);
    memcpy(weights.columns, words(sizeof weights.columns / 8), sizeof weights.columns);
    for (int i = 0; i < 3 * (PC_FOLD_ROWS + 1); i++) weights.rows[i / 3][i % 3] = (uint32_t)word();
    size_t units = (size_t)word();
    kernel->hashing->fold(&weights, (const uint8_t *)next, units, results);
    reply_all(results, 3);
}

static void roll(void)
{
    enum { STEPS = 64, TEXT_WORDS = PC_MAX_ROLL_LANES * STEPS / 8 };
    uint64_t *given = words(5), *first = words(PC_MAX_ROLL_LANES);
    pc_roller roller = {given[0], given[1], given[2], given[3], (int)given[4]};
    kernel->hashing->roll(&roller, first, (const uint8_t *)next, (const uint8_t *)(next + TEXT_WORDS), STEPS, results);
    reply_all(results, kernel->hashing->lanes * STEPS);
}

/* One segment serves as a table too. */
static void leaves(void)
{
    static pc_leaf_segment segment;
    static uint32_t m[1000];
    uint64_t *masks = words(240), *bitmap = words(PC_LEAF_BYTES / 8), *rows = words(PC_LEAF_BYTES / 4);
    uint64_t low = word(), n = word(), small_n = word();
    for (int i = 0; i < 1000; i++) m[i] = (uint32_t)word();
    memcpy(segment.bytes, bitmap, PC_LEAF_BYTES);
    kernel->counting->recount(&segment);
    for (int i = 1; i < PC_LEAF_GROUPS; i++) segment.before[i] = segment.before[i - 1] + segment.counts[i - 1];
    reply(kernel->counting->sum_in_segment(&segment, masks, low, n, m, 1000));
    reply(kernel->counting->sum_in_table(rows, masks, small_n, m, 1000));
}

#define ENTRY(name) {#name, name}
static const struct { const char *name; void (*serve)(void); } requests[] = {
    ENTRY(arithmetic), ENTRY(stage), ENTRY(glue), ENTRY(big), ENTRY(power), ENTRY(trial_division), ENTRY(machine),
    ENTRY(sieve), ENTRY(transform_lanes), ENTRY(convolve), ENTRY(congruences), ENTRY(fold), ENTRY(roll), ENTRY(leaves),
    ENTRY(residues),
};

/* With no argument, it lists the kernels that run here. */
int main(int count, char **arguments)
{
    for (const pc_kernel *const *each = pc_load_kernels(); *each; each++) {
        if (count == 1 && (*each)->runs_here()) puts((*each)->name);
        if (count > 1 && !strcmp((*each)->name, arguments[1])) kernel = *each;
    }
    char name[32];
    unsigned length;
    /* A mode that the kernels must neither suffer from nor change. */
    _mm_setcsr(ROUND_UP_AND_MASK_ALL);
    while (kernel && scanf("%31s %x", name, &length) == 2) {
        for (unsigned i = 0; i < length; i++)
            if (i == ROOM || scanf("%llx", (unsigned long long *)request + i) != 1) return EXIT_FAILURE;
        next = request;
        unsigned saved = kernel->enter();
        for (size_t i = 0; i < sizeof requests / sizeof *requests; i++)
            if (!strcmp(requests[i].name, name)) requests[i].serve();
        kernel->leave(saved);
        if ((_mm_getcsr() & ~INEXACT_FLAG) != ROUND_UP_AND_MASK_ALL) return EXIT_FAILURE;
        puts("");
        fflush(stdout);
    }
    return EXIT_SUCCESS;
}
