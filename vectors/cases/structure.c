/* Chapter 10: invalid files that no request gives, written out byte by byte.
 * Their checksums are right unless those are the point. */
#include "suite.h"

#define START "8942445001"
#define HEADER "[00 00 01 00 04 01 01]" /* no flags, uni, gamma, blocks, int32, shape [1] */
#define FRAME "[01 80 01]"              /* one stream of one byte: the symbol 0 in table 0 */
#define IDLE "[01 80 00]"               /* the same with no symbols */
#define TWO_FRAMES START "[01 00 01 00 04 01 02]" FRAME FRAME
#define STORED(tables) START "[04 00 01 00 04 01 00" tables "]" IDLE
#define FF_32 "ffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff"
#define FF_128 FF_32 FF_32 FF_32 FF_32

/* clang-format off */
static const char *const FILES[][4] = {
    {"no-bytes", "FILE-10", "The file is empty.", ""},
    {"magic-alone", "FILE-10", "The file ends after its version.", START},
    {"first-magic-byte", "FILE-1", "The first byte is wrong.", "0942445001" HEADER FRAME},
    {"last-magic-byte", "FILE-1", "The fourth byte is wrong.", "8942447001" HEADER FRAME},
    {"second-magic-byte", "FILE-1", "The second byte is wrong.", "8962445001" HEADER FRAME},
    {"third-magic-byte", "FILE-1", "The third byte is wrong.", "8942645001" HEADER FRAME},
    {"version-0", "FILE-1", "The version is 0.", "8942445000" HEADER FRAME},
    {"version-2", "FILE-1", "The version is 2.", "8942445002" HEADER FRAME},

    {"padded-length", "FILE-2", "A block's length ends in 00.", START HEADER "(8300 01 80 01)"},
    {"padded-axis", "FILE-2", "An axis ends in 00.", START "[00 00 01 00 04 01 8100]" FRAME},
    {"padded-zero", "FILE-2", "An axis of 0 takes two bytes.", START "[00 00 01 00 04 01 8000]" IDLE},
    {"padded-streams", "FILE-2", "N_s ends in 00.", START HEADER "[8100 80 01]"},
    {"padded-to-six-bytes", "FILE-2", "An axis of 1 takes six bytes.",
     START "[00 00 01 00 04 01 818080808000]" FRAME},
    {"padded-header-length", "FILE-2", "The header's length ends in 00.",
     START "(8700 00 00 01 00 04 01 01)" FRAME},
    {"padded-tables", "FILE-2", "The count of tables ends in 00.", STORED("8100 00 02 01 ffff03")},
    {"padded-offset", "FILE-2", "An offset ends in 00.", STORED("01 8000 02 01 ffff03")},
    {"padded-slots", "FILE-2", "A count of slots ends in 00.", STORED("01 00 8200 01 ffff03")},
    {"padded-width", "FILE-2", "A width of two bytes ends in 00.", STORED("01 00 02 8100 ffff03")},
    {"padded-long-width", "FILE-2", "A width of four bytes ends in 00.",
     STORED("01 00 02 01 ffff8300")},
    {"number-of-seven-bytes", "FILE-2", "An axis takes seven bytes.",
     START "[00 00 01 00 04 01 81808080808001]" FRAME},
    {"number-wraps", "FILE-2", "An axis of ten bytes is 1 modulo 2^64.",
     START "[00 00 01 00 04 01 81808080808080808002]" FRAME},

    {"unknown-flag", "FILE-4", "Flag 8 is set.", START "[08 00 01 00 04 01 01]" FRAME},
    {"flag-16", "FILE-4", "Flag 16 is set.", START "[10 00 01 00 04 01 01]" FRAME},
    {"flag-32", "FILE-4", "Flag 32 is set.", START "[20 00 01 00 04 01 01]" FRAME},
    {"flag-64", "FILE-4", "Flag 64 is set.", START "[40 00 01 00 04 01 01]" FRAME},
    {"layout-128", "FILE-4 FRAME-1", "The layout is 128.", START "[00 80 01 00 04 01 01]" FRAME},
    {"index-129", "FILE-4 IDX-3", "The index code is 129.", START "[00 00 81 00 04 01 01]" FRAME},
    {"split-128", "FILE-4 FRAME-1", "The split is 128.", START "[00 00 01 80 04 01 01]" FRAME},
    {"type-132", "FILE-4", "The element type is 132.", START "[00 00 01 00 84 01 01]" FRAME},
    {"top-flag", "FILE-4", "Flag 128 is set.", START "[80 00 01 00 04 01 01]" FRAME},
    {"layout-3", "FILE-4 FRAME-1", "The layout is 3.", START "[00 03 01 00 04 01 01]" FRAME},
    {"split-2", "FILE-4 FRAME-1", "The split is 2.", START "[00 00 01 02 04 01 01]" FRAME},
    {"type-12", "FILE-4", "The element type is 12.", START "[00 00 01 00 0c 01 01]" FRAME},
    {"unknown-flag-no-frames", "FILE-4", "Flag 8 is set, and there are no frames.",
     START "[09 00 01 00 04 01 00]"},
    {"type-12-no-frames", "FILE-4", "The element type is 12, and there are no frames.",
     START "[01 00 01 00 0c 01 00]"},
    {"sequence-of-no-axes", "FILE-5", "A sequence has the rank 0, and no frames.",
     START "[01 00 01 00 04 00]"},
    {"axis-past-2-40", "FILE-5", "An axis is 2^40 + 1, and the other is 0.",
     START "[00 00 01 00 04 02 00 818080808020]" IDLE},
    {"layout-3-no-frames", "FILE-4 FRAME-1", "The layout is 3, and there are no frames.",
     START "[01 03 01 00 04 01 00]"},
    {"index-4-no-frames", "FILE-4 IDX-3", "The index code is 4, and there are no frames.",
     START "[01 00 04 00 04 01 00]"},
    {"split-2-no-frames", "FILE-4 FRAME-1", "The split is 2, and there are no frames.",
     START "[01 00 01 02 04 01 00]"},

    {"no-table-0", "TAB-5 FILE-8", "An element needs table 0, and there is none.",
     START "[04 00 01 00 04 01 01 00]" FRAME},
    {"no-streams", "FRAME-1 FILE-7", "N_s is 0.", START HEADER "[00 80 01]"},
    {"streams-wrap", "FRAME-1 FILE-7", "N_s is 1 modulo 2^32.", START HEADER "[8180808010 80 01]"},
    {"second-index-empty", "IDX-1 FILE-7", "A bic total is 0; the previous frame's sizes would suit.",
     START "[01 00 03 00 04 01 02][01 f0 01][01 f8 01]"},
    {"frame-short-of-block", "FILE-7", "A byte follows the frame inside its block.",
     START HEADER "[01 80 01 00]"},
    {"frame-past-block", "FRAME-4 FILE-7", "The frame's last byte, a 00, is not in its block.",
     START "[00 00 01 00 04 01 00][01 80]"},
    {"sizes-cancel", "FRAME-7", "One segment has a byte too many, and the next a byte too few.",
     START "[04 00 01 00 04 01 01 01 00 02 8002 80fe03][02 50 0000 00]"},
    {"both-terminators-wrong", "FRAME-6", "Two streams have the same fault.",
     START "[00 00 01 00 04 01 00][02 c0 ffff]"},
    {"256-terminators-wrong", "FRAME-6", "The count of streams at fault is 0 modulo 2^8.",
     START "[00 00 01 00 04 01 00][8002" FF_32 FF_128 FF_128 "]"},
    {"empty-side-checksum", "FILE-8", "With no elements, the side checksum is 1.",
     START "[02 00 01 00 04 01 00][01 01000000 80 00]"},

    {"header-short", "FILE-10", "The header lacks its axis.", START "[00 00 01 00 04 01]" IDLE},
    {"header-long", "FILE-10", "A byte follows the header's fields.",
     START "[00 00 01 00 04 01 01 00]" FRAME},
    {"tables-short", "FILE-10 FILE-6", "The header holds one table of two.",
     START "[04 00 01 00 04 01 00 02 00 02 808002 808002]" IDLE},
    {"frame-block-empty", "FILE-10", "A frame's block is empty.", START HEADER "[]"},
    {"side-checksum-short", "FILE-10", "A frame's block ends inside its side checksum.",
     START "[02 00 01 00 04 01 00][01 000000]"},
    {"frame-missing", "FILE-10", "The file ends after its header.", START HEADER},
    {"last-frame-missing", "FILE-10", "A sequence holds one frame of two.",
     START "[01 00 01 00 04 01 02]" FRAME},
    {"frames-far-too-few", "FILE-10", "A sequence holds one empty frame of 2^40.",
     START "[01 00 01 00 04 02 808080808020 00]" IDLE},
    {"frames-wrap", "FILE-10", "A sequence holds one empty frame of 2^32 + 1.",
     START "[01 00 01 00 04 02 8180808010 00]" IDLE},
    {"length-wraps", "FILE-10", "A block's length is right modulo 2^32.",
     START HEADER "(8380808010 01 80 01)"},
    {"frame-too-many", "FILE-10", "A sound block follows the last frame.", START HEADER FRAME FRAME},
    {"block-size-wraps", "FILE-10", "A block's size is right modulo 2^32.",
     START HEADER "(8380808010 01 80 01)"},
    {"block-too-long", "FILE-10", "A block claims 2^42 - 1 bytes.",
     START HEADER "(ffffffffff7f 01 80 01)"},
};
/* clang-format on */

static json_t *decode(json_t *hex)
{
    return with_value(parse("{'op':'file.decode'}"), "hex", hex);
}

/* TWO_FRAMES, with `size` bytes from `at` on replaced by hex digits. */
static void add_spliced(json_t *suite, const char *name, const char *about, size_t at, size_t size,
                        const char *digits)
{
    json_t *sound = sealed_file(TWO_FRAMES);
    const char *hex = json_string_value(sound);

    add_refused(suite, label("FILE-3", about, "%s", name),
                decode(json_sprintf("%.*s%.*s%s", (int)(2 * at), hex, (int)(2 * size), digits,
                                    hex + 2 * (at + size))));
    json_decref(sound);
}

/* The header's block ends at byte 17, and each frame's takes 8. */
static void add_checksums(json_t *suite)
{
    json_t *sound = sealed_file(TWO_FRAMES);
    json_t *alone = sealed_file(FRAME);

    add_spliced(suite, "header-checksum", "The header's checksum is 0.", 13, 4, "00000000");
    add_spliced(suite, "first-frame-checksum", "The first frame's checksum is 0.", 21, 4,
                "00000000");
    add_spliced(suite, "last-checksum-byte", "The last checksum's top byte is wrong.", 32, 1, "00");
    add_spliced(suite, "header-damaged", "The element type has changed to another.", 10, 1, "06");
    add_spliced(suite, "frame-damaged", "A terminator has changed to another.", 28, 1, "02");
    add_spliced(suite, "block-repeated", "The second frame's block is a copy of the first's.", 25,
                8, json_string_value(sound) + 34);
    add_spliced(suite, "checksum-of-block-alone", "A checksum covers only its own block.", 25, 8,
                json_string_value(alone));
    json_decref(alone);
    add_answered(suite,
                 label("FILE-3", "The file that the damaged ones are made from.", "undamaged"),
                 decode(sound), parse("{'type':'int32','shape':[2],'symbols':[0,0]}"));
}

void add_file_structure_cases(json_t *suite)
{
    for (size_t i = 0; i < COUNT_OF(FILES); i++)
        add_refused(suite, label(FILES[i][1], FILES[i][2], "%s", FILES[i][0]),
                    decode(sealed_file(FILES[i][3])));
    add_checksums(suite);
}
