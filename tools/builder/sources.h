/* Where inputs come from: files for the tool, and the rows of SELECTs for ehl_build(). */
#ifndef EHL_TOOLS_BUILDER_SOURCES_H
#define EHL_TOOLS_BUILDER_SOURCES_H

#include "tools/builder/formats/layer.h"
#include "tools/builder/formats/rows.h"

/* `source` is what the user gave: FILE[:LAYER], or a SELECT. */
struct Sources {
    /* Also gives the layer the `path` that messages call it by. */
    EhlStatus (*read_layer)(const void *context, const char *source, Layer *layer, EhlError *error);
    /* The caller frees *trips. */
    EhlStatus (*read_trips)(const void *context, const char *source, EhlTrip **trips, size_t *count,
                            EhlError *error);
    const void *context;
    bool are_files;
};

/* A workload may be a table of *database, which is looked at no sooner. `database` may be NULL. */
Sources file_sources(const char *const *database);

/* These reach no reader of files, so a program that uses only them links none, and no SQLite. */
Sources query_sources(const Rows *rows);

#endif
