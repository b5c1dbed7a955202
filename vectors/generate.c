/* The golden set, and fresh sets. */
#include <stdlib.h>

#include "program.h"
#include "support/progress.h"
#include "vectors/large.h"

#define MOST_DRAWS 1000 /* of a fresh vector, until one is within the limits */

static const struct {
    const char *name;
    void (*add_cases)(json_t *suite);
} LAYERS[] = {
    {"bounded", add_bounded_cases}, {"rtc", add_rtc_cases},
    {"index", add_index_cases},     {"table", add_table_cases},
    {"coder", add_coder_cases},     {"terminate", add_terminate_cases},
    {"join", add_join_cases},       {"mixed", add_mixed_cases},
    {"frame", add_frame_cases},     {"gaussian", add_gaussian_cases},
    {"file", add_file_cases},       {"limits", add_limit_cases},
    {"own", add_own_cases},
};

/* RECIPES_FILE as it was when the program was built. */
static const char *const RECIPE_LINES[] = {
#include "vectors/recipes.inc"
};

json_t *golden_stubs(void)
{
    json_t *stubs = json_array();

    for (size_t i = 1; i + 1 < COUNT_OF(RECIPE_LINES); i++)
        json_array_append_new(stubs,
                              needed(json_loads(RECIPE_LINES[i], JSON_DISABLE_EOF_CHECK, NULL)));
    return stubs;
}

/* Those of `suite`, which it takes over, that are within the limits. */
static void write_in(const char *folder, const char *name, const char *suffix, json_t *suite,
                     const struct limits *limits)
{
    char *path = path_in(folder, name, suffix);

    for (size_t i = json_array_size(suite); i-- > 0;) {
        if (exceeded_limit(limits, json_array_get(suite, i)) != NULL)
            json_array_remove(suite, i);
    }
    write_layer(path, name, suite);
    json_decref(suite);
    free(path);
}

json_t *stubs_at(const struct limits *limits)
{
    struct message unreached = {0};
    json_t *stubs = limit_stubs(limits, &unreached);

    if (*unreached.text != '\0')
        remark("no vector is exactly at: %s", unreached.text);
    return stubs;
}

void write_golden(const char *folder, const struct limits *limits)
{
    json_t *all = json_array();
    json_t *stubs = stubs_at(limits);

    make_folder(folder);
    for (size_t i = 0; i < COUNT_OF(LAYERS); i++) {
        json_t *suite = json_array();

        progress_show("layers", i, COUNT_OF(LAYERS));
        LAYERS[i].add_cases(suite);
        json_array_extend(all, suite);
        check_ids(all);
        write_in(folder, LAYERS[i].name, ".json", suite, limits);
    }
    write_in(folder, "large", ".recipes", golden_stubs(), limits);
    for (size_t i = 0; i < json_array_size(stubs); i++)
        json_array_set_new(stubs, i, expand_stub(json_array_get(stubs, i)));
    if (has_limits(limits))
        write_in(folder, "device", ".json", json_incref(stubs), limits);
    json_decref(stubs);
    json_decref(all);
}

void add_golden(json_t *vectors)
{
    for (size_t i = 0; i < COUNT_OF(LAYERS); i++) {
        progress_show("layers", i, COUNT_OF(LAYERS));
        LAYERS[i].add_cases(vectors);
    }
}

size_t planned_ops(const struct fresh_plan *plan, const char **ops)
{
    size_t count = 0;

    for (size_t i = 0; i < OPERATION_COUNT; i++) {
        const char *op = OPERATIONS[i].name;

        if (!matches_any(plan->ops, op) || OPERATIONS[i].sides == OWN_CODER ||
            (plan->kinds == 1U << VALID && !is_decoding(op)))
            continue;
        if (ops != NULL)
            ops[count] = op;
        count++;
    }
    return count;
}

/* NULL if no draw is within the limits. Each further one is smaller, down to a few symbols. */
static json_t *draw_vector(const struct fresh_plan *plan, const char *name, const char *op,
                           enum kind kind)
{
    struct random random = random_for(name);
    size_t size = plan->size > 0 ? draw_size(&random, (size_t)plan->size) : usual_size(&random);

    for (int draws = 0; draws < MOST_DRAWS; draws++, size -= size / 4) {
        json_t *vector = make_vector(name, fresh_specimen(&random, op, kind, size));

        if (exceeded_limit(&plan->limits, vector) == NULL)
            return vector;
        json_decref(vector);
    }
    return NULL;
}

/* Vector i has its own draws, so a longer set begins with the shorter one. */
void write_fresh(const struct fresh_plan *plan, const char *path)
{
    const size_t op_count = planned_ops(plan, NULL);
    const char **ops = allocate(op_count, sizeof *ops);
    struct output out = open_output(path);
    enum kind kinds[3];
    size_t kind_count = 0;
    uint64_t written = 0;

    for (size_t kind = 0; kind < COUNT_OF(kinds); kind++) {
        if (plan->kinds == 0 || plan->kinds >> kind & 1)
            kinds[kind_count++] = (enum kind)kind;
    }
    if (planned_ops(plan, ops) == 0 || op_count == 0 || kind_count == 0)
        fail("the options leave no operation");
    begin_file(out.file, "fresh");
    for (uint64_t i = 0; i < plan->count && !ferror(out.file); i++) {
        const struct label named = label("", "", "fresh-%" PRIu64 "-%" PRIu64, plan->seed, i);
        json_t *vector =
            draw_vector(plan, named.name, ops[i % op_count], kinds[i / op_count % kind_count]);

        progress_show("vectors", i, plan->count);
        if (vector != NULL)
            add_to_file(out.file, vector, written++ == 0);
    }
    if (written < plan->count && !ferror(out.file))
        remark("only %" PRIu64 " of the vectors could be drawn within the limits", written);
    end_file(out.file);
    close_output(&out, path);
    free(ops);
}
