/* The packer's and the unpacker's manners. The vectors of chapter 13 test their bytes. */
#include <string.h>

#include "bidipack.h"
#include "tests/tap.h"

static const uint8_t BODY[] = {0x12};
static const bdp_state GOOD = {.body = BODY, .size = 1, .low = 0x20, .range = 0x40, .bits = 8};

static void a_frame_comes_back_in_reading_order(void)
{
    bdp_packer *packer = NULL;
    bdp_unpacker *unpacker = NULL;
    const uint8_t *frame = NULL;
    const uint8_t *bytes = NULL;
    size_t frame_size = 0;
    size_t size = 0;

    CHECK_EQ(bdp_packer_new(&packer, NULL), BDP_OK);
    for (int round = 0; round < 2; round++) {
        CHECK(!bdp_packer_add(packer, &GOOD, NULL) && !bdp_packer_add(packer, &GOOD, NULL));
        CHECK_EQ(bdp_packer_add_bytes(packer, NULL, 0, NULL), BDP_OK);
        CHECK_EQ(bdp_packer_finish(packer, &frame, &frame_size, NULL), BDP_OK);
        CHECK_EQ(bdp_unpacker_new(&unpacker, NULL, frame, frame_size, 3, 1, &size, NULL), BDP_OK);
        CHECK_EQ(size, frame_size);
        CHECK_EQ(bdp_unpacker_stream(unpacker, 0, &bytes, &size), BDP_OK);
        CHECK(size == 4 && memcmp(bytes, "\x12\x22\x48\x00", 4) == 0);
        CHECK_EQ(bdp_unpacker_stream(unpacker, 1, &bytes, &size), BDP_OK);
        CHECK(size == 4 && memcmp(bytes, "\x12\x44\x48\x00", 4) == 0);
        CHECK_EQ(bdp_unpacker_stream(unpacker, 2, &bytes, &size), BDP_OK);
        CHECK(size == 2 && memcmp(bytes, "\x00\x00", 2) == 0);
        CHECK_EQ(bdp_unpacker_stream(unpacker, 3, &bytes, &size), BDP_ERR_ARGUMENT);
        CHECK_EQ(bdp_unpacker_stream(unpacker, 0, NULL, &size), BDP_ERR_ARGUMENT);
        CHECK_EQ(bdp_unpacker_stream(unpacker, 0, &bytes, NULL), BDP_ERR_ARGUMENT);
        bdp_unpacker_free(unpacker);
    }
    bdp_packer_free(packer);
}

static void a_refused_state_loses_its_frame_and_no_other(void)
{
    static const struct {
        bdp_state state;
        bdp_status status;
    } cases[] = {
        {{.range = 1, .bits = 65}, BDP_ERR_STATE_BITS},
        {{.range = 0, .bits = 63}, BDP_ERR_STATE_RANGE},
        {{.low = 512, .range = 1, .bits = 8}, BDP_ERR_STATE_LOW},
        {{.has_held = 1, .low = 256, .carry = 1, .range = 1, .bits = 8}, BDP_ERR_STATE_LOW},
        {{.pending = 2, .carry = 1, .range = 1, .bits = 8}, BDP_ERR_STATE_CARRY},
        {{.pending = UINT64_C(1) << 31, .range = 1}, BDP_ERR_SIZE_SUM},
        {{.size = 1, .range = 1}, BDP_ERR_ARGUMENT},
        {{.range = 1, .reserved = {1, 0}}, BDP_ERR_ARGUMENT},
        {{.range = 1, .reserved = {0, 1}}, BDP_ERR_ARGUMENT},
    };
    bdp_packer *packer = NULL;
    const uint8_t *frame = NULL;
    size_t size = 0;
    bdp_error error;

    CHECK_EQ(bdp_packer_new(&packer, NULL), BDP_OK);
    for (size_t i = 0; i < COUNT(cases); i++) {
        CHECK_EQ(bdp_packer_add(packer, &GOOD, NULL), BDP_OK);
        CHECK_EQ(bdp_packer_add(packer, &cases[i].state, NULL), cases[i].status);
        CHECK_EQ(bdp_packer_add_bytes(packer, BODY, 1, NULL), cases[i].status);
        CHECK_EQ(bdp_packer_finish(packer, &frame, &size, &error), cases[i].status);
        CHECK(error.stream == 1 && frame == NULL && size == 0);
    }
    CHECK_EQ(bdp_packer_finish(packer, &frame, &size, NULL), BDP_ERR_STREAM_COUNT);
    CHECK_EQ(bdp_packer_finish(NULL, &frame, &size, NULL), BDP_ERR_ARGUMENT);
    CHECK_EQ(bdp_packer_finish(packer, NULL, &size, NULL), BDP_ERR_ARGUMENT);
    CHECK_EQ(bdp_packer_finish(packer, &frame, NULL, NULL), BDP_ERR_ARGUMENT);
    CHECK_EQ(bdp_packer_add_bytes(packer, NULL, 1, NULL), BDP_ERR_ARGUMENT);
    CHECK_EQ(bdp_packer_add(packer, NULL, NULL), BDP_ERR_ARGUMENT);
    bdp_packer_free(packer);
}

static void a_frame_takes_65536_streams(void)
{
    bdp_packer *packer = NULL;
    bdp_status status = bdp_packer_new(&packer, NULL);
    bdp_error error;

    for (size_t k = 0; k < 65536 && status == BDP_OK; k++)
        status = bdp_packer_add(packer, &GOOD, NULL);
    CHECK_EQ(status, BDP_OK);
    CHECK_EQ(bdp_packer_add(packer, &GOOD, &error), BDP_ERR_STREAM_COUNT);
    CHECK_EQ(error.stream, 65536);
    bdp_packer_free(packer);
}

static void wrong_calls_are_refused(void)
{
    static const uint8_t frame[] = {0xF0, 0x00}; /* rtc of one size 1, and that byte */
    bdp_unpacker *u = NULL;

    CHECK_EQ(bdp_packer_new(NULL, NULL), BDP_ERR_ARGUMENT);
    CHECK_EQ(bdp_packer_add(NULL, &GOOD, NULL), BDP_ERR_ARGUMENT);
    CHECK_EQ(bdp_packer_add_bytes(NULL, NULL, 1, NULL), BDP_ERR_ARGUMENT);
    CHECK_EQ(bdp_unpacker_new(NULL, NULL, frame, 2, 1, 0, NULL, NULL), BDP_ERR_ARGUMENT);
    CHECK_EQ(bdp_unpacker_new(&u, NULL, NULL, 2, 1, 0, NULL, NULL), BDP_ERR_ARGUMENT);
    bdp_packer_free(NULL);
    bdp_unpacker_free(NULL);
}

static void a_refused_frame_has_its_byte_named(void)
{
    static const struct {
        const char *frame;
        size_t size, count, padding;
        bdp_status status;
        int64_t offset;
    } cases[] = {
        {NULL, 0, 1, 0, BDP_ERR_BITS_END, 0},
        {"\x07", 1, 1, 0, BDP_ERR_BITS_END, 1},
        {"\xF0", 1, 1, 0, BDP_ERR_FRAME_TRUNCATED, 1},
        {"\xF1\x00", 2, 1, 0, BDP_ERR_INDEX_PADDING, 0},
        {"\xF0\x00", 2, SIZE_MAX, 0, BDP_ERR_STREAM_COUNT, -1},
        {"\xF0\x00", 2, 1, SIZE_MAX, BDP_ERR_MEMORY, -1},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        bdp_unpacker *u = NULL;
        bdp_error error;

        CHECK_EQ(bdp_unpacker_new(&u, NULL, (const uint8_t *)cases[i].frame, cases[i].size,
                                  cases[i].count, cases[i].padding, NULL, &error),
                 cases[i].status);
        CHECK(error.offset == cases[i].offset && u == NULL);
    }
}

int main(void)
{
    RUN(a_frame_comes_back_in_reading_order);
    RUN(a_refused_state_loses_its_frame_and_no_other);
    RUN(a_frame_takes_65536_streams);
    RUN(wrong_calls_are_refused);
    RUN(a_refused_frame_has_its_byte_named);
    return tap_done();
}
