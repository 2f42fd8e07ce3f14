/* What a picture shows on top of the index: paths, reaches and closures. */
#ifndef EHL_TOOLS_PLOT_MARKS_H
#define EHL_TOOLS_PLOT_MARKS_H

#include "core/geometry/scene.h"
#include "core/geometry/shapes.h"
#include "tools/database/reader.h"

/* All zero when empty. The shapes are on the chart: the index's plane, or lon/lat for the sphere. */
typedef struct {
    EhlShapes paths, reaches, closures;
    EhlShapes ends;   /* of the paths */
    EhlShapes starts; /* of the reaches */
    size_t path_count, reach_count;
    double path_length, reach_distance; /* of the last of each */
} Marks;

typedef struct {
    EhlPoint start;
    double distance;
} Reach;

/* Adds the shortest path of each trip. Those that have none, and those past the most that a picture can
 * show, are counted in a note on stderr. */
EhlStatus marks_add_paths(Marks *marks, const Reader *reader, const EhlTrip *trips, size_t count,
                          EhlError *error);

/* A start that is blocked gets a note on stderr. */
EhlStatus marks_add_reach(Marks *marks, const Reader *reader, Reach reach, EhlError *error);

/* Adds what the reader avoids. */
EhlStatus marks_add_closures(Marks *marks, const Reader *reader, EhlError *error);

/* `box`, grown to hold the paths and the reaches. */
EhlBox marks_extent(const Marks *marks, EhlBox box);

void marks_free(Marks *marks);

#endif
