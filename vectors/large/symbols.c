/* A recipe's symbols: drawn, or steered so that their streams take a chosen course. */
#include <stdlib.h>

#include "make.h"

#define PLANE 510 /* symbols that share a level, as a channel of a latent does */

const char *const MANNERS[] = {"flat", "mass", "calm", "escapes", NULL};

/* How a run of FF ends: with a carry through it, without, or with the terminator. */
enum outlet { CARRY, CLEAR, OPEN };

const char *const OUTLETS[] = {"carry", "clear", "open", NULL};

/* What a recipe says of its symbols. */
struct course {
    enum manner manner;
    int64_t rate; /* the highest table of a latent, or -1 for any table anywhere */
    int64_t only; /* the one stream that is not calm, or -1 */
    uint64_t from, idle, run;
    enum outlet outlet;
};

/* One stream, as far as it has come. Its encoder runs only where something is steered. */
struct lane {
    struct encoder e;
    uint64_t row;
    uint64_t gap;   /* from low up to the point that a run's intervals hold, or 0 */
    size_t run_end; /* the size of the body at which the run may end, or 0 before it starts */
};

static int32_t value_in(const struct content *content, const struct table *table, size_t s)
{
    if (s + 2 < table->length)
        return table->offset + (int32_t)s;

    const int64_t magnitude = draw_magnitude(content->random, content->bits);

    return (int32_t)(one_in(content->random, 2) ? magnitude : -1 - magnitude);
}

int32_t draw_symbol(const struct content *content, enum manner manner, uint32_t t)
{
    const size_t row = t % MOST_DISTINCT;
    const struct table *table = &content->model->rows[row];
    const size_t slots = table->length - 1;
    const size_t best = content->model->likeliest[row];
    const uint64_t chance = manner != CALM ? random_next(content->random) >> 32 : 0;
    uint32_t c = (uint32_t)(chance >> 16);

    if (manner == ESCAPES && table->cdf[slots - 1] < CDF_TOTAL) {
        const int32_t magnitude = (int32_t)((chance / 2 | 1U << 30) >> (31 - content->bits));

        return chance % 2 != 0 ? magnitude : -1 - magnitude;
    }
    if (manner == CALM || manner == FLAT)
        c = table->cdf[manner == CALM ? best : chance * slots >> 32];
    if (c >= table->cdf[best] && c < table->cdf[best + 1])
        return value_in(content, table, best);
    return value_in(content, table, slot_at(table, c < CDF_TOTAL ? c : CDF_TOTAL - 1));
}

/* A latent has dead planes and lively ones. Otherwise the last tables get more than their share. */
static uint32_t draw_index(const struct content *content, const struct course *course, size_t i)
{
    const uint64_t count = content->model->count;
    const uint64_t chance = random_next(content->random);

    if (course->rate < 0) {
        const uint64_t among = chance % 4 == 0 && count > 4 ? 4 : count;

        return (uint32_t)(count - 1 - ((chance >> 32) * among >> 32));
    }

    const int64_t share = (int64_t)(random_next(&(struct random){i / PLANE}) % 256);
    const int64_t level = (course->rate + 12) * share * share / 65536 - 12 + (int64_t)(chance % 8);

    return (uint32_t)(level < 0 ? 0 : level > course->rate ? course->rate : level);
}

static uint64_t cut(const struct lane *lane, uint32_t c)
{
    return (uint64_t)lane->e.range * c / CDF_TOTAL;
}

/* The slot of a value that keeps the run going, or that ends it as asked; else the escape. */
static size_t steered_slot(const struct course *course, const struct lane *lane,
                           const struct table *table, bool *ends)
{
    const size_t escape = table->length - 2;
    const size_t s = slot_at(table, (uint32_t)((lane->gap * CDF_TOTAL - 1) / lane->e.range));

    *ends = lane->e.body.size >= lane->run_end && course->outlet != OPEN &&
            (course->outlet == CLEAR ? table->cdf[s] > 0 : table->cdf[s + 1] < table->cdf[escape]);
    if (*ends)
        return slot_at(table, course->outlet == CLEAR ? table->cdf[s] - 1 : table->cdf[s + 1]);
    return cut(lane, table->cdf[s + 1]) > lane->gap ? s : escape;
}

/* While every interval holds one multiple of 2^24, the body grows by FF alone. Changes symbol i
 * and its table to see to that. */
static void steer(const struct content *content, const struct course *course, struct lane *lane,
                  size_t i)
{
    const struct model *model = content->model;

    if (lane->run_end == 0 && STEP - lane->e.low % STEP < lane->e.range) {
        lane->gap = STEP - lane->e.low % STEP;
        lane->run_end = lane->e.body.size + (size_t)course->run + 2;
    }
    for (size_t tried = 0; lane->gap > 0 && tried < model->distinct; tried++) {
        const uint32_t t = (uint32_t)((content->indexes[i] + tried) % model->distinct);
        const struct table *table = &model->rows[t];
        bool ends = false;
        const size_t s = steered_slot(course, lane, table, &ends);

        if (s + 2 < table->length) {
            content->indexes[i] = t;
            content->symbols[i] = table->offset + (int32_t)s;
            lane->gap = ends ? 0 : lane->gap - cut(lane, table->cdf[s]);
            return;
        }
    }
    lane->gap = 0;
}

static void follow(const struct content *content, struct lane *lane, size_t i)
{
    const struct table *table = &content->model->rows[content->indexes[i] % MOST_DISTINCT];
    const size_t before = lane->e.body.size;

    must(bdp_put_value(&lane->e, table, content->symbols[i]));
    for (size_t j = before; j < lane->e.body.size; j++)
        lane->gap *= 256;
}

/* Whether stream k is to add no bytes now. */
static bool is_calm(const struct content *content, const struct course *course,
                    const struct lane *lanes, size_t k)
{
    if (content->bytes > 0) {
        const size_t own = content->twist->stream;
        const bool paired = bdp_opens_pair(&content->p, own & ~(size_t)1);
        const size_t size = lanes[own].e.body.size + (paired ? lanes[own ^ 1].e.body.size : 0);

        if (size + ENDING_ROOM >= content->bytes || (k != own && !(paired && k == (own ^ 1))))
            return true;
    }
    return course->manner == CALM || (course->only >= 0 && k != (size_t)course->only) ||
           lanes[k].row - course->from < course->idle;
}

/* A few lowest or highest slots in a row put the decoder's code on the very edge of the slot
 * before them. Returns the place in the cdf, or -1 for most symbols. */
static int64_t edge_for(const struct content *content, const struct lane *lane, size_t k)
{
    const uint64_t turn = (lane->row / 8 + k) % 16;

    if (content->twist != NULL && content->twist->all_ff && k == content->twist->stream)
        return lane->row < 3 ? CDF_TOTAL - 1 : -1;
    return lane->row % 8 < 2 || turn % 8 != 7 ? -1 : turn == 7 ? 0 : CDF_TOTAL - 1;
}

static void draw_in_lane(const struct content *content, const struct course *course,
                         struct lane *lanes, size_t k, size_t i)
{
    struct lane *lane = &lanes[k];
    const bool calm = is_calm(content, course, lanes, k);
    const int64_t edge = !calm && course->manner == FLAT ? edge_for(content, lane, k) : -1;
    const bool first = calm || (edge > 0 && lane->row < 3);
    const uint32_t t = first ? 0 : draw_index(content, course, i);
    const struct table *table = &content->model->rows[t % MOST_DISTINCT];

    content->indexes[i] = t;
    content->symbols[i] = edge >= 0 ? value_in(content, table, slot_at(table, (uint32_t)edge))
                                    : draw_symbol(content, calm ? CALM : course->manner, t);
    if (course->run > 0 && !calm && lane->row >= course->from)
        steer(content, course, lane, i);
    if (course->run > 0 || content->bytes > 0)
        follow(content, lane, i);
    lane->row++;
}

static struct course course_of(const struct content *content, const json_t *recipe)
{
    const int64_t tables = (int64_t)content->model->count;

    return (struct course){.manner = (enum manner)named_setting(recipe, "draw", MANNERS),
                           .rate = setting(recipe, "rate", -1, 0, tables - 1),
                           .only = setting(recipe, "only", -1, 0, MAX_COUNT),
                           .from = (uint64_t)setting(recipe, "from", 0, 0, MOST_ITEMS),
                           .idle = (uint64_t)setting(recipe, "idle", 0, 0, MOST_ITEMS),
                           .run = (uint64_t)setting(recipe, "run", 0, 0, MOST_ITEMS),
                           .outlet = (enum outlet)named_setting(recipe, "end", OUTLETS)};
}

void draw_content(const struct content *content, const json_t *recipe)
{
    const struct course course = course_of(content, recipe);
    const bool alike =
        course.manner != FLAT && course.only < 0 && course.idle + course.run + content->bytes == 0;
    struct lane *lanes = allocate(content->p.N_s, sizeof *lanes);
    size_t i = 0;

    for (size_t k = 0; k < content->p.N_s; k++)
        bdp_start_encoder(&lanes[k].e);
    for (size_t pass = 0; pass < content->pass_count; pass++) {
        const size_t n = content->lengths[pass];

        for (size_t j = 0; j < n; j++, i++) {
            if (alike) {
                content->indexes[i] = course.manner == CALM ? 0 : draw_index(content, &course, i);
                content->symbols[i] = draw_symbol(content, course.manner, content->indexes[i]);
            } else {
                draw_in_lane(content, &course, lanes, bdp_stream_of(&content->p, j, n), i);
            }
        }
    }
    for (size_t k = 0; k < content->p.N_s; k++)
        free(lanes[k].e.body.data);
    free(lanes);
}
