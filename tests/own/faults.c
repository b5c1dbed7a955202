/* Planted faults, between adapter.c and the library. $FAULT names one. Link with --wrap for each
 * of the three functions. */
#include <stdlib.h>
#include <string.h>

#include "coder.h"

/* NOLINTBEGIN(bugprone-reserved-identifier, cert-dcl37-c, cert-dcl51-cpp): the linker's names */
bdp_status __real_bdp_options_set(bdp_options *options, bdp_option option, int64_t value);
bdp_status __real_bdp_packer_add(bdp_packer *packer, const bdp_state *state, bdp_error *error);
bdp_status __real_bdp_unpacker_stream(const bdp_unpacker *unpacker, size_t stream,
                                      const uint8_t **bytes, size_t *size);
bdp_status __wrap_bdp_options_set(bdp_options *options, bdp_option option, int64_t value);
bdp_status __wrap_bdp_packer_add(bdp_packer *packer, const bdp_state *state, bdp_error *error);
bdp_status __wrap_bdp_unpacker_stream(const bdp_unpacker *unpacker, size_t stream,
                                      const uint8_t **bytes, size_t *size);

static bool planted(const char *name)
{
    const char *fault = getenv("FAULT");

    return fault != NULL && strcmp(fault, name) == 0;
}

/* Both ways, so that the adapter reads its own frames. */
bdp_status __wrap_bdp_options_set(bdp_options *options, bdp_option option, int64_t value)
{
    const bool unreversed =
        option == BDP_OPT_LAYOUT && value == BDP_LAYOUT_FR && planted("no-reversal");

    return __real_bdp_options_set(options, option, unreversed ? BDP_LAYOUT_FB : value);
}

bdp_status __wrap_bdp_packer_add(bdp_packer *packer, const bdp_state *state, bdp_error *error)
{
    const uint64_t whole = UINT64_C(1) << state->bits;
    const uint64_t step = whole >> 8;

    /* One stream in 1,000, which is one pair in 500, and nothing that the runner can aim at. */
    const bool rare =
        ((state->low ^ state->range) * UINT64_C(0x9E3779B97F4A7C15) >> 32) % 1000 == 7;
    bdp_state s = *state;

    if (planted("carry-lost-in-run") && s.pending >= 4)
        s.low %= whole;
    if (planted("long-run-cut"))
        s.pending %= 256;
    if (planted("V-rounded-up") && s.range > step && s.range < whole / 2 && s.size > 1)
        s.range += step / 256;
    if (planted("rare-U-too-low") && rare && s.low >= step && s.range < whole / 2) {
        s.low -= step;
        s.range += step;
    }
    if (planted("rare-V-too-low") && rare && s.range > 2 * step)
        s.range -= step;
    if (planted("rare-extra-byte") && rare && s.range > step)
        s.range = step / 2;
    if (planted("no-carrying-terminator") && s.low + step < whole && s.low + s.range > whole)
        s.range = whole - s.low;
    if (planted("exact-fit-missed") && s.range == step)
        s.range--;
    if (planted("rare-crash") && rare)
        abort();
    return __real_bdp_packer_add(packer, &s, error);
}

bdp_status __wrap_bdp_unpacker_stream(const bdp_unpacker *unpacker, size_t stream,
                                      const uint8_t **bytes, size_t *size)
{
    const bdp_status status = __real_bdp_unpacker_stream(unpacker, stream, bytes, size);
    uint8_t *segment = (uint8_t *)*bytes;
    const size_t b = *size - READ_AHEAD;

    if (planted("rare-misread") && stream % 2 == 1 && b > 4 && (segment[2] + 256U * b) % 500 == 7)
        segment[2] ^= 0x80;
    if (planted("stream-count-wraps") && stream > 255)
        return __real_bdp_unpacker_stream(unpacker, stream % 256, bytes, size);
    return status;
}
/* NOLINTEND(bugprone-reserved-identifier, cert-dcl37-c, cert-dcl51-cpp) */
