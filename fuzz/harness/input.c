/* Reads a fuzzer's bytes as fields. */
#include <string.h>

#include "fuzz.h"

#define FIRST_PREFIX 0xF8

static uint8_t take_byte(struct bytes *in)
{
    if (in->size == 0)
        return 0;
    in->size--;
    return *in->data++;
}

uint64_t take_number(struct bytes *in)
{
    const unsigned first = take_byte(in);
    uint64_t n = 0;

    if (first < FIRST_PREFIX)
        return first;
    for (unsigned j = 0; j <= first - FIRST_PREFIX; j++)
        n |= (uint64_t)take_byte(in) << 8 * j;
    return n;
}

uint64_t take_below(struct bytes *in, uint64_t bound)
{
    return take_number(in) % bound;
}

bool take_flag(struct bytes *in)
{
    return take_below(in, 2) == 1;
}

int32_t take_signed(struct bytes *in)
{
    const int64_t z = (uint32_t)take_number(in);

    return (int32_t)(z % 2 == 0 ? z / 2 : -(z + 1) / 2);
}

struct bytes take_bytes(struct bytes *in)
{
    const uint64_t wanted = take_number(in);
    const struct bytes taken = {in->data, wanted < in->size ? (size_t)wanted : in->size};

    if (taken.size > 0)
        *in = (struct bytes){in->data + taken.size, in->size - taken.size};
    return taken;
}

size_t put_edge(uint8_t *fields, size_t size, size_t spare, struct random *random)
{
    static const uint8_t powers[] = {7, 8, 9, 12, 15, 16, 16, 17, 20, 24, 31, 32, 32, 33, 63};
    const unsigned power = powers[random_below(random, COUNT_OF(powers))];
    const uint64_t n = (UINT64_C(1) << power) + random_below(random, 8) - 5;
    const size_t length = 2 + power / 8;
    const size_t aim = (size_t)random_below(random, size);
    struct bytes rest = {fields, size};
    size_t at = 0;

    while (size - rest.size <= aim) {
        at = size - rest.size;
        (void)take_number(&rest);
    }
    if (length > spare)
        return size;
    memmove(fields + at + length, rest.data, rest.size);
    fields[at] = (uint8_t)(FIRST_PREFIX + length - 2);
    for (size_t j = 1; j < length; j++)
        fields[at + j] = (uint8_t)(n >> 8 * (j - 1));
    return at + length + rest.size;
}

enum edit { FLIP, STEP_UP, FILL, REMOVE, INSERT, CUT, EDITS };

/* Odd places count from the end, so that both ends of a long victim are near. */
static void take_edit(struct bytes *in, struct buffer *victim)
{
    const enum edit edit = (enum edit)take_below(in, EDITS);
    const uint64_t place = take_below(in, 2 * (uint64_t)victim->size);
    const size_t at = (size_t)(place % 2 == 0 ? place / 2 : victim->size - 1 - place / 2);
    const size_t after = victim->size - at - 1;
    const uint8_t byte = take_byte(in);

    switch (edit) {
    case FLIP:
        victim->data[at] ^= byte;
        break;
    case STEP_UP:
        victim->data[at] = (uint8_t)(victim->data[at] + byte);
        break;
    case FILL:
        memset(victim->data + at, byte, 1 + (size_t)take_below(in, after + 1));
        break;
    case REMOVE:
        memmove(victim->data + at, victim->data + at + 1, after);
        victim->size--;
        break;
    case INSERT:
        add_run(victim, 0, 1);
        memmove(victim->data + at + 1, victim->data + at, after + 1);
        victim->data[at] = byte;
        break;
    default:
        victim->size = at;
    }
}

void take_edits(struct bytes *in, struct buffer *victim)
{
    for (uint64_t edits = take_below(in, 8); edits > 0 && victim->size > 0; edits--)
        take_edit(in, victim);
}
