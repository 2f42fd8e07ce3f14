#include "tools/input/shapes.h"

#include "core/base/limits.h"

void shapes_begin(Shapes *shapes, PartKind kind) {
    if (!shapes->status && !EHL_PUSH(shapes->parts, (Part){kind, (uint32_t)shapes->points.count, 0}))
        shapes->status = EHL_NO_MEMORY;
}

void shapes_add(Shapes *shapes, EhlPoint p) {
    if (shapes->status)
        return;
    Part *part = &shapes->parts.items[shapes->parts.count - 1];
    if (part->count && ehl_same_point(p, shapes->points.items[shapes->points.count - 1]))
        return;
    /* One over the limit may be a ring's closing point. */
    if (shapes->points.count > EHL_MAX_VERTICES)
        shapes->status = EHL_LIMIT;
    else if (EHL_PUSH(shapes->points, p))
        part->count++;
    else
        shapes->status = EHL_NO_MEMORY;
}

void shapes_end(Shapes *shapes) {
    if (shapes->status)
        return;
    Part *part = &shapes->parts.items[shapes->parts.count - 1];
    if (part_is_ring(*part) && part->count > 1 &&
        ehl_same_point(part_point(shapes, *part, 0), part_point(shapes, *part, part->count - 1))) {
        part->count--;
        shapes->points.count--;
    }
    if (!part->count)
        shapes->parts.count--;
    if (shapes->points.count > EHL_MAX_VERTICES)
        shapes->status = EHL_LIMIT;
}

void shapes_add_part(Shapes *shapes, PartKind kind, const EhlPoint *points, size_t count) {
    shapes_begin(shapes, kind);
    for (size_t i = 0; i < count; i++)
        shapes_add(shapes, points[i]);
    shapes_end(shapes);
}

EhlStatus shapes_status(const Shapes *shapes, EhlError *error) {
    if (shapes->status == EHL_LIMIT)
        return ehl_fail(error, EHL_LIMIT, "more than the limit of %d vertices; simplify or split the data",
                        EHL_MAX_VERTICES);
    return shapes->status ? ehl_no_memory(error) : EHL_OK;
}

EhlStatus shapes_replace(Shapes *shapes, Shapes *with, EhlError *error) {
    EhlStatus status = shapes_status(with, error);
    if (!status) {
        Shapes old = *shapes;
        *shapes = *with;
        *with = old;
    }
    shapes_free(with);
    return status;
}

size_t shapes_count(const Shapes *shapes, PartKind kind) {
    size_t count = 0;
    for (size_t i = 0; i < shapes->parts.count; i++)
        count += shapes->parts.items[i].kind == kind;
    return count;
}

EhlBox shapes_extent(const Shapes *shapes, EhlBox so_far) {
    for (size_t i = 0; i < shapes->points.count; i++)
        so_far = ehl_box_add(so_far, shapes->points.items[i]);
    return so_far;
}

void shapes_free(Shapes *shapes) {
    free(shapes->points.items);
    free(shapes->parts.items);
    *shapes = (Shapes){0};
}
