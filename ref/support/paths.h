/* Where a path leads. Each string that is returned is to be freed; NULL is a lack of memory. */
#ifndef BDP_PATHS_H
#define BDP_PATHS_H

/* `name` as seen from the folder that holds `path`. */
char *path_beside(const char *path, const char *name);

/* Unlike realpath(), this also follows a link to a file that is yet to be, and it
 * stops at the name of a descriptor. */
char *follow_links(const char *path);

enum { NO_DESCRIPTOR = -1, FOREIGN_DESCRIPTOR = -2 };

/* N for /dev/fd/N and its other names. One of another process is foreign. */
int descriptor_named(const char *path);

#endif
