/* From the files that people have to a cleaned scene, and to a workload. */
#ifndef EHL_TOOLS_BUILDER_INPUT_H
#define EHL_TOOLS_BUILDER_INPUT_H

#include "core/base/error.h"
#include "core/geometry/scene.h"
#include "tools/builder/option.h"

typedef struct Sources Sources;

/* The `build` options of the same names. NULL, 0 or false where one is left out. */
typedef struct {
    const Sources *sources; /* what reads the inputs, the boundary, the walls and the passages */
    Texts inputs, walls, passages;
    const char *layer, *where, *boundary;
    bool walkable, rooms, planar, quiet;
    bool has_srid;
    int32_t srid;
    double clearance, min_gap, passage_width, join;
    /* Takes one line for the user, with no newline: a repair, a choice or a warning. May be NULL. */
    void (*note)(void *context, bool warning, const char *line);
    /* Takes the share of a stage that is done. Returning false cancels the build. May be NULL. */
    bool (*progress)(void *context, const char *stage, double done);
    void *context;
} InputOptions;

/* On success the caller frees scene->walls. No file stays open. */
EhlStatus input_read_scene(const InputOptions *given, EhlScene *scene, EhlError *error);

/* `source` is a CSV file, a `.scen` file, FILE:TABLE, or a table of `database`. The caller frees *trips. */
EhlStatus input_read_trips(const char *source, const char *database, EhlTrip **trips, size_t *count,
                           EhlError *error);

#endif
