#include "operations.h"

#include <string.h>

#include "ops.h"

#define BOTH (ENCODER | DECODER)

/* clang-format off */
const struct operation OPERATIONS[] = {
    {"bounded.encode", op_bounded_encode, ENCODER, "n u", "",
     "bits", "bits", "BITS-3", NULL},
    {"bounded.decode", op_bounded_decode, DECODER, "bits u", "",
     "n used", "n", "BITS-3", "bounded.encode"},
    {"rtc.encode", op_rtc_encode, ENCODER, "sizes bound", "",
     "bits", "bits", "RTC-2", NULL},
    {"rtc.decode", op_rtc_decode, DECODER, "bits count bound", "",
     "sizes used", "sizes", "RTC-3", "rtc.encode"},
    {"index.encode", op_index_encode, ENCODER, "index sizes", "",
     "hex", "hex", "IDX-3", NULL},
    {"index.decode", op_index_decode, DECODER, "index count hex", "",
     "sizes used", "sizes", "IDX-3", "index.encode"},
    {"terminate", op_terminate, ENCODER, "low range", "",
     "renormalized U V", "U", "TERM-2", NULL},
    {"join", op_join, ENCODER, "layout forward backward", "",
     "hex shared", "hex", "TERM-6", NULL},
    {"frame.encode", op_frame_encode, ENCODER, "layout index split streams tables passes", "",
     "hex", "hex", "FRAME-4", NULL},
    {"frame.decode", op_frame_decode, DECODER, "layout index split streams tables passes hex", "",
     "symbols used", "symbols", "FRAME-4", "frame.encode"},
    {"mixed.terminate", op_mixed_terminate, ENCODER, "low range", "",
     "s T", "T", "MIX-1", NULL},
    {"mixed.join", op_mixed_join, ENCODER, "forward raw", "",
     "hex", "hex", "MIX-3", NULL},
    {"mixed.encode", op_mixed_encode, ENCODER, "tables symbols indexes raw", "",
     "hex", "hex", "MIX-3", NULL},
    {"mixed.decode", op_mixed_decode, DECODER, "tables indexes count hex", "",
     "symbols raw", "symbols", "MIX-3", "mixed.encode"},
    {"gaussian.table", op_gaussian_table, BOTH, "table", "",
     "offset cdf", "cdf", "GAUSS-3", NULL},
    {"gaussian.indexes", op_gaussian_indexes, BOTH, "scales", "",
     "indexes", "indexes", "GAUSS-2", NULL},
    {"file.encode", op_file_encode, ENCODER,
     "layout index split type shape sequence streams symbols", "tables indexes",
     "hex", "hex", "FILE-7", NULL},
    {"file.decode", op_file_decode, DECODER, "hex", "indexes",
     "type shape symbols", "symbols", "FILE-7", "file.encode"},
    {"pack", op_pack, PACKING, "layout index states", "",
     "hex", "hex", "OWN-4", NULL},
    {"unpack", op_unpack, PACKING, "layout index streams padding hex", "",
     "hex sizes used", "hex", "OWN-5", NULL},
    {"own.encode", op_own_encode, OWN_CODER, "bits p", "",
     "hex", "hex", "OWN-6", NULL},
    {"own.decode", op_own_decode, OWN_CODER, "hex p", "",
     "bits", "bits", "OWN-6", NULL},
    {"own.pack", op_own_pack, OWN_CODER, "layout index messages", "",
     "hex", "hex", "OWN-7", NULL},
    {"own.unpack", op_own_unpack, OWN_CODER, "layout index hex messages", "",
     "bits", "bits", "OWN-9", NULL},
    {"", NULL, 0, "", "", "", "", "PROTO-4", NULL},
};
/* clang-format on */

const size_t OPERATION_COUNT = sizeof OPERATIONS / sizeof *OPERATIONS - 1;

const struct operation *find_operation(const char *name)
{
    size_t i = 0;

    while (i < OPERATION_COUNT && strcmp(OPERATIONS[i].name, name) != 0)
        i++;
    return &OPERATIONS[i];
}

bool is_operation(const char *name)
{
    return find_operation(name) != &OPERATIONS[OPERATION_COUNT];
}

bool is_decoding(const char *name)
{
    return find_operation(name)->undoes != NULL;
}

const struct operation *decoder_of(const char *name)
{
    for (size_t i = 0; i < OPERATION_COUNT; i++) {
        if (OPERATIONS[i].undoes != NULL && strcmp(OPERATIONS[i].undoes, name) == 0)
            return &OPERATIONS[i];
    }
    return NULL;
}
