/* Tables as JSON or .npz: any file gives well-formed tables, or a cause. */
#include <stdlib.h>

#include "fuzz/harness/arrays.h"
#include "fuzz/harness/targets.h"

void fuzz_table_file(struct bytes in)
{
    struct message name;
    const struct reading reading = take_reading(&in, &name);
    const struct buffer file = take_flag(&in) ? copy_of(in) : take_npz(&in);
    bdp_tables *tables = NULL;
    struct message message = {0};
    bdp_error where;

    if (!read_tables(fenced(bytes_of(file), BACK), &reading, &tables, &message))
        REQUIRE(tables == NULL && message.text[0] != '\0');
    else
        REQUIRE(tables != NULL && message.text[0] == '\0');

    for (size_t t = 0; tables != NULL && t < tables->count; t++)
        REQUIRE(bdp_check_table(&tables->rows[t], &where) == BDP_OK);
    bdp_tables_free(tables);
    free(file.data);
}
