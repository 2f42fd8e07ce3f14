#include "core/geometry/shapes.h"

#include <string.h>

bool ehl_shapes_add(EhlShapes *shapes, EhlShapeKind kind, const EhlPoint *points, size_t count) {
    size_t first = shapes->points.count;
    if (count == 0)
        return true;
    if (count > UINT32_MAX - first || !EHL_RESERVE(shapes->points, first + count) ||
        !EHL_PUSH(shapes->parts, (EhlShape){kind, (uint32_t)first, (uint32_t)count}))
        return false;
    memcpy(shapes->points.items + first, points, count * sizeof *points);
    shapes->points.count += count;
    return true;
}

bool ehl_shapes_append(EhlShapes *shapes, const EhlShapes *more) {
    for (size_t i = 0; i < more->parts.count; i++) {
        EhlShape part = more->parts.items[i];
        if (!ehl_shapes_add(shapes, part.kind, more->points.items + part.first, part.count))
            return false;
    }
    return true;
}

void ehl_shapes_drop_repeated_points(EhlShapes *shapes) {
    EhlPoint *points = shapes->points.items;
    uint32_t kept = 0;
    for (size_t i = 0; i < shapes->parts.count; i++) {
        EhlShape *part = &shapes->parts.items[i];
        uint32_t first = kept;
        for (uint32_t k = part->first; k < part->first + part->count; k++)
            if (kept == first || !ehl_same_point(points[k], points[kept - 1]))
                points[kept++] = points[k];
        if (ehl_shape_is_ring(*part) && kept - first > 1 && ehl_same_point(points[first], points[kept - 1]))
            kept--;
        *part = (EhlShape){part->kind, first, kept - first};
    }
    shapes->points.count = kept;
}

void ehl_shapes_free(EhlShapes *shapes) {
    free(shapes->points.items);
    free(shapes->parts.items);
    *shapes = (EhlShapes){0};
}
