/* One end of a query, placed on the map. */
#ifndef EHL_QUERY_END_H
#define EHL_QUERY_END_H

#include "core/query/state.h"

typedef struct {
    EhlPoint given; /* in the plane */
    EhlPoint at;    /* exactly free: `given`, or the wall or vertex that it is within rounding of */
    EhlPoint pixel; /* `at` on the raster */
    const EhlRegion *region;
    uint32_t triangle; /* free, or EHL_OUTSIDE; EHL_NONE until a walk needs it */
    bool is_two_sided; /* on a wall with no thickness */
    uint64_t number;
} EhlEnd;

/* For a point in the user's coordinates: EHL_OK, EHL_START_BLOCKED (with `given` set) or a failure. */
EhlStatus ehl_end_place_slowly(EhlQuery *query, EhlPoint point, EhlEnd *end);

EhlStatus ehl_end_place_on_chart(EhlQuery *query, EhlPoint p, EhlEnd *end);

/* Checks a point in the user's coordinates, and takes it to the chart. */
EhlStatus ehl_query_chart(EhlQuery *query, EhlPoint point, EhlPoint *chart);

/* Whether a point can only be a longitude and a latitude, though the index is in a projected system. */
bool ehl_is_in_degrees(const EhlIndex *index, EhlPoint point);

/* Fails if that is so of both ends. */
EhlStatus ehl_check_units(EhlQuery *query, EhlPoint start, EhlPoint target);

static inline EhlPoint ehl_pixel_of(const EhlRasterGrid *raster, EhlPoint p) {
    return (EhlPoint){p.x * raster->scale - raster->first.x, p.y * raster->scale - raster->first.y};
}

/* The bits of a negative number, or of NaN, are above those of any size. */
static inline bool ehl_is_on_raster(const EhlIndex *index, EhlPoint pixel) {
    return (EhlDoubleBits){pixel.x}.bits < (EhlDoubleBits){index->raster_size.x}.bits &&
           (EhlDoubleBits){pixel.y}.bits < (EhlDoubleBits){index->raster_size.y}.bits;
}

/* As ehl_end_place_clear, given where the point's cell entry is. */
static inline bool ehl_end_place_in_cell(EhlQuery *query, EhlPoint p, size_t cell, EhlEnd *end) {
    const EhlIndex *index = query->index;
    const EhlRasterGrid *raster = &index->header.raster;
    EhlPoint pixel = ehl_pixel_of(raster, p);
    if (!ehl_is_on_raster(index, pixel))
        return false;
    uint32_t entry = ehl_cell_read(&index->cells[cell]);
    if ((entry & 3) != EHL_CELL_CACHED ||
        !ehl_raster_bit(index->clear, (uint32_t)pixel.y * raster->columns + (uint32_t)pixel.x))
        return false;
    *end = (EhlEnd){p, p, pixel, ehl_index_region(index, entry), EHL_NONE, false, ++query->ends_placed};
    for (size_t line = 0; line < 5; line++)
        __builtin_prefetch((const char *)end->region + 64 * line);
    return true;
}

/* Places a point of the plane if it is in a clear pixel, and its cell points at its region. */
static inline bool ehl_end_place_clear(EhlQuery *query, EhlPoint p, EhlEnd *end) {
    return ehl_end_place_in_cell(query, p, ehl_cell_at(&query->index->header.cells, query->index->cells, p),
                                 end);
}

static inline EhlStatus ehl_end_place(EhlQuery *query, EhlPoint point, EhlEnd *end) {
    if (query->index->header.summary.metric.kind == EHL_METRIC_PLANAR &&
        ehl_end_place_clear(query, point, end))
        return EHL_OK;
    return ehl_end_place_slowly(query, point, end);
}

/* Finds the end's triangle if it is not known. EHL_NONE only on an index that makes no sense. */
uint32_t ehl_end_triangle(const EhlIndex *index, EhlEnd *end);

/* A triangle from which to look for p, with no region read. */
uint32_t ehl_index_hint(const EhlIndex *index, EhlPoint p);

/* The components that an end touches: more than one only where obstacles meet. Returns the next one above
 * `after`, or the first for EHL_NONE, or EHL_NONE when there are no more. */
uint32_t ehl_end_component(const EhlIndex *index, EhlEnd *end, uint32_t after);

#endif
