/* One stored index, opened for a command. It sees one build for as long as it is open. */
#ifndef EHL_TOOLS_DATABASE_READER_H
#define EHL_TOOLS_DATABASE_READER_H

#include "ext/handle.h"

/* All fields belong to the reader. */
typedef struct {
    EhlHandle *handle; /* the next fields are views into it, for what the public interface does not ask */
    const char *name;
    char *options; /* the JSON that `ehl build` stored; NULL when it is damaged */
    EhlSource source;
    EhlIndex *index;
    EhlQuery *query;
    struct IndexList *list;
} Reader;

/* A NULL `name` means the database's only index, or else the one named "default". A reader that failed to
 * open needs no closing, and takes no harm from it. */
EhlStatus reader_open(const char *path, const char *name, Reader *reader, EhlError *error);

/* The status of a call on the handle that returned `code`. */
EhlStatus reader_outcome(const Reader *reader, int code, EhlError *error);

void reader_close(Reader *reader);

#endif
