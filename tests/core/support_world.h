/* Random scenes in whole numbers, and a brute-force search of them that shares no code with the core. */
#ifndef EHL_TESTS_CORE_SUPPORT_WORLD_H
#define EHL_TESTS_CORE_SUPPORT_WORLD_H

#include "core/build/build.h"
#include "core/query/query.h"

#define WORLD_WALLS 1024
#define WORLD_STEP 64 /* the width of a square */

typedef struct {
    int64_t x, y;
} Spot;

/* Free space is on its left. */
typedef struct {
    Spot a, b;
} Fence;

/* The free directions at a spot, anticlockwise from `first` to `last`; all of them when both are zero. */
typedef struct {
    Spot at, first, last;
} Sector;

typedef enum {
    WORLD_GRID,      /* blocked squares */
    WORLD_DIAGONALS, /* blocked half squares: many collinear corners, and tips that touch */
    WORLD_JITTERED,  /* the same, pushed out of line */
    WORLD_SPLINTERS, /* thin triangles that stand apart */
    WORLD_KINDS
} WorldKind;

typedef enum { POSE_PLAIN, POSE_TURNED, POSE_SURVEY, POSE_TINY, POSE_KINDS } Pose;

typedef struct {
    uint64_t seed;
    int side; /* in squares */
    bool bounded;
    Fence fences[WORLD_WALLS];
    size_t fence_count;
    Sector sectors[WORLD_WALLS]; /* of the fences' starts */
    double *between;             /* the shortest distance for each pair of sectors */
    /* The scene is the world turned, scaled and moved, with the walls that cancel left in. */
    EhlPoint turn, shift;
    double scale;
    EhlWall walls[2 * WORLD_WALLS];
    EhlScene scene;
} World;

/* The seed picks the kind, the pose and all else. Free with world_free. */
World *world_new(uint64_t seed);

void world_free(World *world);

/* On a corner, on a wall, on a grid line, anywhere, or far away. */
Spot world_spot(World *world);

EhlPoint world_point(const World *world, Spot spot);

Spot world_spot_of(const World *world, EhlPoint point);

/* What rounding in the scene's coordinates may add to a length. */
double world_slack(const World *world, double length);

/* Works out `between`. The functions below need it. */
void world_solve(World *world);

bool world_is_free(const World *world, Spot spot);

/* In the scene's units. INFINITY when there is no path, or an end is blocked. */
double world_distance(const World *world, Spot a, Spot b);

/* Calls `check` for `count` seeds from 0, or for those that EHL_TEST_WORLDS=FIRST:COUNT names. Returns the
 * mean of its results. */
double for_each_seed(unsigned long count, size_t (*check)(unsigned long seed));

/* An index, opened. */
typedef struct {
    EhlImage *image;
    EhlSource source;
    EhlIndex *index;
    EhlQuery *query;
} Opened;

Opened open_scene(const EhlScene *scene, const EhlBuildOptions *options);

void opened_free(Opened *opened);

/* The least budget that the scene takes with these options. */
uint64_t smallest_budget(const EhlScene *scene, EhlBuildOptions options);

#endif
