/* Random islands in no special position, on the plane or the sphere, and a brute-force search among them that
 * shares no code with the core. */
#ifndef EHL_TESTS_CORE_SUPPORT_ISLANDS_H
#define EHL_TESTS_CORE_SUPPORT_ISLANDS_H

#include "tests/core/support_world.h"

#define MOST_ISLANDS 24
#define MOST_SHORE 8

/* A point of the plane is (x, y, 1), so that one determinant serves both surfaces. */
typedef struct {
    int count; /* 2 for a fence */
    EhlVector centre, shore[MOST_SHORE];
    double radius;
} Island;

typedef struct {
    uint64_t seed;
    bool on_sphere;
    int count;
    Island items[MOST_ISLANDS];
} Islands;

EhlVector islands_point(Islands *islands);

/* Adds an island, or a fence, that may overlap the others only if `overlaps`. */
void islands_add(Islands *islands, bool is_fence, bool overlaps);

double islands_length(const Islands *islands, EhlVector a, EhlVector b);

bool islands_cover(const Islands *islands, EhlVector p);

/* In radians on the sphere. INFINITY when there is no path, or an end is on an island. */
double islands_distance(const Islands *islands, EhlVector a, EhlVector b);

/* Between the user's coordinates and the test's. */
EhlPoint islands_chart(const Islands *islands, EhlVector v);
EhlVector islands_vector(const Islands *islands, EhlPoint p);

/* An index of them, on a tier that the surface has. */
Opened islands_open(const Islands *islands, EhlTier tier);

#endif
