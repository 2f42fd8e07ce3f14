#include "tools/builder/clean/seam.h"

typedef EHL_LIST(double) Latitudes;

static int latitude_order(const void *left, const void *right) {
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

/* The place of the last latitude that is not north of `lat`. */
static size_t find_latitude(const Latitudes *latitudes, double lat) {
    size_t low = 0, high = latitudes->count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(latitudes->items[middle] <= lat ? &low : &high) = middle;
    }
    return low;
}

/* Puts the vertices that welding has moved off the border back on it, and lists the latitudes on the seam. */
static bool list_latitudes(Shapes *shapes, double tolerance, Latitudes *latitudes) {
    for (size_t i = 0; i < shapes->points.count; i++) {
        EhlPoint *p = &shapes->points.items[i];
        p->x = fabs(p->x) >= 180 - 2 * tolerance ? copysign(180, p->x) : p->x;
        p->y = fabs(p->y) >= 90 - 2 * tolerance ? copysign(90, p->y) : p->y;
        if (fabs(p->x) == 180 && !EHL_PUSH(*latitudes, p->y))
            return false;
    }
    if (!latitudes->count)
        return true;
    qsort(latitudes->items, latitudes->count, sizeof(double), latitude_order);
    size_t kept = 1;
    for (size_t i = 1; i < latitudes->count; i++)
        if (latitudes->items[i] > latitudes->items[kept - 1] + tolerance)
            latitudes->items[kept++] = latitudes->items[i];
    latitudes->count = kept;
    return true;
}

static void match_part(const Shapes *shapes, Part part, const Latitudes *latitudes, Shapes *out) {
    shapes_begin(out, part.kind);
    for (size_t k = 0; k < part.count; k++) {
        EhlPoint a = part_point(shapes, part, k), b = part_point(shapes, part, k + 1);
        if (fabs(a.x) != 180) {
            shapes_add(out, a);
            continue;
        }
        size_t at = find_latitude(latitudes, a.y);
        size_t end = k < part_edge_count(part) && b.x == a.x ? find_latitude(latitudes, b.y) : at;
        shapes_add(out, (EhlPoint){a.x, latitudes->items[at]});
        while (at != end)
            shapes_add(out, (EhlPoint){a.x, latitudes->items[at < end ? ++at : --at]});
    }
    shapes_end(out);
}

EhlStatus seam_match(Job job, Shapes *shapes) {
    Latitudes latitudes = {0};
    Shapes out = {.status = list_latitudes(shapes, ehl_max(job.tolerance, EHL_ROUNDING * 180), &latitudes)
                                ? EHL_OK
                                : EHL_NO_MEMORY};
    if (!out.status && !latitudes.count)
        return EHL_OK;
    for (size_t i = 0; !out.status && i < shapes->parts.count; i++)
        match_part(shapes, shapes->parts.items[i], &latitudes, &out);
    free(latitudes.items);
    return shapes_replace(shapes, &out, job.error);
}

/* By southern end, whichever way they run. */
static int seam_order(const void *left, const void *right) {
    const EhlWall *one = left, *two = right;
    return latitude_order(&(double){ehl_min(one->a.y, one->b.y)}, &(double){ehl_min(two->a.y, two->b.y)});
}

void seam_cancel(Walls *walls) {
    EhlWall *items = walls->items;
    size_t kept = 0;
    for (size_t i = 0; i < walls->count; i++) {
        EhlWall wall = items[i];
        if (!seam_holds(wall.a, wall.b)) {
            items[i] = items[kept];
            items[kept++] = wall;
        }
    }
    size_t count = kept;
    for (size_t i = kept; i < walls->count; i++)
        if (items[i].a.y != items[i].b.y)
            items[count++] = items[i];
    if (count > kept)
        qsort(items + kept, count - kept, sizeof *items, seam_order);
    for (size_t i = kept; i < count; i++) {
        if (i + 1 < count && items[i].a.y == items[i + 1].b.y && items[i].b.y == items[i + 1].a.y)
            i++;
        else
            items[kept++] = items[i];
    }
    walls->count = kept;
}

static EhlPoint one_spelling(EhlPoint p) {
    return (EhlPoint){fabs(p.y) == 90 ? 0 : p.x == -180 ? 180 : p.x, p.y};
}

void seam_respell(Walls *walls) {
    size_t kept = 0;
    for (size_t i = 0; i < walls->count; i++) {
        EhlWall wall = {one_spelling(walls->items[i].a), one_spelling(walls->items[i].b)};
        if (!ehl_same_point(wall.a, wall.b))
            walls->items[kept++] = wall;
    }
    walls->count = kept;
}
