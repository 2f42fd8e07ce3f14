/* Adding and removing indexes. Nothing here opens a transaction: the caller does, and undoes it on failure.
 */
#ifndef EHL_EXT_STORE_WRITE_H
#define EHL_EXT_STORE_WRITE_H

#include "core/format/image.h"
#include "ext/store/script.h"

typedef struct {
    const char *name;
    const EhlImage *image;
    const char *options; /* JSON */
    /* Called after each blob, unless NULL. Returning false gives EHL_INTERRUPTED. */
    bool (*progress)(void *context, double done);
    void *context;
} EhlNewIndex;

/* Finds out before a long build whether an index could be written under this name. Changes nothing. */
void ehl_store_check_writable(EhlScript *script, const char *name);

/* Replaces any index of the same name. */
void ehl_store_write(EhlScript *script, const EhlNewIndex *index);

/* A NULL name means the only index, or else "default". The tables go with the last index, where SQLite
 * allows. */
void ehl_store_remove(EhlScript *script, const char *name);

#endif
