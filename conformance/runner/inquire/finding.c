/* Saving a failure as a vector file. */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "inquire.h"
#include "support/output.h"

void prepare_findings(const char *folder)
{
    struct stat status;

    if ((mkdir(folder, 0777) != 0 && errno != EEXIST) || stat(folder, &status) != 0 ||
        access(folder, W_OK) != 0)
        fail("cannot save findings in %s: %s; see --findings", folder, strerror(errno));
    if (!S_ISDIR(status.st_mode))
        fail("--findings %s: that is not a folder", folder);
}

/* So that a finding never replaces another. */
static uint32_t fingerprint(const json_t *request)
{
    char *text = needed(dump_json(request, ""));
    struct crc crc;

    bdp_start_crc(&crc);
    bdp_add_crc(&crc, (struct bytes){(const uint8_t *)text, strlen(text)});
    free(text);
    return crc.value;
}

void save_finding(const char *folder, struct trial *trial, const char *about)
{
    const uint32_t mark = fingerprint(trial->request);
    json_t *vectors = json_array();

    json_array_extend(vectors, trial->outcome.earlier);
    json_array_append(vectors, trial->vector);
    for (size_t i = 0, last = json_array_size(vectors) - 1; i <= last; i++) {
        json_t *vector = json_array_get(vectors, i);

        with(vector, "{'id':'%s/finding-%08" PRIx32 "%s%.0zu'}", trial->op, mark,
             i < last ? "-after-" : "", i < last ? i + 1 : 0);
        with_value(vector, "about", json_string(about));
        if (i > 0)
            json_object_set(vector, "follows",
                            json_object_get(json_array_get(vectors, i - 1), "id"));
    }
    trial->id = text_at(trial->vector, "id");
    trial->file = format("%s/finding-%s-%08" PRIx32 ".json", folder, trial->op, mark);

    json_t *file =
        json_pack("{s:i, s:s, s:o}", "format", 1, "layer", "finding", "vectors", vectors);
    char *text = needed(dump_json(file, "\n"));

    if (!write_whole_file(trial->file, text, strlen(text)))
        remark("cannot write %s: %s. It would hold:\n%.65536s", trial->file, strerror(errno), text);
    free(text);
    json_decref(file);
}
