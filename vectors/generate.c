/* The golden set, and fresh sets. */
#include <fnmatch.h>
#include <stdlib.h>

#include "program.h"
#include "support/progress.h"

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

static void write_in(const char *folder, const char *name, const char *suffix, json_t *suite)
{
    char *path = path_in(folder, name, suffix);

    write_layer(path, name, suite);
    json_decref(suite);
    free(path);
}

void write_golden(const char *folder)
{
    json_t *all = json_array();

    make_folder(folder);
    for (size_t i = 0; i < COUNT_OF(LAYERS); i++) {
        json_t *suite = json_array();

        progress_show("layers", i, COUNT_OF(LAYERS));
        LAYERS[i].add_cases(suite);
        json_array_extend(all, suite);
        check_ids(all);
        write_in(folder, LAYERS[i].name, ".json", suite);
    }
    write_in(folder, "large", ".recipes", golden_stubs());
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

        if (fnmatch(plan->ops, op, 0) != 0 || OPERATIONS[i].sides == OWN_CODER ||
            (plan->kind == VALID && !is_decoding(op)))
            continue;
        if (ops != NULL)
            ops[count] = op;
        count++;
    }
    return count;
}

/* Vector i has its own draws, so a longer set begins with the shorter one. */
void write_fresh(const struct fresh_plan *plan, const char *path)
{
    const size_t op_count = planned_ops(plan, NULL);
    const char **ops = allocate(op_count, sizeof *ops);
    struct output out = open_output(path);

    if (planned_ops(plan, ops) == 0 || op_count == 0)
        fail("no operation matches %s", plan->ops);
    begin_file(out.file, "fresh");
    for (uint64_t i = 0; i < plan->count && !ferror(out.file); i++) {
        const struct label named = label("", "", "fresh-%" PRIu64 "-%" PRIu64, plan->seed, i);
        const int kind = plan->kind >= 0 ? plan->kind : (int)(i / op_count % 3);
        struct random random = random_for(named.name);
        const size_t size = plan->size > 0 ? draw_size(&random, (size_t)plan->size) : usual_size(&random);
        const struct specimen specimen = fresh_specimen(&random, ops[i % op_count], (enum kind)kind, size);

        progress_show("vectors", i, plan->count);
        add_to_file(out.file, make_vector(named.name, specimen), i == 0);
    }
    end_file(out.file);
    close_output(&out, path);
    free(ops);
}
