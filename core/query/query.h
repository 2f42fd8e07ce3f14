/* Questions about one or two points. All points, in and out, are in the user's coordinates.
 *
 * A function returns EHL_OK, an answer such as EHL_UNREACHABLE, or a failure that ehl_query_message
 * explains. A point that is not finite, too large or no position under the index's metric is EHL_INVALID. */
#ifndef EHL_QUERY_QUERY_H
#define EHL_QUERY_QUERY_H

#include "core/geometry/shapes.h"
#include "core/query/index.h"

/* Scratch memory for one thread at a time. */
typedef struct EhlQuery EhlQuery;

typedef enum { EHL_KERNEL_SCALAR, EHL_KERNEL_AVX2, EHL_KERNEL_AVX512, EHL_KERNEL_COUNT } EhlKernel;

/* The arrays belong to the query object, and last until its next call. */
typedef struct {
    const EhlPoint *points; /* both ends as given, and the bends between them */
    size_t count;           /* at least 2 */
    double length;          /* what ehl_query_distance gives */
} EhlPath;

/* `source` is copied, and read whenever a region is not cached. `index` must outlive the query. */
EhlStatus ehl_query_new(EhlIndex *index, const EhlSource *source, EhlQuery **query, EhlError *error);

/* A query on the same index with polygons and lines as further obstacles. It shares the base's memory, so the
 * two belong to one thread, a path lasts until the next call on either, and the base must be freed last. The
 * base explains a failure. */
EhlStatus ehl_query_new_avoiding(EhlQuery *base, const EhlShapes *added, EhlQuery **query);

void ehl_query_free(EhlQuery *query);

/* A search asks every few hundred steps, and stops with EHL_INTERRUPTED on true. NULL asks nothing. Like the
 * next setting, this holds for a base and for the queries derived from it. */
void ehl_query_set_interrupt(EhlQuery *query, bool (*is_interrupted)(void *context), void *context);

/* The clearance that the index was built with. A line or polygon with no free point is then reached where its
 * clearance begins. */
void ehl_query_set_clearance(EhlQuery *query, double clearance);

const char *ehl_query_message(const EhlQuery *query);

/* "scalar", "avx2" or "avx512". */
const char *ehl_kernel_name(EhlKernel kernel);

bool ehl_kernel_is_available(EhlKernel kernel);

/* The kernel of a new query: the one that the environment variable EHL_KERNEL names if this processor has
 * it, or else the fastest. */
EhlKernel ehl_kernel_default(void);

/* False, and no change, when this processor lacks the kernel. */
bool ehl_query_use_kernel(EhlQuery *query, EhlKernel kernel);

/* Allocates nothing where regions answer it. */
EhlStatus ehl_query_distance(EhlQuery *query, EhlPoint start, EhlPoint target, double *distance);

/* The same distances for `count` pairs, sooner. `starts` and `targets` hold x and y in turn, and a pair with
 * no path gets INFINITY. So does the first that fails, and those after it are left as they were. */
EhlStatus ehl_query_distances(EhlQuery *query, const double *starts, const double *targets, size_t count,
                              double *distances);

EhlStatus ehl_query_path(EhlQuery *query, EhlPoint start, EhlPoint target, EhlPath *path);

/* Each end stands for its nearest free point, and is blocked if it has none. */
EhlStatus ehl_query_shapes_path(EhlQuery *query, const EhlShapes *start, const EhlShapes *target,
                                EhlPath *path);

/* The point at `fraction` of a path's length. */
EhlStatus ehl_query_point_along(EhlQuery *query, const EhlPath *path, double fraction, EhlPoint *point);

/* Fills `lines` with the path as a GIS should draw it: in lon/lat, with points added until straight lines
 * follow it to within 10 m, and cut at the antimeridian. */
EhlStatus ehl_query_track(EhlQuery *query, const EhlPath *path, EhlShapes *lines);

/* Fills `polygons` with all that can be reached within `distance`, or gives EHL_START_BLOCKED. Together they
 * are a valid multipolygon, with anticlockwise shells. */
EhlStatus ehl_query_reach(EhlQuery *query, EhlPoint start, double distance, EhlShapes *polygons);

/* The length of one leg of a path, in the units of distances. */
double ehl_query_leg(const EhlQuery *query, EhlPoint from, EhlPoint to);

/* Whether the straight line is a path. A blocked end gives EHL_START_BLOCKED or EHL_TARGET_BLOCKED. */
EhlStatus ehl_query_visible(EhlQuery *query, EhlPoint start, EhlPoint target, bool *visible);

EhlStatus ehl_query_is_free(EhlQuery *query, EhlPoint point, bool *is_free);

/* The nearest free point: `point` itself when it is free. EHL_UNREACHABLE when nothing is free. */
EhlStatus ehl_query_snap(EhlQuery *query, EhlPoint point, EhlPoint *snapped);

/* The point nearest to `target` that can be reached from `start`, or EHL_START_BLOCKED. */
EhlStatus ehl_query_snap_reachable(EhlQuery *query, EhlPoint start, EhlPoint target, EhlPoint *snapped);

#endif
