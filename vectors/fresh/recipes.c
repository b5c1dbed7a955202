/* The ways in which a code can stray from the canonical one, and their verdicts. */
#include "specimen.h"

#include <string.h>

#define BITS "bounded.decode rtc.decode"
#define INDEXES "index.decode frame.decode file.decode"
#define TREES "rtc.decode " INDEXES
#define FRAMES "frame.decode file.decode"
#define STREAMS "mixed.decode " FRAMES
#define ZEROS_8 "00000000"
#define ZEROS_32 ZEROS_8 ZEROS_8 ZEROS_8 ZEROS_8

/* clang-format off */
const struct recipe INDEX_RECIPES[] = {
    {BITS, "trailing-ones", VALID, "BITS-2", "Ones follow the code.", {.tail = "111111111"}},
    {BITS, "trailing-zero", VALID, "BITS-2", "A zero follows the code.", {.tail = "0"}},
    {BITS, "last-bit-missing", INVALID, "BITS-2", "The last bit is missing.", {.cut = 1}},
    {BITS, "zero-bit-missing", INVALID, "BITS-2",
     "The last bit is missing, and reading a zero in its place would mend the code.",
     {.cut = 1, .cut_zeros = true}},

    {TREES, "b-min-one-lower", VALID, "RTC-4", "b_min is one below the canonical value.",
     {.looseness = 1}},
    {TREES, "b-min-zero", VALID, "RTC-4", "b_min is 0, though no size is.",
     {.looseness = UINT64_MAX}},
    {TREES, "first-padding-leaf", INVALID, "RTC-6", "The first padding leaf is b_min + 1.",
     {.raised_leaf = 1}},
    {TREES, "last-padding-leaf", INVALID, "RTC-6", "The last padding leaf is b_min + 1.",
     {.raised_leaf = -1}},
    {TREES, "padding-leaf-over-loose-b-min", INVALID, "RTC-6 RTC-4",
     "A padding leaf is the canonical b_min, but a lower one was written.",
     {.looseness = 1, .raised_leaf = -1}},

    {INDEXES, "k-one-higher", VALID, "IDX-9", "k is one more than is needed.", {.extra_k = 1}},
    {INDEXES, "k-31", VALID, "IDX-9", "k is 31, the largest.", {.extra_k = 31}},
    {INDEXES, "first-padding-bit", INVALID, "IDX-4", "The index's first padding bit is 1.",
     {.padding_bit = 1}},
    {INDEXES, "last-padding-bit", INVALID, "IDX-4", "The index's last padding bit is 1.",
     {.padding_bit = -1}},

    {"index.decode", "trailing-bytes", VALID, "IDX-4", "Bytes follow the index.", {.tail = "ff01"}},
    {"index.decode", "last-byte-missing", INVALID, "BITS-2", "The last byte is missing.",
     {.cut = 1}},
    {"index.decode", "zero-byte-missing", INVALID, "BITS-2",
     "The last byte is missing, and reading zeros in its place would mend the index.",
     {.cut = 1, .cut_zeros = true}},

    {"frame.decode", "trailing-ff", VALID, "FRAME-4 FRAME-8", "Bytes of FF follow the frame.",
     {.tail = "ffffffffff"}},
    {"frame.decode", "trailing-zero", VALID, "FRAME-4", "A zero byte follows the frame.",
     {.tail = "00"}},
    {"frame.decode", "last-byte-missing", INVALID, "FRAME-4", "The last byte is missing.",
     {.cut = 1}},
    {"frame.decode", "zero-byte-missing", INVALID, "FRAME-4 FRAME-8",
     "The last byte is missing, and reading a zero in its place would mend the frame.",
     {.cut = 1, .cut_zeros = true}},

    {"file.decode", "trailing-zero", INVALID, "FILE-10", "A zero byte follows the last block.",
     {.tail = "00"}},
    {"file.decode", "last-byte-missing", INVALID, "FILE-10", "The last byte is missing.",
     {.cut = 1}},
    {0},
};

const struct recipe STREAM_RECIPES[] = {
    {FRAMES, "unshared", VALID, "TERM-7 FRAME-7", "The pair could share a byte, and does not.",
     {.choice = T_LOWEST}},
    {FRAMES, "t-inside", VALID, "TERM-4 FRAME-6", "T is halfway from U to V.",
     {.choice = T_MIDDLE}},
    {FRAMES, "t-is-v", VALID, "TERM-4 FRAME-6", "T is V.",
     {.choice = T_HIGHEST, .traits = NOT_RENORMALIZED}},
    {FRAMES, "t-is-v-carrying", VALID, "TERM-4 FRAME-6", "T is V, and carries.",
     {.choice = T_HIGHEST, .traits = NOT_RENORMALIZED | CARRYING}},
    {FRAMES, "t-is-v-renormalized", VALID, "TERM-3 FRAME-6",
     "T is V, in a renormalized stream where T - 256 gives the same byte.",
     {.choice = T_HIGHEST, .traits = RENORMALIZED | SECOND_CHOICE}},
    {FRAMES, "t-is-256", VALID, "TERM-4 FRAME-6", "T is 256, the least that carries.",
     {.choice = T_ZERO, .traits = CARRYING}},
    {FRAMES, "shares-v", VALID, "TERM-6 TERM-7", "The pair shares a byte that is not the smallest.",
     {.choice = T_HIGHEST, .share = true}},

    {FRAMES, "t-above", INVALID, "FRAME-6 TERM-2", "T is V + 1, yet the symbols are the same.",
     {.choice = T_ABOVE, .traits = NOT_RENORMALIZED}},
    {FRAMES, "t-below", INVALID, "FRAME-6 TERM-2", "T is U - 1, yet the symbols are the same.",
     {.choice = T_BELOW, .traits = NOT_RENORMALIZED}},
    {FRAMES, "t-above-carrying", INVALID, "FRAME-6", "T is V + 1, and carries.",
     {.choice = T_ABOVE, .traits = NOT_RENORMALIZED | CARRYING}},
    {FRAMES, "t-below-carry", INVALID, "FRAME-6", "U is 256, and T is 255, which lacks the carry.",
     {.choice = T_BELOW, .traits = MUST_CARRY}},
    {FRAMES, "t-above-only-choice", INVALID, "FRAME-6 TERM-3", "V = U, and T is one more.",
     {.choice = T_ABOVE, .traits = ONE_CHOICE}},
    {FRAMES, "t-above-byte-in-set", INVALID, "FRAME-6 TERM-3",
     "T is V + 1 in a renormalized stream, so its byte is in the set though T is not in U..V.",
     {.choice = T_ABOVE, .traits = RENORMALIZED | BYTE_IN_SET}},
    {FRAMES, "t-below-byte-in-set", INVALID, "FRAME-6 TERM-3",
     "T is U - 1 in a renormalized stream, so its byte is in the set though T is not in U..V.",
     {.choice = T_BELOW, .traits = RENORMALIZED | BYTE_IN_SET}},
    {FRAMES, "shares-t-above", INVALID, "FRAME-6 TERM-6",
     "The shared byte suits the partner, but is V + 1 for this stream.",
     {.choice = T_ABOVE, .share = true}},
    {FRAMES, "shares-t-below", INVALID, "FRAME-6 TERM-6",
     "The shared byte suits the partner, but is U - 1 for this stream.",
     {.choice = T_BELOW, .share = true}},

    {FRAMES, "spare-zero", INVALID, "FRAME-7", "The segment holds a 00 that no stream owns.",
     {.choice = T_LOWEST, .slack = 1, .traits = NOT_RENORMALIZED}},
    {FRAMES, "spare-byte-renormalized", INVALID, "FRAME-7 TERM-3",
     "The segment of a renormalized stream holds a byte that no stream owns.",
     {.choice = T_LOWEST, .slack = 1, .filler = 0xA5, .traits = RENORMALIZED}},
    {FRAMES, "one-byte-short", INVALID, "FRAME-7 FRAME-8",
     "A lone stream's segment lacks its last byte, a 00 that a read past the end supplies.",
     {.choice = T_ZERO, .slack = -1, .traits = NOT_RENORMALIZED}},
    {FRAMES, "one-byte-short-renormalized", INVALID, "FRAME-7 TERM-3",
     "A lone stream's segment has no room for the extra renormalization; the lost byte is 00.",
     {.choice = T_ZERO, .slack = -1, .traits = RENORMALIZED}},
    {FRAMES, "pointers-cross", INVALID, "FRAME-7",
     "The pair overlaps by two bytes, which suit both streams.",
     {.choice = T_CROSSING, .slack = -2}},

    {STREAMS, "needless-escape", INVALID, "AC-10", "A value that has a slot is escaped.",
     {.needless = true}},
    {STREAMS, "escape-beyond-int32", INVALID, "AC-9", "An escape has z = 2^32.",
     {.escape = ZEROS_32 "1" ZEROS_8 ZEROS_8 ZEROS_8 "00000001"}},

    {"mixed.decode", "gap-of-ones", VALID, "MIX-3", "The gap's bits are 1.", {.filler = 0xFF}},
    {"mixed.decode", "second-terminator", VALID, "MIX-2 MIX-4", "T + 1 fits too, and is taken.",
     {.choice = T_HIGHEST}},
    {"mixed.decode", "second-terminator-carrying", VALID, "MIX-2 MIX-4",
     "T + 1 fits too, is taken, and carries.", {.choice = T_HIGHEST, .traits = CARRYING}},
    {"mixed.decode", "t-above", INVALID, "MIX-4", "T is too high, yet the symbols are the same.",
     {.choice = T_ABOVE}},
    {"mixed.decode", "t-below", INVALID, "MIX-4", "T is too low, yet the symbols are the same.",
     {.choice = T_BELOW, .filler = 0xFF}},
    {"mixed.decode", "spare-byte", INVALID, "MIX-5", "The gap is 8 bits too wide.", {.slack = 1}},
    {"mixed.decode", "overlap", INVALID, "MIX-5",
     "The segment is a byte short, and the bits that overlap suit both sides.", {.slack = -1}},
    {0},
};

/* Most are right modulo the size of a narrow counter. */
static const struct recipe LARGE_RECIPES[] = {
    {FRAMES, "spare-256", INVALID, "FRAME-7", "The segment holds 256 bytes that no stream owns.",
     {.choice = T_LOWEST, .slack = 256}},
    {FRAMES, "spare-65536", INVALID, "FRAME-7",
     "The segment holds 65,536 bytes that no stream owns.", {.choice = T_LOWEST, .slack = 65536}},
    {"mixed.decode", "spare-256", INVALID, "MIX-5", "The gap is 256 bytes too wide.",
     {.slack = 256}},
    {"mixed.decode", "spare-65536", INVALID, "MIX-5", "The gap is 65,536 bytes too wide.",
     {.slack = 65536}},
    {"frame.decode", "short-65536", INVALID, "FRAME-4", "The last 65,536 bytes are missing.",
     {.cut = 65536}},
    {FRAMES, "all-ff", INVALID, "AC-6", "A stream begins FF FF FF FF.", {.all_ff = true}},
    {"file.decode", "header-checksum", INVALID, "FILE-3", "The header's checksum is wrong.",
     {.flaw = HEADER_CHECKSUM}},
    {"file.decode", "block-checksum", INVALID, "FILE-3", "One frame block's checksum is wrong.",
     {.flaw = BLOCK_CHECKSUM}},
    {"file.decode", "side-checksum", INVALID, "FILE-8", "One frame's side checksum is wrong.",
     {.flaw = SIDE_CHECKSUM}},
    {"file.decode", "bytes-after-frame", INVALID, "FILE-7",
     "A block goes on for 65,536 bytes after its frame.", {.flaw = BYTES_AFTER_FRAME}},
    {0},
};
/* clang-format on */

const struct recipe *const RECIPE_LISTS[] = {INDEX_RECIPES, STREAM_RECIPES, LARGE_RECIPES, NULL};

const struct recipe *find_recipe(const char *op, const char *name)
{
    for (size_t i = 0; RECIPE_LISTS[i] != NULL; i++) {
        for (const struct recipe *recipe = RECIPE_LISTS[i]; recipe->name != NULL; recipe++) {
            if (strcmp(recipe->name, name) == 0 && has_word(recipe->ops, op))
                return recipe;
        }
    }
    return NULL;
}

bool suits_index(const struct twist *twist, const char *code)
{
    if (twist->looseness > 0 || twist->raised_leaf != 0)
        return has_word("rtc", code);
    if (twist->extra_k > 0)
        return has_word("rtc bic", code);
    return twist->padding_bit == 0 || !has_word("i32", code);
}

/* After a lone stream come zeros, which never lift U - 1 into its interval. */
bool suits_segment(const struct twist *twist, bool paired)
{
    if (paired)
        return twist->slack != -1;
    return !twist->share && twist->choice != T_CROSSING && twist->choice != T_BELOW &&
           (twist->choice != T_LOWEST || twist->slack != 0);
}

json_t *forge_twisted(const json_t *request, const struct twist *twist)
{
    json_t *code = forge(request, twist);
    json_t *canonical = code != NULL ? forge(request, &(struct twist){0}) : NULL;

    if (json_equal(code, canonical)) {
        json_decref(code);
        code = NULL;
    }
    json_decref(canonical);
    return code;
}
