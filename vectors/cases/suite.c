#include "suite.h"

#include <stdarg.h>
#include <string.h>

#include "protocol/json/serve.h"
#include "vectors/fresh/facts.h"

struct label label(const char *clauses, const char *about, const char *name, ...)
{
    struct label made = {.clauses = clauses, .about = about};
    va_list arguments;

    va_start(arguments, name);
    vsnprintf(made.name, sizeof made.name, name, arguments);
    va_end(arguments);
    return made;
}

struct random random_for(const char *name)
{
    struct random random = {0};

    for (; *name != '\0'; name++)
        random.state = random_next(&random) + (unsigned char)*name;
    return random;
}

json_t *confirmed_reply(const char *name, const struct specimen *specimen)
{
    json_t *reply = ask_reference(specimen->request);
    const bool refused = json_object_get(reply, "error") != NULL;
    const bool agrees = specimen->kind == INVALID
                            ? has_word(specimen->clauses, text_at(reply, "clause"))
                            : !refused && (!specimen->reply || json_equal(reply, specimen->reply));

    if (!agrees)
        fail("%s/%s was made %s under %s, but the reference answers %.300s",
             text_at(specimen->request, "op"), name, KIND_NAMES[specimen->kind], specimen->clauses,
             json_dumps(reply, JSON_COMPACT));
    return reply;
}

static json_t *reply_to_record(const char *name, const struct specimen *specimen)
{
    json_t *reply = confirmed_reply(name, specimen);

    json_decref(specimen->reply);
    if (specimen->kind != INVALID)
        return reply;

    /* The reference's wording may change; the vectors must not. */
    json_decref(reply);
    return parse("{'error':'%.*s'}", (int)strcspn(specimen->clauses, " "), specimen->clauses);
}

json_t *make_vector(const char *name, struct specimen specimen)
{
    json_t *reply = reply_to_record(name, &specimen);
    json_t *clauses = clauses_of(&specimen, reply);

    return json_pack("{s:s++, s:s, s:o, s:b, s:s, s:o, s:o}", "id", text_at(specimen.request, "op"),
                     "/", name, "about", specimen.about, "clauses", clauses, "paper",
                     specimen.kind != INVALID && rests_on_paper(specimen.request, clauses), "kind",
                     KIND_NAMES[specimen.kind], "request", specimen.request, "reply", reply);
}

static void add(json_t *suite, const char *name, struct specimen specimen)
{
    if (json_array_append_new(suite, make_vector(name, specimen)) != 0)
        fail("out of memory");
}

void add_answered(json_t *suite, struct label label, json_t *request, json_t *reply)
{
    add(suite, label.name,
        (struct specimen){CANONICAL, label.clauses, label.about, request, reply});
}

void add_valid(json_t *suite, struct label label, json_t *request, json_t *reply)
{
    add(suite, label.name, (struct specimen){VALID, label.clauses, label.about, request, reply});
}

void add_refused(json_t *suite, struct label label, json_t *request)
{
    add(suite, label.name, (struct specimen){INVALID, label.clauses, label.about, request, NULL});
}

json_t *decoding_of(json_t *request, json_t *code)
{
    json_t *inverse = decoding_request(request, code ? code : forge(request, &(struct twist){0}));

    json_decref(request);
    return inverse;
}

void add_twisted(json_t *suite, struct label label, enum kind kind, json_t *request,
                 struct twist twist)
{
    const struct recipe recipe = {"", label.name, kind, label.clauses, label.about, twist};
    json_t *code = kind == VALID ? forge_twisted(request, &twist) : forge(request, &twist);

    add(suite, label.name, twisted_specimen(&recipe, request, code));
}

void add_round_trip(json_t *suite, struct label label, json_t *request)
{
    json_t *code = forge(request, &(struct twist){0});

    add_answered(suite, label, json_incref(request),
                 with_value(json_object(), code_key(request), code));
    add_twisted(suite, label, CANONICAL, request, (struct twist){0});
}

void add_refused_both_ways(json_t *suite, struct label label, json_t *request)
{
    add_refused(suite, label, json_incref(request));
    add_twisted(suite, label, INVALID, request, (struct twist){0});
}

void add_faults(json_t *suite, json_t *request)
{
    const char *op = text_at(request, "op");

    for (const struct fault *fault = FAULTS; fault->name != NULL; fault++) {
        if (has_word(fault->ops, op))
            add_refused(suite, label(fault->clauses, fault->about, "%s", fault->name),
                        with_fault(json_deep_copy(request), fault));
    }
    if (decoder_of(op) != NULL)
        add_faults(suite, decoding_of(json_incref(request), NULL));
    json_decref(request);
}

json_t *frame_of(const char *layout, size_t streams, json_t *tables, json_t *pass)
{
    json_t *request = parse("{'op':'frame.encode','layout':'%s','index':'gamma',"
                            "'split':'interleaved','streams':%zu}",
                            layout, streams);

    return with_value(with_value(request, "tables", tables), "passes", json_pack("[o]", pass));
}

json_t *pass_of(json_t *symbols)
{
    return json_pack("{s:o, s:o}", "symbols", symbols, "indexes",
                     repeated(0, json_array_size(symbols)));
}
