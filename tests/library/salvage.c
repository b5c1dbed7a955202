/* One damaged frame costs one frame, and no frame comes back in another's place. */
#include <stdio.h>
#include <string.h>

#include "sequence.h"
#include "support/random.h"
#include "tests/tap.h"

#define ALL ((1U << FRAMES) - 1)

/* The frames that fail, as bits. Each other one must be right. */
static unsigned read_all(const struct sequence *s, bdp_reader *reader)
{
    unsigned lost = 0;

    for (size_t f = 0; f < FRAMES; f++) {
        int16_t x[SYMBOLS];
        bdp_error error;

        if (bdp_reader_frame(reader, f, x, BDP_INT16, indexes_of(s, f), BDP_UINT8, SYMBOLS,
                             &error) == BDP_OK) {
            CHECK(memcmp(x, s->x[f], sizeof x) == 0);
        } else {
            CHECK_EQ(error.frame, f);
            lost |= 1U << f;
        }
    }
    CHECK(bdp_reader_finish(reader, NULL) != BDP_OK);
    bdp_reader_free(reader);
    return lost;
}

/* From memory and from a source, which must agree. */
static unsigned lost_frames(const struct sequence *s)
{
    bdp_options *options = options_with(BDP_OPT_SALVAGE, 1);
    struct pipe pipe = {s->file, s->size, 37, 0};
    bdp_reader *whole = NULL;
    bdp_reader *streaming = NULL;

    CHECK_EQ(bdp_reader_new(&whole, options, s->file, s->size, NULL), BDP_OK);
    CHECK_EQ(bdp_reader_open(&streaming, options, drip, &pipe, NULL), BDP_OK);
    bdp_options_free(options);

    const unsigned lost = read_all(s, whole);

    CHECK_EQ(read_all(s, streaming), lost);
    return lost;
}

static unsigned frame_at(const struct sequence *s, size_t byte)
{
    unsigned f = 0;

    while (s->starts[f + 1] <= byte)
        f++;
    return f;
}

/* [FILE-3] Also in a block's size or checksum, and with the file's end gone as well. */
static void a_flipped_bit_costs_its_frame(void)
{
    struct sequence s = make_sequence(true);

    for (size_t j = s.starts[0]; j < s.starts[FRAMES]; j++) {
        const size_t depth = j - s.starts[frame_at(&s, j)];

        for (unsigned bit = depth < 3 ? 0 : j % 8; bit < 8; bit += depth < 3 ? 1 : 8) {
            const unsigned cut = j % 2;

            s.size = s.starts[FRAMES] - cut;
            s.file[j] ^= (uint8_t)(1 << bit);
            if (!CHECK_EQ(lost_frames(&s), 1U << frame_at(&s, j) | cut << (FRAMES - 1)))
                printf("#   byte %zu, bit %u\n", j, bit);
            s.file[j] ^= (uint8_t)(1 << bit);
        }
    }
}

/* [FILE-10] */
static void a_cut_costs_the_frames_from_there_on(void)
{
    struct sequence s = make_sequence(true);

    for (s.size = s.starts[0]; s.size < s.starts[FRAMES]; s.size += 1 + s.size % 3)
        CHECK_EQ(lost_frames(&s), ALL & ALL << frame_at(&s, s.size));
    s.size = s.starts[FRAMES] + 1;
    CHECK_EQ(lost_frames(&s), 0);
}

static void a_hole_costs_the_frames_that_it_touches(void)
{
    for (unsigned last = 2; last < 6; last++) {
        struct sequence s = make_sequence(false);
        const size_t from = s.starts[2] + 20;
        const size_t to = s.starts[last] + 40;
        const unsigned touched = (2U << last) - (1U << 2);

        memset(s.file + from, 0, to - from);
        CHECK_EQ(lost_frames(&s), touched);
        memmove(s.file + from, s.file + to, s.size - to);
        s.size -= to - from;
        CHECK_EQ(lost_frames(&s), touched);
    }
}

static void two_holes_leave_the_frames_between_them(void)
{
    struct sequence s = make_sequence(false);

    memset(s.file + s.starts[2] - 20, 0, 40);
    memset(s.file + s.starts[7] - 20, 0, 40);
    CHECK_EQ(lost_frames(&s), 3U << 1 | 3U << 6);
}

/* The first gap could pass for two frames and the second for one, which adds up. */
static void wrong_counts_do_not_cancel(void)
{
    struct sequence s = make_sequence(false);

    memcpy(s.file + s.starts[1], (const uint8_t[]){20, 1, 0xFF, 0xFF, 0xFF}, 5);
    memset(s.file + s.starts[5], 0, s.starts[6] + 20 - s.starts[5]);
    CHECK_EQ(lost_frames(&s), (1U << 7) - (1U << 1));
}

/* Without indexes, nothing but the count tells one frame from another. */
static void bursts_of_noise_misplace_nothing(void)
{
    const struct sequence intact = make_sequence(false);
    struct random random = {5};
    unsigned saved = 0;

    for (unsigned round = 0; round < 1000; round++) {
        struct sequence s = intact;

        for (unsigned bursts = 1 + round % 3; bursts > 0; bursts--) {
            const size_t near = s.starts[1 + random_below(&random, FRAMES - 1)];
            const size_t from = near - random_below(&random, 12);

            for (size_t j = 2 + random_below(&random, 300); j-- > 0;)
                s.file[from + j] ^= (uint8_t)(1 + random_below(&random, 255));
        }
        saved += (lost_frames(&s) >> (FRAMES - 1)) == 0;
    }
    CHECK(saved > 500);
}

static void the_header_must_be_intact(void)
{
    struct sequence s = make_sequence(true);
    bdp_options *options = options_with(BDP_OPT_SALVAGE, 1);
    bdp_reader *reader = NULL;

    s.file[s.starts[0] - 5] ^= 1;
    CHECK_EQ(bdp_reader_new(&reader, options, s.file, s.size, NULL), BDP_ERR_FILE_CHECKSUM);
    bdp_options_free(options);
}

int main(void)
{
    RUN(a_flipped_bit_costs_its_frame);
    RUN(a_cut_costs_the_frames_from_there_on);
    RUN(a_hole_costs_the_frames_that_it_touches);
    RUN(two_holes_leave_the_frames_between_them);
    RUN(wrong_counts_do_not_cancel);
    RUN(bursts_of_noise_misplace_nothing);
    RUN(the_header_must_be_intact);
    return tap_done();
}
