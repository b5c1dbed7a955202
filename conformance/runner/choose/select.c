/* Profiles, filters, shards and the known-failures file. */
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "conformance/runner/quote.h"
#include "suite.h"
#include "vectors/fresh/facts.h"
#include "vectors/wrap.h"

static bool is_on_side(const struct operation *operation, enum profile profile)
{
    static const unsigned SIDES[PROFILE_COUNT] = {[DECODER_ONLY] = DECODER,
                                                  [ENCODER_ONLY] = ENCODER,
                                                  [PACKING_ONLY] = PACKING,
                                                  [OWN_CODER_ONLY] = OWN_CODER};

    if (profile == PAPER_ONLY)
        return is_papers_operation(operation->name);
    if (profile == FULL)
        return (operation->sides & (PACKING | OWN_CODER)) == 0;
    return profile == NO_PROFILE || (operation->sides & SIDES[profile]) != 0;
}

bool is_unasked(const char *op, const struct options *options)
{
    return options->profile == NO_PROFILE && !is_on_side(find_operation(op), FULL);
}

bool in_profile(const struct trial *trial, enum profile profile)
{
    if (profile == PAPER_ONLY)
        return json_is_true(json_object_get(trial->vector, "paper"));
    return is_on_side(find_operation(trial->op), profile);
}

static bool matches(const char *pattern, const char *name)
{
    return strcmp(pattern, name) == 0 || fnmatch(pattern, name, 0) == 0;
}

bool is_wanted(const struct operation *operation, const struct options *options)
{
    bool named = options->ops.count == 0;

    for (size_t i = 0; i < options->ops.count; i++)
        named = named || matches(options->ops.at[i], operation->name);
    return named && is_on_side(operation, options->profile) &&
           (!options->decoder || is_wrapped(operation->name));
}

static bool has_id(const struct trial *trial, const char *pattern)
{
    return matches(pattern, trial->id);
}

static bool has_op(const struct trial *trial, const char *pattern)
{
    return matches(pattern, trial->op);
}

/* "RTC" stands for all of its chapter, but "AC-1" not for AC-10. */
static bool has_clause(const struct trial *trial, const char *word)
{
    const size_t length = strlen(word);

    for (size_t i = 0; i < json_array_size(trial->clauses); i++) {
        const char *clause = word_at(trial->clauses, i);

        if (matches(word, clause) || (strncasecmp(clause, word, length) == 0 &&
                                      (clause[length] == '\0' || clause[length] == '-')))
            return true;
    }
    return false;
}

/* Keeps the trials that meet any of the words. A word that none meets is a typing
 * slip, which must not pass for a clean run. */
static void filter(struct suite *suite, const char *flag, struct words words,
                   bool (*meets)(const struct trial *, const char *))
{
    bool *met = allocate(suite->count, sizeof *met);

    for (size_t w = 0; w < words.count; w++) {
        size_t found = 0;

        for (size_t i = 0; i < suite->count; i++) {
            if (meets(&suite->trials[i], words.at[w])) {
                met[i] = true;
                found++;
            }
        }
        if (found == 0)
            fail("%s '%s' matches no vector; --list shows them", flag, words.at[w]);
    }
    for (size_t i = 0; i < suite->count && words.count > 0; i++)
        suite->trials[i].selected &= met[i];
    free(met);
}

void select_trials(struct suite *suite, const struct options *options)
{
    const struct trial *last = NULL;
    uint64_t place = 0;

    filter(suite, "--id", options->ids, has_id);
    filter(suite, "--op", options->ops, has_op);
    filter(suite, "--clause", options->clauses, has_clause);
    for (size_t i = 0; i < suite->count; i++) {
        struct trial *trial = &suite->trials[i];

        if (!trial->selected || !in_profile(trial, options->profile)) {
            trial->selected = false;
        } else if (options->quick && !is_quick(trial->vector)) {
            trial->selected = false;
            suite->left_out++;
        } else {
            place += !follows(trial, last);
            last = trial;
            trial->selected = (place - 1) % options->shards == options->shard - 1;
        }
    }
}

/* The bytes of the blank that `text` starts with, no-break spaces included; or 0. */
static size_t blank_size(const char *text)
{
    return strncmp(text, "\xC2\xA0", 2) == 0 ? 2 : *text == ' ' || *text == '\t';
}

/* Cuts the comment and the outer blanks off a line. */
static char *entry_of(char *line)
{
    size_t end = 0;

    while (blank_size(line) > 0)
        line += blank_size(line);
    for (size_t at = 0; line[at] != '\0' && (line[at] != '#' || (at > 0 && at == end));) {
        const size_t blank = blank_size(line + at);

        at += blank > 0 ? blank : 1;
        end = blank > 0 ? end : at;
    }
    line[end] = '\0';
    return line;
}

static size_t mark_known(struct suite *suite, const char *pattern)
{
    size_t found = 0;

    for (size_t i = 0; i < suite->count; i++) {
        if (has_id(&suite->trials[i], pattern)) {
            suite->trials[i].known = true;
            found++;
        }
    }
    return found;
}

void mark_known_failures(struct suite *suite, const char *path)
{
    char *text = read_text("known-failures file", path);
    char *line = text;

    for (size_t number = 1; *line != '\0'; number++) {
        char *end = line + strcspn(line, "\n");
        char *next = *end == '\n' ? end + 1 : end;

        *end = '\0';

        const char *entry = entry_of(line);

        if (*entry != '\0' && mark_known(suite, entry) == 0) {
            char *shown = printable_string(entry);

            remark("%s:%zu: '%s' is the id of no vector; give one id a line", path, number, shown);
            free(shown);
        }
        line = next;
    }
    free(text);
}
