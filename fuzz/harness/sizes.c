/* The allowance of an input, and the sizes that it buys. fuzz/driver/fields.py
 * writes the same tickets. */
#include "fuzz.h"

/* Its inverse, modulo 2^32, undoes it. */
#define MIXER UINT32_C(0x9E3779B1)
#define UNMIXER UINT32_C(0x0E8B2F51)
#define IDLE_ZEROS 2
#define LARGEST_CONSOLATION 15

struct account account;

static uint32_t hash_of(const uint8_t *input, size_t size)
{
    return model_crc(0, (struct bytes){input + TICKET_SIZE, size - TICKET_SIZE});
}

/* The level is the count of zeros with which the draw begins, less a few. */
struct bytes admit(struct bytes input)
{
    uint32_t ticket = 0;
    unsigned level = 0;

    account = (struct account){.allowance = BASE_ALLOWANCE};
    if (input.size < TICKET_SIZE)
        return (struct bytes){input.data, 0};
    for (unsigned j = 0; j < TICKET_SIZE; j++)
        ticket |= (uint32_t)input.data[j] << 8 * j;

    const uint32_t draw = (ticket ^ hash_of(input.data, input.size)) * MIXER;

    while (level < LUCKIEST_LEVEL && draw >> (31 - IDLE_ZEROS - level) == 0)
        level++;
    account.allowance <<= draw == 0 ? TOP_LEVEL : level;
    return (struct bytes){input.data + TICKET_SIZE, input.size - TICKET_SIZE};
}

void write_ticket(uint8_t *input, size_t size, unsigned level)
{
    if (size < TICKET_SIZE)
        return;

    const uint32_t draw = level > LUCKIEST_LEVEL ? 0 : UINT32_MAX >> (IDLE_ZEROS + level);
    const uint32_t ticket = draw * UNMIXER ^ hash_of(input, size);

    for (unsigned j = 0; j < TICKET_SIZE; j++)
        input[j] = (uint8_t)(ticket >> 8 * j);
}

bool afford(uint64_t units)
{
    if (units > account.allowance - account.spent)
        return false;
    account.spent += units;
    return true;
}

void note_size(enum dimension dimension, uint64_t size)
{
    if (size > account.reached[dimension])
        account.reached[dimension] = size;
}

/* A number above `most` stands for it, so that a limit is met exactly, and often. */
size_t take_size(struct bytes *in, enum dimension dimension, size_t most, uint64_t price)
{
    const uint64_t number = take_number(in);
    const uint64_t affordable = (account.allowance - account.spent) / price;
    uint64_t size = number < most ? number : most;

    if (size > account.asked[dimension])
        account.asked[dimension] = size;
    if (size > affordable)
        size %= 1 + (affordable < LARGEST_CONSOLATION ? affordable : LARGEST_CONSOLATION);
    account.spent += size * price;
    note_size(dimension, size);
    return (size_t)size;
}
