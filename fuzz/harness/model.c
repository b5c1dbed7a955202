/* Chapters 1 to 6 and 8, for an encoder. A fault that the library's encoder and decoder
 * share survives a round trip, but not a comparison with this. */
#include <math.h>
#include <stdlib.h>

#include "plan.h"

/* ---- The index --------------------------------------------------------- */

struct bits {
    struct buffer bytes;
    uint64_t count;
};

static unsigned length_of(uint64_t n)
{
    return n > 0 ? 64 - (unsigned)__builtin_clzll(n) : 0;
}

static void add_bit(struct bits *out, bool bit)
{
    if (out->count % 8 == 0)
        add_integer(&out->bytes, 0, 1, false);
    out->bytes.data[out->count / 8] |= (uint8_t)(bit << (7 - out->count % 8));
    out->count++;
}

/* [BITS-3] */
static void pack(struct bits *out, uint64_t n, uint64_t u)
{
    for (uint64_t a = 0, b = u; b - a > 1;) {
        const uint64_t m = (a + b) / 2;

        add_bit(out, n < m);
        *(n < m ? &b : &a) = m;
    }
}

/* [BITS-5] Bit j of the code, which has 2 length_of(n) - 1. */
static bool gamma_bit(uint64_t n, unsigned j)
{
    return j + 1 >= length_of(n) && (n >> (2 * length_of(n) - 2 - j) & 1) != 0;
}

/* [IDX-9] */
static void pack_bound(struct bits *out, uint64_t largest, uint64_t seed)
{
    const uint64_t least = length_of(largest);
    const uint64_t k = least < 31 ? least + seed % (32 - least) : 31;

    pack(out, k, 32);
    pack(out, largest, UINT64_C(1) << k);
}

/* [RTC-1, RTC-2, RTC-4, RTC-5, RTC-6] */
static void add_tree(struct bits *out, const uint32_t *sizes, size_t count, uint64_t seed)
{
    const size_t N = (size_t)1 << length_of(count - 1);
    uint64_t *a = allocate_exactly(2 * N, sizeof *a);
    uint64_t smallest = UINT32_MAX;
    uint64_t largest = 0;

    for (size_t i = 0; i < count; i++) {
        smallest = sizes[i] < smallest ? sizes[i] : smallest;
        largest = sizes[i] > largest ? sizes[i] : largest;
    }

    const uint64_t tight = smallest - (smallest == largest);
    const uint64_t b_min = tight > 0 ? tight - seed / 32 % tight : 0;

    for (size_t i = 2 * N - 1; i > 0; i--)
        a[i] = i >= N + count ? b_min
               : i >= N       ? sizes[i - N]
                              : a[2 * i + (a[2 * i] < a[2 * i + 1])];
    pack_bound(out, largest, seed);
    if (count > 1)
        pack(out, b_min, largest);
    for (size_t i = 1; i < N; i++) {
        const unsigned x = a[i] == a[2 * i];

        if (a[i] != b_min) {
            add_bit(out, x);
            pack(out, a[i] - a[2 * i + x] - (1 - x), a[i] - b_min + x);
        }
    }
    free(a);
}

/* [IDX-8] */
static void walk(struct bits *out, const uint64_t *h, size_t l, size_t r)
{
    const size_t m = (l + r) / 2;

    if (r - l > 1) {
        pack(out, h[m] - h[l] - (m - l), h[r] - h[l] - (r - l) + 1);
        walk(out, h, l, m);
        walk(out, h, m, r);
    }
}

struct buffer model_index(bdp_index code, const uint32_t *sizes, size_t count, uint64_t seed)
{
    uint64_t *h = allocate_exactly(count + 1, sizeof *h);
    struct bits out = {0};

    for (size_t i = 0; i < count; i++) {
        h[i + 1] = h[i] + sizes[i];
        if (code == BDP_INDEX_I32)
            add_integer(&out.bytes, sizes[i], 4, false);
        for (unsigned j = 0; code == BDP_INDEX_GAMMA && j + 1 < 2 * length_of(sizes[i]); j++)
            add_bit(&out, gamma_bit(sizes[i], j));
    }
    if (code == BDP_INDEX_RTC)
        add_tree(&out, sizes, count, seed);
    if (code == BDP_INDEX_BIC) {
        pack_bound(&out, h[count], seed);
        walk(&out, h, 0, count);
    }
    free(h);
    return out.bytes;
}

/* ---- A stream ---------------------------------------------------------- */

struct stream {
    struct buffer body;
    uint64_t low, range;
    int64_t U, V, T;
};

/* [AC-3] False, and no change, if no byte can take it. */
static bool carry(struct buffer *body)
{
    size_t j = body->size;

    while (j > 0 && body->data[j - 1] == 0xFF)
        j--;
    note_size(DIM_CARRY, body->size - j);
    for (size_t i = j; j > 0 && i <= body->size; i++)
        body->data[i - 1]++;
    return j > 0;
}

/* [AC-4] */
static void shift(struct stream *s)
{
    add_integer(&s->body, s->low / STEP, 1, false);
    s->low = s->low % STEP * 256;
    s->range *= 256;
}

/* [AC-2] */
static void narrow(struct stream *s, uint64_t from, uint64_t to)
{
    const uint64_t below = s->range * from / CDF_TOTAL;

    s->range = s->range * to / CDF_TOTAL - below;
    s->low += below;
    if (s->low >= ONE)
        carry(&s->body);
    s->low %= ONE;
    while (s->range < STEP)
        shift(s);
}

/* [TAB-4, AC-7, AC-8] */
static bdp_status add_value(struct stream *s, const struct table *table, int64_t x)
{
    const uint32_t *cdf = table->cdf;
    const int64_t escape = (int64_t)table->length - 2;
    const int64_t slot = x - table->offset;
    const uint64_t n = (uint64_t)(x >= 0 ? 2 * x : -2 * x - 1) + 1;

    if (slot >= 0 && slot < escape && cdf[slot] < cdf[slot + 1]) {
        narrow(s, cdf[slot], cdf[slot + 1]);
        return BDP_OK;
    }
    if (cdf[escape] == CDF_TOTAL)
        return BDP_ERR_NO_ESCAPE;
    narrow(s, cdf[escape], CDF_TOTAL);
    for (unsigned j = 0; j + 1 < 2 * length_of(n); j++)
        narrow(s, gamma_bit(n, j) ? CDF_TOTAL / 2 : 0, gamma_bit(n, j) ? CDF_TOTAL : CDF_TOTAL / 2);
    return BDP_OK;
}

static bdp_error add_passes(struct stream *streams, const struct plan *plan)
{
    for (size_t n = 0; n < plan->pass_count; n++) {
        const struct pass *pass = &plan->passes[n];

        for (size_t i = 0; i < pass->count; i++) {
            const size_t k = stream_at(&plan->options.p, i, pass->count);
            const uint32_t t = index_at(pass, i);
            const bdp_status status = t < pass->tables->count
                                          ? add_value(&streams[k], &pass->tables->rows[t],
                                                      symbol_at(pass, plan->symbols[n], i))
                                          : BDP_ERR_TABLE_INDEX;

            if (status != BDP_OK)
                return (bdp_error){status, -1, (int64_t)k, t, (int64_t)i, -1, {0}};
        }
    }
    return (bdp_error){BDP_OK, -1, -1, -1, -1, -1, {0}};
}

/* ---- Segments ---------------------------------------------------------- */

/* [TERM-2, TERM-3] */
static void find_terminators(struct stream *s)
{
    s->U = s->T = (int64_t)((s->low + STEP - 1) / STEP);
    s->V = (int64_t)((s->low + s->range) / STEP) - 1;
    if (s->V < s->U) {
        shift(s);
        find_terminators(s);
    }
}

/* [TERM-5] */
static uint8_t stored(uint64_t byte, bdp_layout layout)
{
    const uint64_t halves = byte << 4 | byte >> 4;
    const uint64_t pairs = (halves & 0x33) << 2 | (halves >> 2 & 0x33);

    return (uint8_t)(layout == BDP_LAYOUT_FR ? (pairs & 0x55) << 1 | (pairs >> 1 & 0x55) : byte);
}

/* [TERM-6, TERM-7] Tries each stored byte, from `first` on. */
static bool share(struct stream *f, struct stream *b, bdp_layout layout, uint64_t first)
{
    for (uint64_t i = 0; i < 256; i++) {
        const int64_t z = (int64_t)((first + i) % 256);
        const int64_t T_f = f->U + (z + 512 - f->U) % 256;
        const int64_t T_b = b->U + (stored((uint64_t)z, layout) + 512 - b->U) % 256;

        if (T_f <= f->V && T_b <= b->V) {
            f->T = T_f;
            b->T = T_b;
            return true;
        }
    }
    return false;
}

/* [TERM-4] False if T cannot be written, in which case U is. */
static bool end_stream(struct stream *s)
{
    const bool can = s->T >= 0 && s->T < 512 && (s->T < 256 || carry(&s->body));

    if (!can && s->U >= 256)
        carry(&s->body);
    add_integer(&s->body, (uint64_t)(can ? s->T : s->U), 1, false);
    return can;
}

/* [FRAME-2, FRAME-3] Of one stream or two. Returns whether it has got the flaw, which is
 * for the stream with that number here. */
static bool add_segment(struct buffer *out, struct stream *s, size_t count, bdp_layout layout,
                        struct twist twist)
{
    const bool flawed = twist.flaw != SOUND && twist.stream < count;
    bool written = true;

    for (size_t k = 0; k < count; k++) {
        find_terminators(&s[k]);
        s[k].T += (int64_t)((twist.seed >> 16 * (k + 1)) % (uint64_t)(s[k].V - s[k].U + 1));
    }
    if (flawed && twist.flaw != SPARE_BYTE)
        s[twist.stream].T = twist.flaw == T_BELOW_U ? s[twist.stream].U - 1 : s[twist.stream].V + 1;

    const bool shared =
        count == 2 && !flawed && twist.seed % 2 == 0 && share(&s[0], &s[1], layout, twist.seed / 2);

    for (size_t k = 0; k < count; k++)
        written = end_stream(&s[k]) && written;
    add_bytes(out, bytes_of(s[0].body));
    add_run(out, 0, flawed && twist.flaw == SPARE_BYTE);
    for (size_t j = count == 2 ? s[1].body.size - shared : 0; j > 0; j--)
        add_integer(out, stored(s[1].body.data[j - 1], layout), 1, false);
    return flawed && written;
}

/* [FRAME-4] */
static void add_frame(struct model *model, struct stream *streams, const struct parameters *p,
                      struct twist twist)
{
    const size_t step = p->layout == BDP_LAYOUT_UNI ? 1 : 2;
    const size_t N_e = (p->N_s + step - 1) / step;
    uint32_t *sizes = allocate_exactly(N_e, sizeof *sizes);
    struct random random = {twist.seed};
    struct buffer segments = {0};

    for (size_t k = 0; k < p->N_s; k += step) {
        const struct twist own = {twist.seed != 0 ? random_next(&random) : 0, twist.flaw,
                                  twist.stream - k};
        const size_t start = segments.size;

        if (add_segment(&segments, streams + k, k + step <= p->N_s ? step : 1, p->layout, own)) {
            model->flaw_start = start;
            model->flaw_end = segments.size;
        }
        sizes[k / step] = (uint32_t)(segments.size - start);
        note_size(DIM_BYTES, sizes[k / step]);
    }
    model->bytes = model_index(p->index, sizes, N_e, twist.seed);
    model->flaw_start += model->bytes.size;
    model->flaw_end += model->bytes.size;
    add_bytes(&model->bytes, bytes_of(segments));
    free(segments.data);
    free(sizes);
}

struct model model_frame(const struct plan *plan, struct twist twist)
{
    const struct parameters *p = &plan->options.p;
    struct stream *streams = allocate_exactly(p->N_s, sizeof *streams);

    for (size_t k = 0; k < p->N_s; k++)
        streams[k].range = UINT32_MAX;

    struct model model = {.error = add_passes(streams, plan)};

    for (size_t k = 0; k < p->N_s; k++)
        model.payload_bits +=
            8 * (double)streams[k].body.size + log2(UINT32_MAX / (double)streams[k].range);
    if (model.error.status == BDP_OK)
        add_frame(&model, streams, p, twist);
    for (size_t k = 0; k < p->N_s; k++)
        free(streams[k].body.data);
    free(streams);
    return model;
}
