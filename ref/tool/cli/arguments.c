#include "arguments.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/messages.h"
#include "support/names.h"
#include "support/number.h"

void wrong_call(const struct call *call, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    fprintf(stderr, "bidipack %s: ", call->command->name);
    vfprintf(stderr, format, arguments);
    fprintf(stderr, "\nTry 'bidipack %s --help'.\n", call->command->name);
    va_end(arguments);
    stop(EXIT_USAGE);
}

/* ---- Help -------------------------------------------------------------- */

void print_version(void)
{
    printf("bidipack %s\n", bdp_version());
}

static struct message choices_text(const struct flag *flag)
{
    struct message text = {0};

    for (const char *const *choice = flag->choices; *choice != NULL; choice++) {
        say_more(&text, "%s%s",
                 choice == flag->choices ? ""
                 : choice[1] == NULL     ? " or "
                                         : ", ",
                 *choice);
    }
    return text;
}

static void print_flag(const struct flag *flag)
{
    struct message form = {0};

    if (flag->letter != NULL)
        say(&form, "%s, ", flag->letter);
    say_more(&form, "%s %s", flag->name, flag->value != NULL ? flag->value : "");
    printf("  %-23s %s\n", form.text, flag->help);
    if (flag->choices != NULL)
        printf("  %-23s   one of %s\n", "", choices_text(flag).text);
}

static void print_help(const struct command *command)
{
    printf("Usage: bidipack %s", command->name);
    if (command->operand != NULL)
        printf(" %s", command->operand);
    printf(" %s\n\n%s\n\nOptions:\n", command->synopsis, command->description);
    for (size_t i = 0; i < MAX_FLAGS && command->flags[i] != NULL; i++)
        print_flag(command->flags[i]);
    print_flag(&(struct flag){.name = "--help", .help = "show this help", .letter = "-h"});
    print_flag(&(struct flag){.name = "--version", .help = "show the version"});
    printf("\nExample:\n  %s\n", command->example);
}

/* ---- Parsing ----------------------------------------------------------- */

static bool is_named(const char *name, const char *word, size_t length)
{
    return name != NULL && strlen(name) == length && strncmp(name, word, length) == 0;
}

/* Names are never abbreviated, so that a new flag cannot break an old script. */
static size_t find_flag(const struct call *call, const char *word, size_t length)
{
    const struct flag *const *flags = call->command->flags;
    const char *similar = NULL;

    for (size_t i = 0; i < MAX_FLAGS && flags[i] != NULL; i++) {
        if (is_named(flags[i]->name, word, length) || is_named(flags[i]->letter, word, length))
            return i;
        if (similar == NULL && length > 3 && strncmp(flags[i]->name, word, length - 1) == 0)
            similar = flags[i]->name;
    }
    if (similar != NULL)
        wrong_call(call, "unknown option '%.*s'; did you mean %s?", (int)length, word, similar);
    wrong_call(call, "unknown option '%.*s'", (int)length, word);
}

/* Sets flag i to a value that was joined to it, or else to the next word if it needs one.
 * Returns the last word used. */
static char **set_flag(struct call *call, size_t i, const char *value, char **word)
{
    const struct flag *flag = call->command->flags[i];

    if (call->values[i] != NULL)
        wrong_call(call, "%s is given twice", flag->name);
    if (flag->value == NULL && value != NULL)
        wrong_call(call, "%s takes no value", flag->name);
    if (flag->value != NULL && value == NULL && word[1] != NULL && strncmp(word[1], "--", 2) != 0)
        value = *++word;
    if (flag->value != NULL && (value == NULL || value[0] == '\0'))
        wrong_call(call, "%s needs a value: %s %s", flag->name, flag->name, flag->value);
    call->values[i] = value != NULL ? value : "";
    return word;
}

/* "-output" is a long name that lacks a dash, and no file called "utput". */
static void refuse_one_dash(const struct call *call, const char *word, size_t length)
{
    const struct flag *const *flags = call->command->flags;

    for (size_t i = 0; i < MAX_FLAGS && flags[i] != NULL; i++) {
        if (length > 3 && strncmp(flags[i]->name + 1, word, length) == 0)
            wrong_call(call, "unknown option '%.*s'; did you mean %s?", (int)length, word,
                       flags[i]->name);
    }
}

/* "-q", "-o FILE", "-oFILE", "-o=FILE", or several letters at once: "-qo FILE". */
static char **take_letters(struct call *call, char **word)
{
    for (const char *at = *word + 1;; at++) {
        const char letter[] = {'-', *at, '\0'};

        if (*at == 'h') {
            print_help(call->command);
            check_stdout();
            stop(EXIT_SUCCESS);
        }

        const size_t i = find_flag(call, letter, 2);

        if (at[1] == '\0' || at[1] == '=' || call->command->flags[i]->value != NULL)
            return set_flag(call, i, at[1] == '\0' ? NULL : at + 1 + (at[1] == '='), word);
        set_flag(call, i, NULL, word);
    }
}

/* Takes "--name", "--name=value", "--name value" or letters; returns the last word used. */
static char **take_flag(struct call *call, char **word)
{
    const size_t length = strcspn(*word, "=");

    if ((*word)[1] == '-')
        return set_flag(call, find_flag(call, *word, length),
                        (*word)[length] == '=' ? *word + length + 1 : NULL, word);
    refuse_one_dash(call, *word, length);
    return take_letters(call, word);
}

static void answer_questions(const struct command *command, char **words)
{
    for (char **word = words; *word != NULL && strcmp(*word, "--") != 0; word++) {
        if (strcmp(*word, "--help") == 0 || strcmp(*word, "-h") == 0)
            print_help(command);
        else if (strcmp(*word, "--version") == 0)
            print_version();
        else
            continue;
        check_stdout();
        stop(EXIT_SUCCESS);
    }
}

bool is_standard_input(const char *path)
{
    return path != NULL && (strcmp(path, "-") == 0 || strncmp(path, "-:", 2) == 0);
}

struct call parse_call(const struct command *command, char **words)
{
    struct call call = {.command = command};
    bool flags_ended = false;

    answer_questions(command, words);
    for (char **word = words; *word != NULL; word++) {
        if (!flags_ended && strcmp(*word, "--") == 0)
            flags_ended = true;
        else if (!flags_ended && (*word)[0] == '-' && !is_standard_input(*word))
            word = take_flag(&call, word);
        else if (command->operand != NULL && call.operand == NULL)
            call.operand = *word;
        else
            wrong_call(&call, "unexpected argument '%s'%s%s", *word,
                       command->if_several != NULL ? "; " : "",
                       command->if_several != NULL ? command->if_several : "");
    }
    if (command->operand != NULL && command->operand[0] != '[' && call.operand == NULL)
        wrong_call(&call, "%s is missing", command->operand);
    return call;
}

/* ---- Values ------------------------------------------------------------ */

const char *flag_text(const struct call *call, const struct flag *flag)
{
    for (size_t i = 0; i < MAX_FLAGS; i++) {
        if (call->command->flags[i] == flag)
            return call->values[i];
    }
    return NULL;
}

bool flag_given(const struct call *call, const struct flag *flag)
{
    return flag_text(call, flag) != NULL;
}

const char *flag_required(const struct call *call, const struct flag *flag)
{
    if (!flag_given(call, flag))
        wrong_call(call, "%s %s is missing", flag->letter != NULL ? flag->letter : flag->name,
                   flag->value);
    return flag_text(call, flag);
}

void flags_exclude(const struct call *call, const struct flag *one, const struct flag *other)
{
    if (flag_given(call, one) && flag_given(call, other))
        wrong_call(call, "give %s or %s, not both", one->name, other->name);
}

uint64_t flag_unsigned(const struct call *call, const struct flag *flag, uint64_t least,
                       uint64_t most, uint64_t otherwise)
{
    const char *text = flag_text(call, flag);
    uint64_t value = otherwise;

    if (text != NULL && !parse_unsigned(text, least, most, &value))
        wrong_call(call, "%s takes a whole number from %" PRIu64 " to %" PRIu64 ", not '%s'",
                   flag->name, least, most, text);
    return value;
}

int flag_choice(const struct call *call, const struct flag *flag, int otherwise)
{
    const char *text = flag_text(call, flag);

    if (text == NULL)
        return otherwise;
    if (find_name(flag->choices, text) < 0)
        wrong_call(call, "%s takes %s, not '%s'", flag->name, choices_text(flag).text, text);
    return find_name(flag->choices, text);
}

double flag_percent(const struct call *call, const struct flag *flag, double otherwise)
{
    const char *text = flag_text(call, flag);
    struct message number;
    double percent = 0;

    if (text == NULL)
        return otherwise;
    say(&number, "%s", text);
    if (number.text[strlen(number.text) - 1] == '%')
        number.text[strlen(number.text) - 1] = '\0';
    if (!parse_real(number.text, &percent) || percent <= 0)
        wrong_call(call, "%s takes a percentage above 0, such as 0.5, not '%s'", flag->name, text);
    return percent / 100;
}

struct shape flag_shape(const struct call *call, const struct flag *flag, struct shape otherwise)
{
    const char *text = flag_text(call, flag);
    struct shape shape = {0};

    if (text == NULL)
        return otherwise;
    for (const char *rest = text;; rest++) {
        const size_t length = strcspn(rest, ",x");
        struct message axis;

        say(&axis, "%.*s", (int)length, rest);
        if (shape.rank == MAX_RANK ||
            !parse_unsigned(axis.text, 0, MAX_SYMBOLS, &shape.axes[shape.rank++]))
            wrong_call(call, "%s takes axes such as 192,68,120, not '%s'", flag->name, text);
        rest += length;
        if (*rest == '\0')
            break;
    }
    if (shape_count(&shape) == UINT64_MAX)
        wrong_call(call, "%s %s has more than 2^40 elements", flag->name, text);
    return shape;
}
