/* [PROTO-2] The keys of requests and replies, and the form of each one's value. */
#ifndef BDP_FIELDS_H
#define BDP_FIELDS_H

#include <stdint.h>

#define PROTOCOL_MAX ((INT64_C(1) << 53) - 1)

/* The first three are one number each. */
enum form {
    FORM_INTEGER,
    FORM_FLAG,
    FORM_NAME,
    FORM_INTEGERS,
    FORM_SEVERAL, /* of integers, in as many lists as the operation has it */
    FORM_HEX,
    FORM_BITS,
    FORM_OBJECT,
    FORM_OBJECTS
};

struct field {
    const char *key;
    enum form form;
    const char *const *names; /* of a name, in the order of their numbers */
    const char *keys;         /* that each object must have, separated by spaces */
};

/* Ends with a NULL key. */
extern const struct field FIELDS[];

/* NULL for a key that the protocol lacks. */
const struct field *find_field(const char *key);

#endif
