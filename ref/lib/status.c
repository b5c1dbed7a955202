/* What each status is called, means and breaks. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "internal.h"

struct meaning {
    bdp_status status;
    const char *name, *clause, *text;
};

#define ERR(name) BDP_ERR_##name, "BDP_ERR_" #name

static const struct meaning MEANINGS[] = {
    {BDP_OK, "BDP_OK", NULL, "no error"},
    {ERR(ARGUMENT), NULL, "an argument is wrong, or the call is out of order"},
    {ERR(MEMORY), NULL, "out of memory"},
    {ERR(CAPACITY), NULL, "the output buffer is too small"},
    {ERR(ENGINE), NULL, "this build or processor cannot run that engine"},
    {ERR(OUTPUT_CAP), NULL, "the file holds more symbols than the output cap allows"},
    {ERR(SYMBOL_TYPE), NULL, "a decoded symbol does not fit int16"},
    {ERR(BITS_END), "BITS-2", "the bits end inside a code"},
    {ERR(BOUND), "BITS-4", "a bounded integer is not in 0..u-1"},
    {ERR(RTC_COUNT), "RTC-7", "the count of sizes is not in 1..65,536"},
    {ERR(RTC_BOUND), "RTC-7", "the bound is below 1, or a size is not below it"},
    {ERR(RTC_PADDING), "RTC-6", "a padding leaf is not b_min"},
    {ERR(INDEX_CODE), "IDX-3", "unknown index code"},
    {ERR(INDEX_COUNT), "IDX-3", "the count of segments is not in 1..65,536"},
    {ERR(SIZE_ZERO), "IDX-1", "a segment has no bytes"},
    {ERR(SIZE_SUM), "IDX-2", "the segment sizes add up to 2^31 or more"},
    {ERR(INDEX_PADDING), "IDX-4", "a padding bit of the index is 1"},
    {ERR(TABLE_LENGTH), "TAB-1", "a cdf must have 3 to 65,537 entries"},
    {ERR(TABLE_START), "TAB-2", "a cdf does not start at 0"},
    {ERR(TABLE_ORDER), "TAB-2", "a cdf decreases"},
    {ERR(TABLE_END), "TAB-2", "a cdf does not end at 65536"},
    {ERR(TABLE_OFFSET), "TAB-3", "a table's values do not fit int32"},
    {ERR(TABLE_INDEX), "TAB-5", "a table index names no table"},
    {ERR(STREAM_START), "AC-6", "a stream starts with four bytes of FF"},
    {ERR(NO_ESCAPE), "AC-8", "a value has no slot, and the table's escape is empty"},
    {ERR(ESCAPE_RANGE), "AC-9", "an escaped value does not fit int32"},
    {ERR(ESCAPE_NEEDLESS), "AC-10", "an escaped value has a slot of its own"},
    {ERR(STATE), "TERM-1", "the coder's range is below 2^24"},
    {ERR(STATE_CARRY), "TERM-8", "a carry could run off the start of the stream"},
    {ERR(JOIN_LAYOUT), "TERM-8", "only the layouts fb and fr join two streams"},
    {ERR(STATE_BITS), "OWN-1", "the coder's interval has more than 64 bits"},
    {ERR(STATE_RANGE), "OWN-1", "the coder's range is not in 1..2^bits"},
    {ERR(STATE_LOW), "OWN-1", "the coder's low is not in 0..2^(bits+1)-1, with its carry"},
    {ERR(MIXED_TERMINATOR), "MIX-4", "the terminating bits lie outside the final interval"},
    {ERR(MIXED_SIZE), "MIX-5", "the mixed segment's size does not match its contents"},
    {ERR(STREAM_COUNT), "FRAME-1", "the count of streams is not in 1..65,536"},
    {ERR(LAYOUT), "FRAME-1", "unknown layout"},
    {ERR(SPLIT), "FRAME-1", "unknown split"},
    {ERR(FRAME_TRUNCATED), "FRAME-4", "the frame ends before its last segment does"},
    {ERR(TERMINATOR), "FRAME-6", "a stream's terminator T is outside U..V"},
    {ERR(SEGMENT_SIZE), "FRAME-7", "a segment's size does not match its streams' lengths"},
    {ERR(SCALE_NAN), "GAUSS-2", "a scale is NaN"},
    {ERR(FILE_MAGIC), "FILE-1", "not a .bdp file"},
    {ERR(FILE_VERSION), "FILE-1", "unknown format version: the file is newer, or damaged"},
    {ERR(FILE_NUMBER), "FILE-2", "the file is damaged: a number is malformed"},
    {ERR(FILE_FLAGS), "FILE-4", "unknown header flag"},
    {ERR(FILE_TYPE), "FILE-4", "unknown element type"},
    {ERR(FILE_SHAPE), "FILE-5", "the shape has too many axes or elements, or no axis of frames"},
    {ERR(FILE_TRUNCATED), "FILE-10", "the file is cut short or damaged"},
    {ERR(FILE_TRAILING), "FILE-10", "the file is damaged: it holds bytes that belong to nothing"},
    {ERR(FILE_CHECKSUM), "FILE-3", "the file is damaged: a checksum does not match"},
    {ERR(FILE_FRAME_SIZE), "FILE-7", "a frame does not fill its block"},
    {ERR(FILE_VALUE), "FILE-9", "a symbol does not fit the file's element type"},
    {ERR(SIDE_MISSING), "FILE-8", "the file needs side information (scales or table indexes)"},
    {ERR(SIDE_UNUSED), "FILE-8", "the side information differs: the file is coded without any"},
    {ERR(SIDE_DIFFERS), "FILE-8", "the side information differs from the encoder's"},
    {ERR(TABLE_COUNT), "LIM-2", "more than 2^24 tables"},
    {ERR(PASS_LENGTH), "LIM-1", "more than 2^40 symbols in a pass"},
    {ERR(PROBABILITY_NEGATIVE), NULL, "a probability is negative"},
    {ERR(PROBABILITY_NOT_FINITE), NULL, "a probability is NaN or infinite"},
    {ERR(PROBABILITY_ALL_ZERO), NULL, "all probabilities are zero"},
};

static struct meaning meaning_of(bdp_status status)
{
    for (size_t i = 0; i < sizeof MEANINGS / sizeof *MEANINGS; i++) {
        if (MEANINGS[i].status == status)
            return MEANINGS[i];
    }
    return (struct meaning){status, "BDP_UNKNOWN", NULL, "unknown status"};
}

const char *bdp_version(void)
{
    return BDP_VERSION;
}

const char *bdp_status_name(bdp_status status)
{
    return meaning_of(status).name;
}

const char *bdp_status_text(bdp_status status)
{
    return meaning_of(status).text;
}

const char *bdp_status_clause(bdp_status status)
{
    return meaning_of(status).clause;
}

char *bdp_error_format(const bdp_error *error, char *text, size_t size)
{
    const struct meaning meaning = meaning_of(error->status);
    const char *const labels[] = {"frame", "stream", "table", "position", "byte"};
    const int64_t places[] = {error->frame, error->stream, error->table, error->position,
                              error->offset};
    const char *separator = " at";

    if (size == 0)
        return text;
    if (meaning.clause != NULL)
        (void)snprintf(text, size, "%s [%s]", meaning.text, meaning.clause);
    else
        (void)snprintf(text, size, "%s", meaning.text);

    for (size_t i = 0; i < sizeof places / sizeof *places; i++) {
        const size_t used = strlen(text);

        if (places[i] >= 0) {
            (void)snprintf(text + used, size - used, "%s %s %" PRId64, separator, labels[i],
                           places[i]);
            separator = ",";
        }
    }
    return text;
}

bdp_status bdp_report(bdp_error *error, bdp_status status, bdp_error where)
{
    if (error != NULL) {
        *error = status == BDP_OK ? bdp_no_error() : where;
        error->status = status;
    }
    return status;
}
