/* A frame in a file, with its bytes as they are. */
#include <stdlib.h>

#include "steps.h"
#include "support/names.h"

#define MOST_PADDED (UINT64_C(1) << 23) /* symbols */

json_t *forged_exchange(json_t *request, const struct twist *twist)
{
    json_t *code = forge(request, twist);
    json_t *exchange = NULL;

    if (code != NULL)
        exchange = exchange_of(decoding_request(request, json_incref(code)),
                               decoding_reply(request, code, 0));
    json_decref(code);
    json_decref(request);
    return exchange;
}

/* ---- Several passes as one --------------------------------------------- */

/* [FRAME-5] A file's frame has one pass. It gives the same bytes as several do if each stream
 * takes the same symbols in the same order, so the shorter streams are padded with symbols
 * that cost nothing. */
struct single_pass {
    struct parameters p;
    bool as_is;     /* there is no second pass, or no streams to split it over */
    size_t rows;    /* the most symbols of a stream */
    size_t n, real; /* with the padding, and without */
    uint32_t *indexes;
    int32_t *symbols;
};

/* Counts the symbols; and puts each in its place, once there are arrays. The padding's table
 * comes after the list, so an index beyond that stays beyond. */
static void deal(struct single_pass *one, const json_t *request, const json_t *reply)
{
    const json_t *passes = json_object_get(request, "passes");
    const int64_t moved = one->n > one->real ? (int64_t)length_at(request, "tables") : INT64_MAX;
    size_t *taken = allocate(one->as_is ? 1 : one->p.N_s, sizeof *taken);

    for (size_t pass = 0; pass < json_array_size(passes); pass++) {
        const json_t *indexes = json_object_get(json_array_get(passes, pass), "indexes");
        const json_t *symbols = json_array_get(json_object_get(reply, "symbols"), pass);
        const size_t n = json_array_size(indexes);

        for (size_t i = 0; i < n; i++) {
            const size_t k = one->as_is ? 0 : bdp_stream_of(&one->p, i, n);
            const size_t row = taken[k]++;
            const size_t at = one->as_is || one->p.split == BDP_SPLIT_BLOCKS ? k * one->rows + row
                                                                             : row * one->p.N_s + k;

            if (one->indexes == NULL) {
                one->real++;
                one->rows = row < one->rows ? one->rows : row + 1;
                one->n = at < one->n ? one->n : at + 1;
            } else {
                const int64_t index = item(indexes, i);

                one->indexes[at] = (uint32_t)(index + (index >= moved));
                one->symbols[at] = (int32_t)item(symbols, i);
            }
        }
    }
    free(taken);
}

static bool make_single_pass(struct single_pass *one, const json_t *request, const json_t *reply)
{
    one->p.N_s = (size_t)integer_at(request, "streams");
    one->p.split = (bdp_split)name_at(request, "split", SPLIT_NAMES);
    one->as_is = length_at(request, "passes") < 2 || bdp_check_parameters(&one->p) != BDP_OK;
    deal(one, request, reply);
    if (!one->as_is && one->p.split == BDP_SPLIT_BLOCKS)
        one->n = one->rows * one->p.N_s;
    if (one->n > one->real && one->n > MOST_PADDED)
        return false;

    one->indexes = allocate(one->n, sizeof *one->indexes);
    one->symbols = allocate(one->n, sizeof *one->symbols);
    for (size_t i = 0; i < one->n; i++)
        one->indexes[i] = (uint32_t)length_at(request, "tables");
    deal(one, request, reply);
    return true;
}

/* ---- Tables ------------------------------------------------------------ */

static bool are_built_in(const json_t *tables)
{
    json_t *built_in = json_array_size(tables) == GAUSSIAN_TABLES ? gaussian_tables() : NULL;
    const bool same = json_equal(tables, built_in);

    json_decref(built_in);
    return same;
}

/* [FILE-6] Widths are stored, so a cdf that falls becomes one that rises by 2^32 more. A decoder
 * that adds them up in 32 bits gets the falling one back. */
static json_t *rising_table(const json_t *table)
{
    const json_t *cdf = json_object_get(table, "cdf");
    json_t *rising = json_array();
    int64_t entry = item(cdf, 0);

    for (size_t s = 0; s == 0 || s < json_array_size(cdf); s++) {
        const int64_t width = s > 0 ? item(cdf, s) - item(cdf, s - 1) : 0;

        entry += width >= 0 ? width : (uint32_t)width;
        append(rising, entry);
    }
    return json_pack("{s:I, s:o}", "offset", (json_int_t)integer_at(table, "offset"), "cdf",
                     rising);
}

static void store_tables(json_t *header, const json_t *tables, bool sound, bool padded)
{
    if (!padded && are_built_in(tables))
        return;

    json_t *stored = json_array();

    for (size_t t = 0; t < json_array_size(tables); t++) {
        json_t *table = json_array_get(tables, t);

        json_array_append_new(stored, sound ? json_incref(table) : rising_table(table));
    }
    if (padded)
        json_array_append_new(stored, parse(CERTAIN_TABLE));
    with_value(header, "tables", stored);
}

/* ------------------------------------------------------------------------ */

/* [FILE-7] Bytes after a valid frame are left out. Where every index is 0, the file has none. */
json_t *file_from_frame(const json_t *request, const json_t *reply)
{
    struct single_pass one = {0};

    if (integer_at(request, "streams") < 0 || !make_single_pass(&one, request, reply))
        return NULL;

    json_t *header = with(json_copy((json_t *)request), "{'type':'int32','shape':[%zu]}", one.n);
    json_t *decoding = parse("{'op':'file.decode'}");
    json_t *result = json_incref((json_t *)reply);
    struct buffer frame = {0};
    struct buffer file = {0};
    size_t zeros = 0;

    while (zeros < one.n && one.indexes[zeros] == 0)
        zeros++;
    if (zeros < one.n)
        with_value(decoding, "indexes",
                   json_of(FORM_INTEGERS, values_of(one.indexes, BDP_UINT32, one.n)));
    json_object_update(header, decoding);
    json_object_del(header, "tables");
    store_tables(header, json_object_get(request, "tables"), !is_refusal(reply), one.n > one.real);

    put_hex(&frame, text_at(request, "hex"));
    if (!is_refusal(reply)) {
        if ((uint64_t)integer_at(reply, "used") < frame.size)
            frame.size = (size_t)integer_at(reply, "used");
        json_decref(result);
        result = with_value(parse("{'type':'int32','shape':[%zu]}", one.n), "symbols",
                            json_of(FORM_INTEGERS, values_of(one.symbols, BDP_INT32, one.n)));
    }
    forge_file_around(&file, header, (struct bytes){frame.data, frame.size});
    json_decref(header);
    free(frame.data);
    free(one.indexes);
    free(one.symbols);
    return exchange_of(with_value(decoding, "hex", hex_of(file)), result);
}

/* [GAUSS-3] Every value of a built-in table, and an escape on either side. An entry that is off
 * by one then spoils all that follows. */
json_t *file_from_table(const json_t *request, const json_t *reply)
{
    if (is_refusal(reply) || (uint64_t)integer_at(request, "table") >= GAUSSIAN_TABLES)
        return NULL;

    const size_t n = length_at(reply, "cdf");
    json_t *file = parse("{'op':'file.encode','layout':'uni','index':'gamma','split':'blocks',"
                         "'type':'int32','shape':[%zu],'streams':[1],'symbols':[]}",
                         n);

    for (size_t s = 0; s < n; s++)
        append(json_object_get(file, "symbols"), integer_at(reply, "offset") - 1 + (int64_t)s);
    with_value(file, "indexes", repeated(integer_at(request, "table"), n));
    return forged_exchange(file, &(struct twist){0});
}
