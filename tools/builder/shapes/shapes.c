#include "tools/builder/shapes/shapes.h"

#include <string.h>

#include "core/base/limits.h"
#include "tools/builder/shapes/vector.h"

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

EhlStatus shapes_too_many(EhlError *error) {
    return ehl_fail(error, EHL_LIMIT, "more than the limit of %d vertices; simplify or split the data",
                    EHL_MAX_VERTICES);
}

EhlStatus shapes_status(const Shapes *shapes, EhlError *error) {
    if (shapes->status == EHL_LIMIT)
        return shapes_too_many(error);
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

size_t shapes_next(const Shapes *shapes, size_t first) {
    size_t end = first + 1;
    while (end < shapes->parts.count && shapes->parts.items[end].kind == PART_HOLE)
        end++;
    return end;
}

void shapes_reverse(Shapes *shapes) {
    for (size_t i = 0; !shapes->status && i < shapes->parts.count; i++) {
        Part part = shapes->parts.items[i];
        for (EhlPoint *a = shapes->points.items + part.first, *b = a + part.count - 1; a < b; a++, b--) {
            EhlPoint kept = *a;
            *a = *b;
            *b = kept;
        }
    }
}

/* A polygon, line or point. */
typedef struct {
    const Shapes *shapes;
    size_t first, count; /* of its parts */
} Item;

static int by_content(const Item *a, const Item *b) {
    if (a->count != b->count)
        return a->count < b->count ? -1 : 1;
    const EhlPoint *points = a->shapes->points.items;
    for (size_t i = 0; i < a->count; i++) {
        Part one = a->shapes->parts.items[a->first + i], two = a->shapes->parts.items[b->first + i];
        if (one.kind != two.kind || one.count != two.count)
            return one.kind < two.kind || (one.kind == two.kind && one.count < two.count) ? -1 : 1;
        int order = memcmp(points + one.first, points + two.first, one.count * sizeof *points);
        if (order)
            return order;
    }
    return 0;
}

static int item_order(const void *left, const void *right) {
    const Item *a = left, *b = right;
    int order = by_content(a, b);
    return order ? order : (a->first > b->first) - (a->first < b->first);
}

EhlStatus shapes_drop_repeats(Shapes *shapes, size_t *repeats, EhlError *error) {
    Item *items = ehl_array(shapes->parts.count, sizeof *items);
    if (!items)
        return ehl_no_memory(error);
    size_t count = 0;
    for (size_t i = 0; i < shapes->parts.count; i = shapes_next(shapes, i))
        items[count++] = (Item){shapes, i, shapes_next(shapes, i) - i};
    qsort(items, count, sizeof *items, item_order);
    Shapes kept = {0};
    *repeats = 0;
    for (size_t i = 0; i < count; i++) {
        bool repeated = i && by_content(&items[i - 1], &items[i]) == 0;
        *repeats += repeated;
        for (size_t k = 0; !repeated && k < items[i].count; k++)
            shapes_copy_part(&kept, shapes, shapes->parts.items[items[i].first + k]);
    }
    free(items);
    return shapes_replace(shapes, &kept, error);
}

void shapes_copy_part(Shapes *to, const Shapes *from, Part part) {
    shapes_add_part(to, part.kind, from->points.items + part.first, part.count);
}

void shapes_copy_parts(Shapes *to, const Shapes *from, size_t first, size_t end) {
    for (size_t i = first; i < end; i++)
        shapes_copy_part(to, from, from->parts.items[i]);
    to->status = to->status ? to->status : from->status;
}

double part_area(const Shapes *shapes, Part part) {
    const EhlPoint *points = shapes->points.items + part.first;
    double twice = 0;
    for (size_t i = 2; i < part.count; i++)
        twice += vector_cross(vector_to(points[0], points[i - 1]), vector_to(points[0], points[i]));
    return twice / 2;
}

EhlBox part_extent(const Shapes *shapes, Part part) {
    EhlBox box = EHL_EMPTY_BOX;
    for (size_t i = 0; i < part.count; i++)
        box = ehl_box_add(box, shapes->points.items[part.first + i]);
    return box;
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

void shapes_clear(Shapes *shapes) {
    shapes->points.count = shapes->parts.count = 0;
}

void shapes_free(Shapes *shapes) {
    free(shapes->points.items);
    free(shapes->parts.items);
    *shapes = (Shapes){0};
}
