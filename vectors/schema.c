/* Copies vectors/schema.json from standard input to standard output, and writes anew the
 * lines that follow from the tables of ref/protocol. */
#include <stdio.h>
#include <string.h>

#include "protocol/operations.h"

/* ["a", "b"] for "a b". */
static void print_keys(const char *keys)
{
    fputs("[\"", stdout);
    for (; *keys != '\0'; keys++)
        fputs(*keys == ' ' ? "\", \"" : (char[]){*keys, '\0'}, stdout);
    fputs("\"]", stdout);
}

static void print_fields(void)
{
    static const char *const FORMS[] = {
        [FORM_INTEGER] = "{\"$ref\": \"#/$defs/integer\"}",
        [FORM_FLAG] = "{\"type\": \"boolean\"}",
        [FORM_NAME] = "{\"type\": \"string\"}",
        [FORM_INTEGERS] = "{\"$ref\": \"#/$defs/integers\"}",
        [FORM_HEX] = "{\"type\": \"string\", \"pattern\": \"^([0-9a-f][0-9a-f])*$\"}",
        [FORM_BITS] = "{\"type\": \"string\", \"pattern\": \"^[01]*$\"}",
        [FORM_OBJECT] = "{\"$ref\": \"#/$defs/values\", \"required\": ",
        [FORM_OBJECTS] =
            "{\"type\": \"array\", \"items\": {\"$ref\": \"#/$defs/values\", \"required\": "};

    for (const struct field *field = FIELDS; field->key != NULL; field++) {
        if (field->form == FORM_SEVERAL)
            continue;
        printf("        \"^%s$\": %s", field->key, FORMS[field->form]);
        if (field->keys != NULL) {
            print_keys(field->keys);
            fputs(field->form == FORM_OBJECTS ? "}}" : "}", stdout);
        }
        puts(field[1].key != NULL ? "," : "");
    }
}

static void print_names(void)
{
    fputs("        \"op\": {\"enum\": [", stdout);
    for (size_t i = 0; i < OPERATION_COUNT; i++)
        printf("%s\"%s\"", i > 0 ? ", " : "", OPERATIONS[i].name);
    puts("]},");
}

static void print_operations(void)
{
    for (size_t i = 0; i < OPERATION_COUNT; i++) {
        printf("        {\"if\": {\"properties\": {\"request\": {\"properties\": {\"op\": "
               "{\"const\": \"%s\"}}}}}, \"then\": {\"properties\": {\"request\": {\"required\": ",
               OPERATIONS[i].name);
        print_keys(OPERATIONS[i].request);
        fputs("}, \"reply\": {\"anyOf\": [{\"required\": [\"error\"]}, {\"required\": ", stdout);
        print_keys(OPERATIONS[i].reply);
        puts(i + 1 < OPERATION_COUNT ? "}]}}}}," : "}]}}}}");
    }
}

int main(void)
{
    static const struct part {
        const char *start; /* of each of its lines */
        void (*print)(void);
    } PARTS[] = {{"        \"^", print_fields},
                 {"        \"op\"", print_names},
                 {"        {\"if\"", print_operations},
                 {"", NULL}};
    const struct part *last = NULL;
    char line[4096];

    while (fgets(line, sizeof line, stdin) != NULL) {
        const struct part *part = PARTS;

        while (strncmp(line, part->start, strlen(part->start)) != 0)
            part++;
        if (part->print == NULL)
            fputs(line, stdout);
        else if (part != last)
            part->print();
        last = part;
    }
    return fflush(stdout) != 0;
}
