/* Telling formats apart, and raw binary, which has none. */
#include "read.h"

#include "support/names.h"

/* Files that people try, and what to do about each. */
static const struct {
    const char *magic, *advice;
} OTHER_FORMATS[] = {
    {"\x80\x02", "this is a pickle or a PyTorch file; " SAVE_INSTEAD},
    {"\x80\x03", "this is a pickle; " SAVE_INSTEAD},
    {"\x80\x04", "this is a pickle; " SAVE_INSTEAD},
    {"\x80\x05", "this is a pickle; " SAVE_INSTEAD},
    {"\x89HDF", "this is an HDF5 file; save the array with numpy.save"},
    {"MATLAB ", "this is a MATLAB file; save the array with numpy.save, or as CSV"},
    {"\x1F\x8B", "this is compressed with gzip; unpack it, or pipe zcat into -"},
    {"\xD0\xCF\x11\xE0", "this is a spreadsheet; export it as CSV"},
    {FILE_MAGIC, "this is a .bdp file, not an array; `bidipack decode` makes one of it"},
    {"version https://git-lfs", "this is a Git LFS pointer; fetch the file with `git lfs pull`"},
};

bool read_raw(struct bytes file, const struct reading *reading, struct array *array,
              struct message *message)
{
    const struct dtype dtype = *reading->raw;
    const size_t size = type_size(dtype.type);

    *message = (struct message){0};
    *array = (struct array){.type = dtype.type, .shape = {1, {file.size / size}}};
    if (file.size % size != 0)
        return REFUSE(message, "%zu bytes are not a whole number of %s values, of %zu bytes each",
                      file.size, TYPE_NAMES[dtype.type], size);
    if (!allocate_array(array, reading, message))
        return false;
    copy_elements(array->data, file.data, array->count, dtype);
    return true;
}

bool read_array(struct bytes file, const struct reading *reading, struct array *array,
                struct message *message)
{
    *array = (struct array){0};
    if (reading->raw != NULL && (is_zip(file) || starts_with(file, NPY_MAGIC)))
        return REFUSE(message, "a NumPy file names its own type; %s is for raw binary",
                      reading->raw_flag);
    if (is_zip(file))
        return read_npz(file, reading, array, message);
    if (reading->member != NULL)
        return REFUSE(message, "only an .npz file has members to name");
    if (reading->raw != NULL)
        return read_raw(file, reading, array, message);
    if (starts_with(file, NPY_MAGIC))
        return read_npy(file, reading, array, message);

    for (size_t i = 0; i < sizeof OTHER_FORMATS / sizeof *OTHER_FORMATS; i++) {
        if (starts_with(file, OTHER_FORMATS[i].magic))
            return REFUSE(message, "%s", OTHER_FORMATS[i].advice);
    }
    return read_text(file, reading, array, message);
}
