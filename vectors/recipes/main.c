/* renew-recipes GOLDEN RECIPES PAGE, for `make golden`: writes the file of recipes, and the page
 * on how far they and the vectors in the folder GOLDEN go. It is a program of its own because it
 * makes every large vector, which bidipack-vectors need not wait for. */
#include <stdlib.h>
#include <string.h>

#include "catalog.h"
#include "protocol/json/text.h"
#include "vectors/program.h"

/* A group of stubs stands in a run by the size of its first. */
static int64_t rank_of(const json_t *group)
{
    return integer_at(json_array_get(group, 0), "size");
}

static int by_rank(const void *a, const void *b)
{
    const json_t *const *one = a;
    const json_t *const *other = b;

    if (rank_of(*one) != rank_of(*other))
        return rank_of(*one) < rank_of(*other) ? -1 : 1;
    return strcmp(text_at(json_array_get(*one, 0), "id"), text_at(json_array_get(*other, 0), "id"));
}

static json_t *all_stubs(struct quantities *largest)
{
    static void (*const SUBJECTS[])(struct catalog *) = {add_index_recipes, add_lane_recipes,
                                                         add_twin_recipes,  add_late_recipes,
                                                         add_file_recipes,  add_long_recipes};
    struct catalog catalog = {json_array(), largest};
    json_t *stubs = json_array();

    for (size_t i = 0; i < COUNT_OF(SUBJECTS); i++)
        SUBJECTS[i](&catalog);

    const size_t count = json_array_size(catalog.groups);
    json_t **groups = allocate(count, sizeof(json_t *));

    for (size_t i = 0; i < count; i++)
        groups[i] = json_array_get(catalog.groups, i);
    qsort(groups, count, sizeof(json_t *), by_rank);
    for (size_t i = 0; i < count; i++)
        json_array_extend(stubs, groups[i]);
    free(groups);
    json_decref(catalog.groups);
    return stubs;
}

int main(int argc, char **argv)
{
    struct quantities largest = {0};
    json_t *all = json_array();

    start_program((struct program){"renew-recipes", 1, NULL});
    if (argc != 4)
        fail("usage: renew-recipes GOLDEN RECIPES PAGE");
    keep_freed_memory();
    load_vectors(all, argv[1]);
    for (size_t i = 0; i < json_array_size(all); i++)
        measure_vector(&largest, json_object_get(json_array_get(all, i), "request"),
                       json_object_get(json_array_get(all, i), "reply"));

    json_t *stubs = all_stubs(&largest);

    json_array_extend(all, stubs);
    check_ids(all);
    write_layer(argv[2], "large", stubs);

    struct output page = open_output(argv[3]);

    write_quantities(page.file, &largest);
    close_output(&page, argv[3]);
    json_decref(stubs);
    json_decref(all);
    return 0;
}
