/* Random good requests of chapter 13. */
#include <inttypes.h>

#include "protocol/json/serve.h"
#include "specimen.h"
#include "support/names.h"

/* Below 2^bits, and often all 0s or all 1s from some bit down. */
static uint64_t draw_register(struct random *random, unsigned bits)
{
    const uint64_t n = random_next(random);
    const uint64_t tail = UINT64_MAX >> draw(random, 0, 63);
    const uint64_t shaped = one_in(random, 2) ? n : one_in(random, 2) ? n | tail : n & ~tail;

    return bits > 0 ? shaped >> (64 - bits) : 0;
}

/* The body starts below FE, so it can take both carries. */
static json_t *draw_own_state(struct random *random, size_t size)
{
    const unsigned bits = one_in(random, 3) ? 64 : (unsigned)draw(random, 0, 64);
    const bool carry = one_in(random, 4);
    const uint64_t low = draw_register(random, bits) + (bits < 64 ? (uint64_t)carry << bits : 0);
    const unsigned narrower = one_in(random, 2) ? 0 : (unsigned)draw(random, 0, bits);
    const uint64_t range = draw_register(random, bits - narrower) + 1;
    const int first = (int)draw(random, 0, 0xFD);
    json_t *body = draw_digits(random, 2 * (size_t)draw(random, 0, (int64_t)size), 16);
    json_t *state =
        parse("{'body':'%02x%s','precision':%u,'wide_low':'%02x%016" PRIx64
              "','wide_range':'%02x%016" PRIx64 "'}",
              first, json_string_value(body), bits, carry && bits == 64, low, range == 0, range);

    json_decref(body);
    with_value(state, "held", draw_digits(random, one_in(random, 2) ? 2 : 0, 16));
    with(state, "{'pending':%" PRId64 "}", one_in(random, 2) ? 0 : draw(random, 1, 3));
    return with_value(state, "finished", json_boolean(one_in(random, 8)));
}

void fill_pack(struct random *random, json_t *request, size_t size)
{
    const int64_t most = one_in(random, 4) && size > 1 && size < 1000 ? (int64_t)size : 5;
    json_t *states = json_array();

    for (int64_t k = draw(random, 1, most); k > 0; k--)
        json_array_append_new(states, draw_own_state(random, size / (size_t)most));
    with(request, "{'layout':'%s'}", LAYOUT_NAMES[draw(random, 0, BDP_LAYOUT_FR)]);
    with(request, "{'index':'%s'}", INDEX_NAMES[draw(random, 0, BDP_INDEX_BIC)]);
    with_value(request, "states", states);
}

void fill_unpack(struct random *random, json_t *request, size_t size)
{
    json_t *packing = parse("{'op':'pack'}");

    fill_pack(random, packing, size);
    with(request, "{'layout':'%s','index':'%s','streams':%zu,'padding':%" PRId64 "}",
         text_at(packing, "layout"), text_at(packing, "index"), length_at(packing, "states"),
         draw(random, 0, 8));
    json_object_update_new(request, ask_reference(packing));
    json_decref(packing);
}
