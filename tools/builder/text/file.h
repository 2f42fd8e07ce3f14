/* Finding, recognising and loading files. */
#ifndef EHL_TOOLS_BUILDER_TEXT_FILE_H
#define EHL_TOOLS_BUILDER_TEXT_FILE_H

#include <stdint.h>

#include "core/base/array.h"
#include "core/base/error.h"
#include "core/codec/text.h"

typedef EHL_LIST(char) Bytes;

typedef enum {
    FILE_TEXT,
    FILE_XML,
    FILE_BINARY,
    FILE_DATABASE,
    FILE_ZIP,
    FILE_GZIP,
    FILE_TAR,
    FILE_OTHER_ARCHIVE,
    FILE_FOLDER,
} FileKind;

/* A folder is none. */
bool file_exists(const char *path);

/* Whether it can be read more than once, as a pipe cannot. */
bool file_is_regular(const char *path);

/* By the first bytes. What cannot be looked into, such as a pipe, is text. */
FileKind file_kind(const char *path);

/* Leaves room for a terminator. The caller frees bytes->items, also after a failure. */
EhlStatus file_load(const char *path, Bytes *bytes, EhlError *error);

/* Parts FILE[:TABLE], in which both names may hold colons, where a file of that name exists. The caller frees
 * the file's name, which is NULL when memory runs out. *table is NULL or points into `source`. */
char *file_and_table(const char *source, const char **table);

/* The file's name without its folder, and without its last ending. */
EhlSpan file_stem(const char *path);

#endif
