/* Making a disagreement small.
 *
 * A request is cut and simplified as plain JSON, one step at a time, and a step is kept if
 * the adapter still fails in the same way. Valid data does not survive being cut, so for a
 * decoder that fails on it, the steps are also taken on what the data decodes to. A large
 * request mostly fails for its size, so its lists are first shortened by bisection. */
#include <stdlib.h>
#include <string.h>

#include "inquire.h"
#include "support/progress.h"

#define MAX_TRIES 5000
#define MAX_BYTES ((size_t)160 << 20) /* of all the requests that are made */
#define LONG 64                       /* units, from which bisection goes first */

struct shrinker {
    struct pool *pool;
    struct trial *best;
    json_t *subject; /* what the steps change, in place */
    bool encoded;    /* the request decodes the reference's encoding of the subject */
    size_t tries, bytes, kept;
    double deadline;
};

static bool is_exhausted(const struct shrinker *s)
{
    return s->tries >= MAX_TRIES || s->bytes >= MAX_BYTES || seconds_now() > s->deadline;
}

/* The request that the subject stands for, or NULL. */
static json_t *request_of(const struct shrinker *s)
{
    if (!s->encoded)
        return clone_of(s->subject);

    json_t *encoding = ask_reference(s->subject);
    json_t *request =
        json_object_get(encoding, "error") == NULL
            ? decoding_request(s->subject,
                               clone_of(json_object_get(encoding, code_key(s->subject))))
            : NULL;

    json_decref(encoding);
    return request;
}

static bool is_refused(const struct trial *trial)
{
    return json_object_get(trial->expected, "error") != NULL;
}

/* Whether the reference treats both alike: accepted, or refused by the same clause. */
static bool is_like(const struct trial *a, const struct trial *b)
{
    return is_refused(a) == is_refused(b) &&
           (!is_refused(a) || list_has(b->clauses, word_at(a->clauses, 0)));
}

/* Tries the subject as it stands, and keeps it as the best if it fails like that. */
static bool still_fails(struct shrinker *s)
{
    json_t *request = is_exhausted(s) ? NULL : request_of(s);
    json_t *vector = request != NULL ? vector_for(request) : NULL;
    struct suite one = {0};
    bool fails = false;

    if (vector == NULL)
        return false;

    struct trial *trial = add_trial(&one, vector, NULL);

    s->bytes += text_size(s->subject);
    if (is_like(trial, s->best) && in_profile(trial, s->pool->options->profile)) {
        s->tries++;
        progress_show("shrinking", 0, 0);
        run_trials(s->pool, &one, NULL, NULL);
        fails = trial->outcome.verdict == s->best->outcome.verdict;
    }
    if (fails) {
        const struct trial former = *s->best;

        *s->best = *trial;
        *trial = former;
        s->kept++;
    }
    free_suite(&one);
    return fails;
}

/* ---- Steps on the members of an object --------------------------------- */

/* Takes over `changes`, an object of new members, and undoes them unless they are kept. */
static bool try_members(struct shrinker *s, json_t *object, json_t *changes)
{
    json_t *before = json_copy(object);

    json_object_update(object, changes);

    const bool kept = !json_equal(object, before) && still_fails(s);

    if (!kept)
        json_object_update(object, before);
    json_decref(before);
    json_decref(changes);
    return kept;
}

/* A copy of a list, or of a string whose units have `width` characters, without some. */
static json_t *without(const json_t *value, size_t first, size_t count, size_t width)
{
    const char *text = json_string_value(value);

    if (text != NULL)
        return json_sprintf("%.*s%s", (int)(first * width), text, text + (first + count) * width);

    json_t *rest = json_array();

    for (size_t i = 0; i < json_array_size(value); i++) {
        if (i < first || i >= first + count)
            json_array_append(rest, json_array_get(value, i));
    }
    return rest;
}

static size_t units_in(const json_t *object, const char *key)
{
    const struct field *field = find_field(key);
    const json_t *value = json_object_get(object, key);

    if (field == NULL || field->form == FORM_NAME)
        return 0;
    return json_array_size(value) + json_string_length(value) / digits_in(key);
}

/* Keeps the shortest start that still fails, of each long list or string in a value. The powers
 * of two go first, as they cost least and are where counters wrap. */
static void shorten(struct shrinker *s, json_t *value)
{
    static const char *const KEYS[] = {"streams", "passes", "symbols", "sizes", "scales",
                                       "body",    "raw",    "tables",  "hex",   "bits"};

    for (size_t k = 0; k < COUNT_OF(KEYS); k++) {
        const bool few = k <= 1; /* frames and passes may each be long */
        size_t enough = units_in(value, KEYS[k]);

        for (size_t too_few = 0; (few || units_in(value, KEYS[k]) > LONG) && too_few + 1 < enough &&
                                 !is_exhausted(s);) {
            const size_t guess = 8 * too_few < enough ? 4 * too_few + 1 : (too_few + enough) / 2;

            *(try_members(s, value, shortened(value, KEYS[k], guess)) ? &enough : &too_few) = guess;
        }
    }
    for (size_t i = 0; i < length_at(value, "passes") && !is_exhausted(s); i++)
        shorten(s, json_array_get(json_object_get(value, "passes"), i));
    for (void *at = json_object_iter(value); at != NULL; at = json_object_iter_next(value, at)) {
        if (json_is_object(json_object_iter_value(at)))
            shorten(s, json_object_iter_value(at));
    }
}

/* Symbols go together with their indexes, and in a file with its shape too. */
static void cut_partners(json_t *changes, const json_t *object, size_t first, size_t count)
{
    const json_t *indexes = json_object_get(object, "indexes");
    const json_int_t left = (json_int_t)json_array_size(json_object_get(changes, "symbols"));
    json_t *streams = json_array_get(json_object_get(object, "streams"), 0);

    if (indexes != NULL)
        json_object_set_new(changes, "indexes", without(indexes, first, count, 1));
    if (streams != NULL)
        json_object_update_new(changes, json_pack("{s:[I], s:b, s:[O]}", "shape", left, "sequence",
                                                  0, "streams", streams));
}

static size_t length_of(const json_t *value, size_t width)
{
    return json_array_size(value) + json_string_length(value) / width;
}

/* Takes out runs of units: all, then halves, quarters and so on. */
static void cut(struct shrinker *s, json_t *object, const char *key, size_t width)
{
    for (size_t count = length_of(json_object_get(object, key), width); count > 0; count /= 2) {
        const size_t kept = s->kept;
        size_t end = length_of(json_object_get(object, key), width);

        for (; end >= count && !is_exhausted(s); end -= count) {
            json_t *changes = json_pack(
                "{s:o}", key, without(json_object_get(object, key), end - count, count, width));

            if (strcmp(key, "symbols") == 0)
                cut_partners(changes, object, end - count, count);
            try_members(s, object, changes);
        }

        /* A long list that spares no large part is needed for its length. */
        const size_t left = length_of(json_object_get(object, key), width);

        if (s->kept == kept && left > 16 * LONG && left / count >= 4)
            return;
    }
}

/* Lowers a list's numbers all alike, for faults that need them equal or close. */
static void lower_together(struct shrinker *s, json_t *object, const char *key)
{
    for (json_int_t step = item(json_object_get(object, key), 0); step != 0 && !is_exhausted(s);
         step /= 2) {
        const json_t *list = json_object_get(object, key);
        json_t *lowered = json_array();
        bool nearer = true;

        for (size_t i = 0; i < json_array_size(list); i++) {
            nearer = nearer && item(list, i) / step >= 1;
            append(lowered, item(list, i) - step);
        }
        if (nearer)
            try_members(s, object, json_pack("{s:O}", key, lowered));
        json_decref(lowered);
    }
}

/* ---- Steps on any value ------------------------------------------------ */

/* Under `key` in an object; or without one, at place i of a list. */
static void set_integer(json_t *holder, const char *key, size_t i, json_int_t n)
{
    if (key != NULL)
        json_object_set_new(holder, key, integer_of(n));
    else
        json_array_set_new(holder, i, integer_of(n));
}

/* Toward 0: all the way, then half of it, and so on. */
static void lower(struct shrinker *s, json_t *holder, const char *key, size_t i)
{
    json_int_t value = key != NULL ? integer_at(holder, key) : item(holder, i);

    for (json_int_t step = value; step != 0 && value != 0 && !is_exhausted(s); step /= 2) {
        set_integer(holder, key, i, value - step);
        if (still_fails(s))
            value -= step;
        set_integer(holder, key, i, value);
    }
}

/* A name gives way to the plainest of its kind. */
static void simplify_string(struct shrinker *s, json_t *object, const char *key)
{
    static const char *const PLAINEST[][2] = {
        {"layout", "uni"}, {"index", "i32"}, {"split", "blocks"}, {"type", "int32"}};

    for (size_t i = 0; i < COUNT_OF(PLAINEST); i++) {
        if (strcmp(key, PLAINEST[i][0]) == 0)
            try_members(s, object, json_pack("{s:s}", key, PLAINEST[i][1]));
    }
    if (strcmp(key, "hex") == 0 || strcmp(key, "body") == 0)
        cut(s, object, key, 2);
    else if (strcmp(key, "bits") == 0 || strcmp(key, "raw") == 0)
        cut(s, object, key, 1);
}

/* Numbers are left for last, as cuts remove most of them at far less cost. */
static void simplify(struct shrinker *s, json_t *value, bool numbers)
{
    for (size_t i = 0; i < json_array_size(value) && !is_exhausted(s); i++) {
        if (numbers && json_array_size(value) <= 16 * LONG)
            lower(s, value, NULL, i);
        simplify(s, json_array_get(value, i), numbers);
    }

    for (void *member = json_object_iter(value); member != NULL;
         member = json_object_iter_next(value, member)) {
        const char *key = json_object_iter_key(member);

        if (json_is_string(json_object_iter_value(member)))
            simplify_string(s, value, key);
        else if (json_is_array(json_object_iter_value(member)))
            cut(s, value, key, 1);
        if (numbers) {
            lower_together(s, value, key);
            lower(s, value, key, 0);
        }
        simplify(s, json_object_iter_value(member), numbers);
    }
}

/* Takes over `subject`, and simplifies it until no step is kept. */
static void shrink_subject(struct shrinker *s, json_t *subject, bool encoded)
{
    s->subject = subject;
    s->encoded = encoded;
    shorten(s, subject);
    for (int numbers = 0; numbers <= 1; numbers++) {
        do {
            s->kept = 0;
            simplify(s, subject, numbers);
        } while (s->kept > 0);
    }
    json_decref(subject);
}

bool shrink(struct pool *pool, struct trial *trial, double seconds)
{
    struct trial best = trial_of(json_incref(trial->vector), NULL);
    struct shrinker s = {.pool = pool, .best = &best, .deadline = seconds_now() + seconds};
    json_t *source = is_refused(trial) ? NULL : source_of(trial);

    best.outcome.verdict = trial->outcome.verdict;
    if (source != NULL)
        shrink_subject(&s, source, true);
    shrink_subject(&s, clone_of(best.request), false);

    /* The tries share a process, whose state may have made the last of them fail. */
    const bool smaller = best.vector != trial->vector &&
                         (best.outcome.verdict == TIMEOUT || fails_alone(pool, &best));

    free_trial(smaller ? trial : &best);
    if (smaller)
        *trial = best;
    return smaller;
}
