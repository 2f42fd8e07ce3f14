/* Adding an index to a file, and removing one. Each is one transaction: a failure leaves the file as it was,
 * or absent. */
#ifndef EHL_TOOLS_DATABASE_WRITER_H
#define EHL_TOOLS_DATABASE_WRITER_H

#include "core/format/image.h"

typedef struct {
    const char *path, *name;
    double wait_seconds; /* for other processes' locks, in all */
    /* Both may be NULL. Once `stop` returns true, the work is undone and gives EHL_INTERRUPTED. */
    bool (*stop)(void);
    void (*progress)(void *context, double done);
    void *progress_context;
} Destination;

/* Finds out before a long build whether its result could be written. Changes nothing, and keeps no lock. */
EhlStatus writer_probe(const Destination *destination, EhlError *error);

/* Replaces any index of the same name. `options` is JSON. */
EhlStatus writer_save(const Destination *destination, const EhlImage *image, const char *options,
                      EhlError *error);

/* A NULL name means the only index, or else "default". The tables go with the last index. */
EhlStatus writer_drop(const Destination *destination, EhlError *error);

#endif
