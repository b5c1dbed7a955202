/* Chapter 3. */
#include "suite.h"
#include "support/names.h"

static json_t *index_of(const char *code, const char *sizes)
{
    return parse("{'op':'index.encode','index':'%s','sizes':[%s]}", code, sizes);
}

#define ALL "i32 gamma rtc bic"
#define OF_CODE "" /* just the clause of the index code, which every vector here cites */

/* A list of sizes, for each of `codes`. */
struct list {
    const char *codes, *name, *clauses, *about, *sizes;
};

/* clang-format off */
static const struct list GOOD[] = {
    {ALL, "one-byte", "IDX-1 IDX-4", "One segment of one byte.", "1"},
    {ALL, "one-size", OF_CODE, "One segment.", "300"},
    {ALL, "two-sizes", OF_CODE, "Two segments.", "9,4"},
    {ALL, "three-sizes", OF_CODE, "An odd count.", "17,40,23"},
    {ALL, "seven-sizes", OF_CODE, "Halves of unequal length.", "5,1,9,2,2,30,7"},
    {ALL, "eight-ones", "IDX-1 IDX-4", "Every segment has one byte.", "1,1,1,1,1,1,1,1"},
    {ALL, "five-ones", "IDX-1 IDX-4", "An odd count of one-byte segments.", "1,1,1,1,1"},
    {ALL, "equal", OF_CODE, "All sizes are equal.", "6,6,6"},
    {ALL, "byte-order", OF_CODE, "No two bytes of a size are alike.", "16909060,2022140496"},
    {ALL, "high-bytes", "BITS-1", "Bytes have their top bits set.", "128,32768,8388608,16777215"},
    {ALL, "largest-size", "IDX-2", "One size of 2^31 - 1.", "2147483647"},
    {ALL, "largest-sum", "IDX-2", "The sum is 2^31 - 1.", "1073741824,1073741822,1"},
    {ALL, "largest-last", "IDX-2", "The last size brings the sum to 2^31 - 1.", "1,2147483646"},
    {"gamma", "powers-of-two", "BITS-5", "Sizes on both sides of powers of two.",
     "1,2,3,4,5,7,8,255,256,65535,65536,16777215,16777216,536870911,536870912"},
    {"gamma", "thirty-zeros", "BITS-5", "The longest code of a valid size.", "1073741824"},
    {"rtc bic", "k-below-power", OF_CODE, "255 gives k = 8.", "255"},
    {"rtc bic", "k-at-power", OF_CODE, "256 gives k = 9.", "256"},
    {"rtc bic", "k-below-wide-power", OF_CODE, "2^29 - 1 gives k = 29.", "536870911"},
    {"rtc bic", "k-at-wide-power", OF_CODE, "2^29 gives k = 30.", "536870912"},
    {"rtc bic", "k-of-sum-or-size", OF_CODE, "The sum is 16 and the largest size 7.", "7,2,7"},
    {"rtc bic", "k-of-first", OF_CODE, "The first size is the largest by far.", "64,1,2"},
    {"rtc bic", "k-of-last", OF_CODE, "The last size is the largest by far.", "2,1,64"},
};

static const struct list BAD[] = {
    {"i32 rtc bic", "only-size-zero", "IDX-1", "The only size is 0.", "0"},
    {"i32 rtc", "first-size-zero", "IDX-1", "The first size is 0.", "0,5,3"},
    {"i32 rtc", "middle-size-zero", "IDX-1", "A size in the middle is 0.", "5,0,3"},
    {"i32 rtc", "final-size-zero", "IDX-1", "The last size is 0.", "5,3,2,0"},
    {"i32 rtc bic", "sum-below-count", "IDX-1", "The sum is one less than the count.", "1,1,0"},
    {"bic", "sum-zero", "IDX-1", "Two sizes add up to 0.", "0,0"},
    {"i32 gamma", "size-2-31", "IDX-2", "The only size is 2^31.", "2147483648"},
    {"i32 gamma", "size-minus-one", "IDX-2", "A size is -1 as an int32.", "5,4294967295"},
    {"i32 gamma rtc", "sum-2-31", "IDX-2", "The sum is 2^31.", "1073741824,1073741823,1"},
    {"i32 gamma rtc", "sum-2-31-of-two", "IDX-2", "Two sizes add up to 2^31.", "1,2147483647"},
    {"i32 gamma rtc", "sum-wraps", "IDX-2", "The sum is 5 modulo 2^32.", "2147483647,2147483647,7"},
    {"gamma", "size-wraps", "IDX-2 BITS-5", "A size is 5 modulo 2^32.", "4294967301"},
    {"gamma", "size-2-52", "IDX-2 BITS-5", "A size is 2^52 + 1.", "3,4503599627370497"},
};

/* These have no code at all, so only an encoder can meet them. */
static const struct list UNCODABLE[] = {
    {ALL, "no-sizes", "IDX-3", "There are no sizes.", ""},
    {ALL, "negative-size", "IDX-1", "A size is negative, though the sum is fine.", "9,-1,4"},
    {"gamma bic", "first-size-zero", "IDX-1", "The first size is 0.", "0,5,3"},
    {"gamma bic", "final-size-zero", "IDX-1", "The last size is 0.", "5,3,2,0"},
    {"rtc bic", "size-2-31", "IDX-2", "The only size is 2^31.", "2147483648"},
    {"bic", "sum-2-31", "IDX-2", "The sum is 2^31.", "1073741824,1073741823,1"},
    {"bic", "sum-wraps", "IDX-2", "The sum is 5 modulo 2^32.", "2147483647,2147483647,7"},
};
/* clang-format on */

static void add_lists(json_t *suite, const char *code, const struct list *lists, size_t count,
                      void (*add)(json_t *, struct label, json_t *))
{
    for (const struct list *list = lists; list < lists + count; list++) {
        if (has_word(list->codes, code))
            add(suite, label(list->clauses, list->about, "%s-%s", list->name, code),
                index_of(code, list->sizes));
    }
}

static json_t *decode(const char *code, int count, const char *hex)
{
    return parse("{'op':'index.decode','index':'%s','count':%d,'hex':'%s'}", code, count, hex);
}

static void add_code(json_t *suite, const char *code)
{
    static const size_t COUNTS[] = {12, 100, 257};

    add_lists(suite, code, GOOD, COUNT_OF(GOOD), add_round_trip);
    for (size_t i = 0; i < COUNT_OF(COUNTS); i++) {
        const struct label counted =
            label(OF_CODE, "Sizes like those of a real frame.", "count-%zu-%s", COUNTS[i], code);
        struct random random = random_for(counted.name);

        add_round_trip(
            suite, counted,
            with_value(index_of(code, ""), "sizes", draw_sizes(&random, COUNTS[i], 70, 130)));
    }
    add_recipes(suite, INDEX_RECIPES, "index.decode", code, parse("{'index':'%s'}", code));
    add_lists(suite, code, BAD, COUNT_OF(BAD), add_refused_both_ways);
    add_lists(suite, code, UNCODABLE, COUNT_OF(UNCODABLE), add_refused);
    add_refused(suite, label("BITS-2", "There are no bytes.", "no-bytes-%s", code),
                decode(code, 1, ""));
    add_refused(suite, label("IDX-3", "The count is 0.", "no-segments-%s", code),
                decode(code, 0, "f8"));
}

/* An index that ends 0 to 7 bits before a byte does, with each padding bit in turn. */
static void add_paddings(json_t *suite)
{
    for (int count = 1; count <= 8; count++) {
        const unsigned byte = 0xFF00U >> count & 0xFF;

        add_round_trip(suite,
                       label("IDX-4", "Each length of padding.", "padding-of-%d-bits", 8 - count),
                       with_value(index_of("gamma", ""), "sizes", repeated(1, (size_t)count)));
        if (count < 8) {
            add_refused(suite,
                        label("IDX-4", "One of 7 padding bits is 1.", "padding-bit-%d", count),
                        with(decode("gamma", 1, ""), "{'hex':'%02x'}", 0x80 | 0x80 >> count));
            add_refused(suite,
                        label("IDX-4", "The bit after the code is 1.", "one-after-%d-bits", count),
                        with(decode("gamma", count, ""), "{'hex':'%02x'}", byte | 0x80U >> count));
        }
    }
    add_twisted(suite,
                label("IDX-4", "No padding, and the next byte is FF.", "whole-bytes-trailing"),
                VALID, index_of("gamma", "1,1,1,1,1,1,1,1"), (struct twist){.tail = "ff"});
}

static void add_long_gamma_codes(json_t *suite)
{
    add_refused(suite, label("IDX-2 BITS-5", "A size is 1 modulo 2^64.", "size-wraps-64-gamma"),
                decode("gamma", 1, "0000000000000000800000000000000080"));
    add_refused(suite, label("IDX-2 BITS-5", "A count of 256 zeros wraps to 0.", "256-zeros-gamma"),
                with(decode("gamma", 1, ""), "{'hex':'%064d80%064d'}", 0, 0));
    add_refused(suite, label("BITS-2 BITS-5", "The bytes end among the zeros.", "only-zeros-gamma"),
                decode("gamma", 1, "0000"));
}

void add_index_cases(json_t *suite)
{
    for (const char *const *code = INDEX_NAMES; *code != NULL; code++)
        add_code(suite, *code);
    add_paddings(suite);
    add_long_gamma_codes(suite);
    add_random(suite, "index.encode", 40, 20, OF_CODE);
    add_faults(suite, index_of("rtc", "5,9,7"));
}
