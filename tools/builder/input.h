/* From the files that people have to a cleaned scene, and to a workload. */
#ifndef EHL_TOOLS_BUILDER_INPUT_H
#define EHL_TOOLS_BUILDER_INPUT_H

#include "core/base/error.h"
#include "core/geometry/scene.h"

/* The `build` options of the same names. NULL, 0 or false where one is left out. */
typedef struct {
    const char *path, *layer, *where, *boundary;
    bool walkable, planar;
    bool has_srid;
    int32_t srid;
    double clearance, min_gap;
    /* Takes one line for the user, with no newline: a repair, a choice or a warning. May be NULL. */
    void (*note)(void *context, bool warning, const char *line);
    void *note_context;
} InputOptions;

/* On success the caller frees scene->walls. No file stays open. */
EhlStatus input_read_scene(const InputOptions *options, EhlScene *scene, EhlError *error);

/* `source` is a CSV file, a `.scen` file, FILE:TABLE, or a table of `database`. The caller frees *trips. */
EhlStatus input_read_trips(const char *source, const char *database, EhlTrip **trips, size_t *count,
                           EhlError *error);

#endif
