/* Chapter 13. */
#include <stdlib.h>
#include <string.h>

#include "suite.h"

#define ONES "ffffffffffffffff" /* 2^64 - 1 */
#define ZEROS "0000000000000000"

struct state {
    const char *body, *held;
    int64_t pending, bits;
    const char *low, *range;
};

static json_t *state_of(struct state s)
{
    return parse("{'finished':false,'body':'%s','held':'%s','pending':%" D ",'precision':%" D
                 ",'wide_low':'%s','wide_range':'%s'}",
                 s.body, s.held, s.pending, s.bits, s.low, s.range);
}

static json_t *finished(const char *hex)
{
    return with(state_of((struct state){hex, "", 0, 0, "", ""}), "{'finished':true}");
}

/* No bytes, and one terminator. */
static json_t *only(unsigned byte)
{
    return with(state_of((struct state){"", "", 0, 8, "", "01"}), "{'wide_low':'%02x'}",
                byte % 256);
}

static json_t *pack(const char *layout, const char *index, json_t *states)
{
    return with_value(parse("{'op':'pack','layout':'%s','index':'%s'}", layout, index), "states",
                      states);
}

/* Each with the stream that ends in U, and the last byte of that which ends in V. */
/* clang-format off */
static const struct {
    const char *name, *about;
    struct state state;
    const char *first;
    unsigned last;
} STATES[] = {
    {"in-form", "A state of TERM-1 stays as it is.", {"12", "", 0, 32, "03000005", "09000000"}, "1204", 0x0B},
    {"held", "A held byte follows the body.", {"12", "34", 0, 32, "10000000", "02000000"}, "123410", 0x11},
    {"held-00", "A held 00 is a byte too.", {"", "00", 0, 32, "", "ffffffff"}, "0000", 0xFE},
    {"pending", "FFs follow the held byte.", {"12", "34", 2, 31, "08000000", "01000000"}, "1234ffff10", 0x11},
    {"pending-alone", "FFs wait with no byte before them.", {"", "", 3, 31, "08000000", "01000000"}, "ffffff10", 0x11},
    {"carry-into-held", "The carry in low raises the held byte.", {"12", "34", 0, 32, "0110000000", "02000000"}, "123510", 0x11},
    {"carry-is-all", "low is exactly 2^bits.", {"12", "", 0, 16, "010000", "0200"}, "1300", 0x01},
    {"carry-just-not", "low is 2^bits - 1, and the terminator carries.", {"12", "", 0, 16, "ffff", "0201"}, "1300", 0x01},
    {"carry-through-run", "The carry in low passes the FFs.", {"12", "34", 2, 31, "88000000", "01000000"}, "1235000010", 0x11},
    {"carry-through-held", "It passes a held FF too.", {"12ff", "ff", 1, 32, "0110000000", "02000000"}, "1300000010", 0x11},
    {"carry-to-first", "It stops in the first byte, which becomes FF.", {"fe", "", 0, 8, "01f0", "10"}, "fff0", 0xFF},
    {"carry-to-last", "Only the last byte can take it.", {"ffff", "00", 0, 8, "0110", "02"}, "ffff0110", 0x11},
    {"carry-twice", "low holds a carry, and the terminator another.", {"12", "fe", 0, 16, "01ffff", "0201"}, "130000", 0x01},
    {"carry-at-63", "The carry is bit 63.", {"12", "", 0, 63, "8800000000000000", "0100000000000000"}, "1310", 0x11},
    {"carry-at-64", "The carry is bit 64.", {"12", "", 0, 64, "011000000000000000", "0200000000000000"}, "1310", 0x11},
    {"carry-and-ones-at-64", "low is 2^65 - 1.", {"12", "", 0, 64, "01" ONES, "01"}, "13" ONES, 0xFF},
    {"terminator-carries", "U is 256, after a run of FFs.", {"", "7f", 2, 32, "ff000001", "03000000"}, "80000000", 0x01},
    {"top", "v is exactly 1 after bytes that are all FF.", {"ff", "ff", 1, 64, "fe00000000000000", "0200000000000000"}, "fffffffe", 0xFF},
    {"width-2-8", "A width of exactly 2^-8 shifts nothing out.", {"12", "", 0, 64, "3400000000000000", "0100000000000000"}, "1234", 0x34},
    {"width-below-2-8", "One less, and a byte is shifted out.", {"12", "", 0, 64, "3400000000000000", "ffffffffffffff"}, "123400", 0xFE},
    {"width-2-16", "A byte is shifted out, to a width of exactly 2^-8.", {"", "", 0, 16, "1234", "01"}, "1234", 0x34},
    {"width-2-64", "Seven bytes are shifted out.", {"", "", 0, 64, "0123456789abcdef", "01"}, "0123456789abcdef", 0xEF},
    {"shift-then-carry", "The terminator carries through bytes that were shifted out.", {"12", "", 0, 32, "ffffff80", "0180"}, "13000000", 0x00},
    {"odd-precision", "The bits are no whole bytes.", {"12", "", 0, 19, "012345", "01fe"}, "122469", 0xA7},
    {"few-bits", "There are fewer bits than in a byte.", {"12", "", 0, 3, "05", "02"}, "12a0", 0xDF},
    {"width-1", "A byte is taken back.", {"1234", "", 0, 31, "", "80000000"}, "1234", 0x34},
    {"width-1-only-byte", "The only byte is taken back.", {"", "34", 0, 15, "", "8000"}, "34", 0x34},
    {"width-1-carried", "A byte is taken back after the carry.", {"12", "", 1, 31, "80000000", "80000000"}, "1300", 0x00},
    {"width-1-at-64", "range is 2^64.", {"1234", "", 0, 64, "", "01" ZEROS}, "1234", 0x34},
    {"width-1-at-0", "There are no bits at all.", {"1234", "", 0, 0, "", "01"}, "1234", 0x34},
    {"width-1-off-byte", "With u above 0, the width 1 holds 256 terminators.", {"12", "", 0, 8, "01", "0100"}, "1201", 0x00},
    {"width-1-off-by-least", "u is 2^-64, and nothing is saved.", {"12", "", 0, 64, "01", "01" ZEROS}, "1201", 0xFF},
    {"width-1-no-bytes", "With no byte to take back, every byte is a terminator.", {"", "", 0, 31, "", "80000000"}, "00", 0xFF},
    {"width-below-1", "range is 2^64 - 1, and FF is no terminator.", {"12", "", 0, 64, "", ONES}, "1200", 0xFE},
    {"u-just-past", "u is 2^-64 past a byte.", {"", "", 0, 64, "1000000000000001", "02ffffffffffffff"}, "11", 0x12},
    {"v-just-short", "v is 2^-64 short of a byte.", {"", "", 0, 64, "1000000000000000", "02ffffffffffffff"}, "10", 0x11},
    {"rests-add-up", "v reaches a byte only by the last bits of both low and range.", {"", "", 0, 64, "0fffffffffffffff", "0100000000000001"}, "10", 0x10},
    {"renormalized", "V < U, by 2^-64.", {"", "", 0, 64, "1000000000000001", "01fffffffffffffe"}, "1001", 0xFE},
    {"renormalized-high", "V < U, with U above 127.", {"", "", 0, 16, "9080", "0100"}, "9080", 0x7F},
    {"renormalized-exactly", "V < U, and then both ends are exact.", {"", "", 0, 16, "1080", "0100"}, "1080", 0x7F},
};

static const struct {
    const char *name, *about;
    struct state state;
} BAD_STATES[] = {
    {"precision-65", "bits is 65.", {"12", "", 0, 65, "", "01"}},
    {"precision-negative", "bits is -1.", {"12", "", 0, -1, "", "01"}},
    {"precision-wraps-16", "bits is 8 modulo 2^16.", {"12", "", 0, 65544, "", "01"}},
    {"precision-wraps", "bits is 8 modulo 2^32.", {"12", "", 0, 4294967304, "", "01"}},
    {"range-0", "range is 0.", {"12", "", 0, 32, "", "00"}},
    {"range-0-at-64", "range is 0, which is 2^64 modulo 2^64.", {"12", "", 0, 64, "", ""}},
    {"range-above-1", "range is 2^bits + 1.", {"12", "", 0, 31, "", "80000001"}},
    {"range-above-1-at-64", "range is 2^64 + 1.", {"12", "", 0, 64, "", "010000000000000001"}},
    {"range-2-64-at-63", "range is 2^64, with 63 bits.", {"12", "", 0, 63, "", "01" ZEROS}},
    {"two-carries", "low is 2^(bits+1).", {"12", "", 0, 32, "0200000000", "01"}},
    {"two-carries-at-63", "low is 2^64, with 63 bits.", {"12", "", 0, 63, "01" ZEROS, "01"}},
    {"two-carries-at-64", "low is 2^65.", {"12", "", 0, 64, "02" ZEROS, "01"}},
    {"low-of-ten-bytes", "low is 2^72.", {"12", "", 0, 64, "0100" ZEROS, "01"}},
    {"carry-without-bytes", "low holds a carry, and there is no byte.", {"", "", 0, 8, "0100", "01"}},
    {"carry-off-the-start", "low holds a carry, and every byte is FF.", {"ff", "ff", 2, 8, "0100", "01"}},
    {"past-the-top", "v is 1 + 2^-64 after FFs, though no terminator carries.", {"ff", "", 0, 64, "8000000000000000", "8000000000000001"}},
    {"second-carry-off", "The carry in low leaves FFs, and v is still above 1.", {"fe", "", 0, 8, "01f0", "11"}},
    {"two-held", "Two bytes are held.", {"", "1234", 0, 8, "", "01"}},
    {"pending-negative", "The count of FFs is -1.", {"12", "", -1, 8, "", "01"}},
    {"pending-too-many", "A request asks for 65,536 FFs.", {"12", "", 65536, 8, "", "01"}},
};
/* clang-format on */

/* Alone; and in both places of a pair, beside each byte that lies at or just beyond an edge. */
static void add_state_cases(json_t *suite)
{
    for (size_t i = 0; i < COUNT_OF(STATES); i++) {
        const char *first = STATES[i].first;
        const unsigned U = (unsigned)strtoul(first + strlen(first) - 2, NULL, 16);
        const unsigned edges[] = {U + 255, U, STATES[i].last, STATES[i].last + 1};
        json_t *pairs = json_array();

        add_answered(suite, label("OWN-2 OWN-1", STATES[i].about, "%s", STATES[i].name),
                     pack("uni", "i32", json_pack("[o]", state_of(STATES[i].state))),
                     parse("{'hex':'%02zx000000%s'}", strlen(first) / 2, first));
        for (size_t e = 0; e < COUNT_OF(edges); e++) {
            json_array_append_new(pairs, state_of(STATES[i].state));
            json_array_insert_new(pairs, 2 * e + e % 2, only(edges[e]));
        }
        add_answered(suite, label("OWN-2 OWN-4", STATES[i].about, "%s-edges", STATES[i].name),
                     pack("fb", "gamma", pairs), NULL);
    }
    for (size_t i = 0; i < COUNT_OF(BAD_STATES); i++)
        add_refused(suite, label("OWN-1 TERM-8", BAD_STATES[i].about, "%s", BAD_STATES[i].name),
                    pack("fr", "rtc", json_pack("[oo]", only(7), state_of(BAD_STATES[i].state))));
}

static void add_frame(json_t *suite, struct label named, const char *layout, json_t *states,
                      const char *hex)
{
    add_answered(suite, named, pack(layout, "i32", states), parse("{'hex':'%s'}", hex));
}

static void add_pack_cases(json_t *suite)
{
    const struct state wide = {"12", "", 0, 8, "20", "40"};

    add_state_cases(suite);
    add_frame(suite,
              label("OWN-3", "Finished bytes that end alike share nothing.", "finished-pair"), "fb",
              json_pack("[oo]", finished("1234"), finished("5634")), "0400000012343456");
    add_frame(suite, label("OWN-3", "A state takes U before finished bytes.", "finished-backward"),
              "fr", json_pack("[oo]", state_of(wide), finished("0134")), "0400000012202c80");
    add_frame(suite, label("OWN-3", "A state takes U after finished bytes.", "finished-forward"),
              "fb", json_pack("[oo]", finished("ffffffff34"), state_of(wide)),
              "07000000ffffffff342012");
    add_frame(suite, label("OWN-3", "No bytes stand for one 00.", "finished-empty"), "fb",
              json_pack("[oo]", finished(""), finished("")), "020000000000");
    add_frame(suite, label("OWN-4 TERM-5", "The sets meet only with reversal.", "reversed"), "fr",
              json_pack("[oo]", state_of(wide), only(0x04)), "020000001220");
    add_frame(suite, label("OWN-4 FRAME-3", "The last of three is alone.", "odd-count"), "fr",
              json_pack("[ooo]", only(1), only(2), only(3)), "0200000001000000014003");
    add_frame(suite, label("OWN-4", "Streams in uni never pair.", "uni"), "uni",
              json_pack("[oo]", only(1), only(1)), "01000000010000000101");
    add_refused(suite, label("FRAME-1", "There are no streams.", "no-streams"),
                pack("fr", "rtc", json_array()));
    add_random(suite, "pack", 40, 8, "OWN-4 OWN-2");
    add_faults(suite, pack("fr", "rtc", json_pack("[o]", only(1))));
}

static json_t *unpack(const char *layout, int streams, int padding, const char *hex)
{
    return parse("{'op':'unpack','layout':'%s','index':'i32','streams':%d,'padding':%d,'hex':'%s'}",
                 layout, streams, padding, hex);
}

static void add_unpack_cases(json_t *suite)
{
    add_answered(suite, label("OWN-5 FRAME-2", "A backward stream is turned round.", "fb"),
                 unpack("fb", 2, 0, "03000000013456"),
                 parse("{'hex':'013456563401','sizes':[3,3],'used':7}"));
    add_answered(suite, label("OWN-5 TERM-5", "Its bits are too, but not the padding.", "fr"),
                 unpack("fr", 3, 2, "02000000010000000134ff"),
                 parse("{'hex':'013400002c800000ff0000','sizes':[4,4,3],'used':11}"));
    add_answered(suite,
                 label("OWN-5", "Four FFs may start a stream, and bytes follow the frame.", "uni"),
                 unpack("uni", 2, 1, "0400000001000000ffffffff12abcd"),
                 parse("{'hex':'ffffffff001200','sizes':[5,2],'used':13}"));
    add_refused(suite, label("FRAME-4", "The last byte is missing.", "last-byte-missing"),
                unpack("fr", 3, 4, "02000000010000000134"));
    add_refused(suite, label("BITS-2", "The index is cut short.", "index-cut"),
                unpack("fr", 3, 0, "02000000010000"));
    add_refused(suite, label("IDX-1", "A segment has no bytes.", "size-0"),
                unpack("uni", 2, 0, "010000000000000012"));
    add_refused(suite, label("IDX-2", "The sizes wrap to 1.", "sizes-wrap"),
                unpack("uni", 2, 0, "02000000ffffffff12"));
    add_refused(suite, label("FRAME-1", "There are no streams.", "no-streams"),
                unpack("uni", 0, 0, "0100000012"));
    add_random(suite, "unpack", 12, 8, "OWN-5");
    add_faults(suite, unpack("fr", 2, 0, "0100000012"));
}

void add_own_cases(json_t *suite)
{
    add_pack_cases(suite);
    add_unpack_cases(suite);
}
