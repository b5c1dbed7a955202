/* A set of tables, each checked once as it comes in. */
#include <stdlib.h>
#include <string.h>

#include "internal.h"

bdp_status bdp_tables_new(bdp_tables **tables)
{
    if (tables == NULL)
        return BDP_ERR_ARGUMENT;
    *tables = calloc(1, sizeof **tables);
    return *tables != NULL ? BDP_OK : BDP_ERR_MEMORY;
}

/* [LIM-2] */
static bdp_status make_room(bdp_tables *tables)
{
    if (tables->count == MAX_TABLES)
        return BDP_ERR_TABLE_COUNT;
    if (tables->count < tables->capacity)
        return BDP_OK;

    const size_t capacity = tables->capacity > 0 ? 2 * tables->capacity : 4;
    struct table *rows = realloc(tables->rows, capacity * sizeof *rows);

    if (rows == NULL)
        return BDP_ERR_MEMORY;
    tables->rows = rows;
    tables->capacity = capacity;
    return BDP_OK;
}

bdp_status bdp_tables_add(bdp_tables *tables, int32_t offset, const uint32_t *cdf, size_t length,
                          bdp_error *error)
{
    struct table table = {offset, length, cdf};
    bdp_error where = bdp_no_error();

    if (tables == NULL || (cdf == NULL && length > 0))
        return bdp_report(error, BDP_ERR_ARGUMENT, where);
    where.table = (int64_t)tables->count;

    bdp_status status = bdp_check_table(&table, &where);

    if (status == BDP_OK)
        status = make_room(tables);
    if (status != BDP_OK)
        return bdp_report(error, status, where);

    // NOLINTNEXTLINE(clang-analyzer-optin.portability.UnixAPI): a checked length is not 0
    uint32_t *copy = malloc(length * sizeof *copy);

    if (copy == NULL || !bdp_guide_add(&tables->guide, &table)) {
        free(copy);
        return bdp_report(error, BDP_ERR_MEMORY, where);
    }
    table.cdf = memcpy(copy, cdf, length * sizeof *copy);
    tables->rows[tables->count++] = table;
    return bdp_report(error, BDP_OK, where);
}

size_t bdp_tables_count(const bdp_tables *tables)
{
    return tables != NULL ? tables->count : 0;
}

bdp_status bdp_tables_get(const bdp_tables *tables, size_t index, int32_t *offset,
                          const uint32_t **cdf, size_t *length)
{
    if (tables == NULL || offset == NULL || cdf == NULL || length == NULL)
        return BDP_ERR_ARGUMENT;
    if (index >= tables->count)
        return BDP_ERR_TABLE_INDEX;
    *offset = tables->rows[index].offset;
    *cdf = tables->rows[index].cdf;
    *length = tables->rows[index].length;
    return BDP_OK;
}

void bdp_tables_free(bdp_tables *tables)
{
    if (tables == NULL)
        return;
    for (size_t i = 0; i < tables->count; i++)
        free((void *)tables->rows[i].cdf);
    free(tables->rows);
    bdp_guide_free(&tables->guide);
    free(tables);
}
