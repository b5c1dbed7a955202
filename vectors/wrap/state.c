/* Symbols that lead a coder to a given state, so that a frame can end as a vector of chapter 6
 * does. Each symbol has a table of its own, whose middle slot narrows the interval. */
#include <stdlib.h>

#include "steps.h"
#include "support/random.h"

#define MOST_TRIES (1 << 18)
#define TRIMS 3

/* Two decoders in step. They read the first and the last value of the interval that is wanted,
 * and so their codes say where it lies within the present one. */
struct walk {
    struct decoder first, last;
};

struct slot {
    uint32_t from, to;
};

/* [AC-5] The narrowest slot that holds both. */
static struct slot tightest(const struct walk *w)
{
    const uint64_t first = ((w->first.code + UINT64_C(1)) * CDF_TOTAL - 1) / w->first.range;
    const uint64_t last = ((w->last.code + UINT64_C(1)) * CDF_TOTAL - 1) / w->last.range;

    return (struct slot){(uint32_t)first, (uint32_t)last + 1};
}

/* Adds the slot's table to `tables`, unless that is NULL. */
static void take(struct walk *w, struct slot slot, json_t *tables)
{
    const uint32_t cdf[] = {0, slot.from, slot.to, CDF_TOTAL};
    const struct table table = {0, COUNT_OF(cdf), cdf};
    int32_t x = 0;

    must(bdp_get_value(&w->first, &table, &x));
    must(bdp_get_value(&w->last, &table, &x));
    if (tables != NULL)
        json_array_append_new(tables, parse("{'offset':0,'cdf':[0,%u,%u,65536]}",
                                            (unsigned)slot.from, (unsigned)slot.to));
}

/* A slot cuts in steps of up to 2^16, so hitting one end exactly is a search. */
static void trim(struct walk *w, bool below, json_t *tables)
{
    struct random random = {w->first.code};

    for (int tries = 0; tries < MOST_TRIES; tries++) {
        struct walk tried = *w;
        struct slot slots[TRIMS];

        for (size_t j = 0; j < TRIMS; j++) {
            const struct slot tight = tightest(&tried);
            const uint32_t most = below ? tight.from : CDF_TOTAL - tight.to;
            const uint32_t cut = j + 1 < TRIMS ? (uint32_t)random_below(&random, most + 1) : most;

            if (most == 0 && j == 0)
                return;
            slots[j] = below ? (struct slot){cut, CDF_TOTAL} : (struct slot){0, CDF_TOTAL - cut};
            take(&tried, slots[j], NULL);
        }
        if (below ? tried.first.code == 0 : tried.last.code == tried.last.range - 1) {
            for (size_t j = 0; j < TRIMS; j++)
                take(w, slots[j], tables);
            return;
        }
    }
}

static struct buffer value_of(const char *body, uint64_t low)
{
    struct buffer bytes = {0};

    put_hex(&bytes, body);
    if (low >= ONE)
        bdp_carry(&bytes);
    for (unsigned shift = 32; shift > 0; shift -= 8)
        bdp_put_byte(&bytes, (uint8_t)(low >> (shift - 8)));
    return bytes;
}

static bool start(struct decoder *d, struct buffer bytes)
{
    return bdp_start_decoder(d, (struct source){{bytes.data, bytes.size}, FORWARD}) == BDP_OK;
}

/* The tables of the symbols, or NULL for a state that no coder reaches. The state is then met to
 * one part in 2^16. With `exactly`, which is for a body of one byte, it is met to the last bit
 * where the search succeeds. */
static json_t *way_to(const json_t *state, const char *body, bool exactly)
{
    const uint64_t low = (uint64_t)integer_at(state, "low");
    const struct buffer first = value_of(body, low);
    const struct buffer last = value_of(body, low + (uint64_t)integer_at(state, "range") - 1);
    struct walk w;
    json_t *tables = start(&w.first, first) && start(&w.last, last) ? json_array() : NULL;

    if (tables != NULL && exactly) {
        const struct slot tight = tightest(&w);
        const uint32_t room = tight.to - tight.from < 255 ? 255 - (tight.to - tight.from) : 0;

        take(&w, (struct slot){tight.from - room / 2, tight.to + room / 2}, tables);
        if (w.first.shifted == 1) {
            trim(&w, true, tables);
            trim(&w, false, tables);
        }
    }
    while (tables != NULL && tightest(&w).to - tightest(&w).from < CDF_TOTAL)
        take(&w, tightest(&w), tables);
    free(first.data);
    free(last.data);
    return tables;
}

/* A request to encode a stream by each way; the second may be NULL. */
static json_t *frame_by(const char *layout, const json_t *forward, const json_t *backward)
{
    const json_t *const ways[] = {forward, backward};
    const size_t N_s = backward != NULL ? 2 : 1;
    json_t *frame = parse("{'op':'frame.encode','layout':'%s','index':'gamma',"
                          "'split':'interleaved','streams':%zu,'tables':[" CERTAIN_TABLE "]}",
                          layout, N_s);
    json_t *tables = json_object_get(frame, "tables");
    json_t *symbols = json_array();
    json_t *indexes = json_array();

    for (size_t j = 0; j < json_array_size(forward) || j < json_array_size(backward); j++) {
        for (size_t k = 0; k < N_s; k++) {
            json_t *table = json_array_get(ways[k], j);

            append(symbols, table != NULL);
            append(indexes, table != NULL ? (int64_t)json_array_size(tables) : 0);
            json_array_append(tables, table);
        }
    }
    return with_value(frame, "passes",
                      json_pack("[{s:o, s:o}]", "symbols", symbols, "indexes", indexes));
}

static const struct variant {
    const char *suffix, *kind, *about;
    enum choice choice;
} VARIANTS[] = {
    {"", "canonical", "", T_CANONICAL},
    {".t-is-v", "valid", " T is V.", T_HIGHEST},
    {".t-above", "invalid", " T is V + 1, yet the symbols are the same.", T_ABOVE},
    {".t-below", "invalid", " T is U - 1, yet the symbols are the same.", T_BELOW},
};

/* Takes over `frame`. Returns whether that lends itself to the variant. */
static bool add_variant(json_t *cases, const json_t *vector, const struct variant *variant,
                        json_t *frame)
{
    json_t *exchange = forged_exchange(frame, &(struct twist){.choice = variant->choice});

    if (exchange == NULL)
        return false;

    json_t *made = json_copy((json_t *)vector);

    json_object_update_new(made, exchange);
    json_object_update_new(made, json_pack("{s:s+, s:s+, s:s, s:b}", "id", text_at(vector, "id"),
                                           variant->suffix, "about", text_at(vector, "about"),
                                           variant->about, "kind", variant->kind, "paper", 0));
    if (has_word("invalid", variant->kind))
        with(made, "{'clauses':['FRAME-6','TERM-2'],'reply':{'error':'FRAME-6'}}");
    json_array_append_new(cases, made);
    return true;
}

/* Zeros after the stream keep T = V + 1 inside the interval, and high bytes T = U - 1. */
static void add_terminations(json_t *cases, const json_t *vector, const json_t *request)
{
    json_t *way = way_to(request, "5a", true);
    json_t *high = parse("[{'offset':0,'cdf':[0,65024,65536,65536]}]");

    for (size_t i = 0; i < COUNT_OF(VARIANTS); i++) {
        if (!add_variant(cases, vector, &VARIANTS[i], frame_by("uni", way, NULL)))
            add_variant(cases, vector, &VARIANTS[i], frame_by("fb", way, high));
    }
    json_decref(way);
    json_decref(high);
}

static void add_join(json_t *cases, const json_t *vector, const json_t *request)
{
    const json_t *states[] = {json_object_get(request, "forward"),
                              json_object_get(request, "backward")};
    json_t *forward = way_to(states[0], text_at(states[0], "body"), false);
    json_t *backward = way_to(states[1], text_at(states[1], "body"), false);

    if (forward != NULL && backward != NULL)
        add_variant(cases, vector, VARIANTS,
                    frame_by(text_at(request, "layout"), forward, backward));
    json_decref(forward);
    json_decref(backward);
}

/* A decoder never meets a state that is refused. */
void add_frames_for_states(json_t *cases, const json_t *vector)
{
    const json_t *request = json_object_get(vector, "request");
    json_t *reply = ask_reference(request);

    if (!is_refusal(reply))
        (is_op(request, "join") ? add_join : add_terminations)(cases, vector, request);
    json_decref(reply);
}
