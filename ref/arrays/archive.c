#include "archive.h"

#include <stdlib.h>
#include <string.h>

const struct archive_format *archive_format_of(struct bytes head)
{
    if (is_zip(head))
        return &NPZ_FORMAT;
    return safetensors_header_size(head) > 0 ? &SAFETENSORS_FORMAT : NULL;
}

struct archive *open_archive(const struct archive_format *format, struct feed *file,
                             struct message *message)
{
    struct archive *archive = malloc(sizeof *archive);

    if (archive == NULL) {
        say(message, "out of memory");
        return NULL;
    }
    *archive = (struct archive){.format = format, .file = file};
    if (hold_feed(file, message) && format->open(archive, message))
        return archive;
    close_archive(archive);
    return NULL;
}

void close_archive(struct archive *archive)
{
    if (archive != NULL && archive->state != NULL)
        archive->format->close(archive);
    free(archive);
}

struct message member_name(const struct archive *archive, size_t i)
{
    const char *path = archive->format->path(archive, i);
    const char *dot = strrchr(path, '.');
    const bool cut = dot != NULL && strcmp(dot, archive->format->extension) == 0;
    struct message name;

    say(&name, "%.*s", (int)(cut ? (size_t)(dot - path) : strlen(path)), path);
    return name;
}

void list_members(const struct archive *archive, struct message *message)
{
    size_t listed = 0;

    say_more(message, "; it holds");
    for (size_t i = 0; i < archive->count; i++) {
        const struct message name = member_name(archive, i);

        if (name.text[0] == '\0')
            continue;
        if (strlen(message->text) > sizeof message->text * 3 / 4) {
            say_more(message, " and more");
            break;
        }
        say_more(message, "%s %s", listed++ > 0 ? "," : ":", name.text);
    }
    if (listed == 0)
        say_more(message, " no arrays");
}

/* 0 for a member that is not meant. One with the extension goes before one without,
 * which may be a note that someone put beside it. */
static unsigned claim_of(const struct archive *archive, size_t i, const char *wanted)
{
    const char *path = archive->format->path(archive, i);
    const struct message name = member_name(archive, i);

    if (name.text[0] == '\0')
        return 0;
    if (wanted != NULL && strcmp(name.text, wanted) != 0)
        return strcmp(path, wanted) == 0;
    return strcmp(name.text, path) != 0 ? 2 : 1;
}

bool choose_member(const struct archive *archive, const char *wanted, size_t *chosen,
                   struct message *message)
{
    unsigned best = 1;
    size_t matches = 0;

    for (size_t i = 0; i < archive->count; i++) {
        const unsigned claim = claim_of(archive, i, wanted);

        if (claim >= best) {
            matches = claim > best ? 1 : matches + 1;
            best = claim;
            *chosen = i;
        }
    }
    if (matches == 1)
        return true;
    if (wanted != NULL && matches == 0)
        say(message, "the archive has no array '%s'", wanted);
    else
        say(message, "name one array of the archive, as FILE:NAME");
    list_members(archive, message);
    return false;
}

bool open_member(struct archive *archive, size_t i, struct stored *array, struct message *message)
{
    say(&array->prefix, "array '%s': ", member_name(archive, i).text);
    return archive->format->open_member(archive, i, array, message) || name_fault(array, message);
}
