#include "tools/builder/formats/outlines.h"

#include "tools/builder/formats/nesting.h"
#include "tools/builder/report.h"

#define NO_END SIZE_MAX

/* Line i has the ends 2i, its first point, and 2i + 1. */
typedef struct {
    EhlPoint point;
    size_t number;
} End;

typedef struct {
    const Shapes *shapes;
    double tolerance;
    size_t *partners; /* by end: the one other end that it meets, or NO_END */
    bool *is_seen;    /* by part */
    bool *is_used;    /* by part: it is in a ring */
    EHL_LIST(EhlPoint) ring;
} Linker;

static EhlPoint end_point(const Shapes *shapes, size_t end) {
    Part part = shapes->parts.items[end / 2];
    return part_point(shapes, part, end % 2 ? part.count - 1 : 0);
}

static bool meet(const Linker *linker, EhlPoint a, EhlPoint b) {
    return fabs(a.x - b.x) <= linker->tolerance && fabs(a.y - b.y) <= linker->tolerance;
}

static int by_x(const void *left, const void *right) {
    const End *a = left, *b = right;
    return a->point.x != b->point.x ? (a->point.x < b->point.x ? -1 : 1)
                                    : (a->number > b->number) - (a->number < b->number);
}

static int by_y(const void *left, const void *right) {
    const End *a = left, *b = right;
    return a->point.y != b->point.y ? (a->point.y < b->point.y ? -1 : 1) : by_x(a, b);
}

/* Ends meet to within rounding, since those of an arc are computed. So they are grouped by x, and then by y.
 * Where more than two meet, there is no telling which continues which. */
static void pair_ends(Linker *linker, End *ends, size_t count) {
    qsort(ends, count, sizeof *ends, by_x);
    for (size_t first = 0, past = 0; first < count; first = past) {
        for (past = first + 1;
             past < count && ends[past].point.x - ends[past - 1].point.x <= linker->tolerance;)
            past++;
        qsort(ends + first, past - first, sizeof *ends, by_y);
        for (size_t i = first, next = first; i < past; i = next) {
            while (++next < past && meet(linker, ends[i].point, ends[next].point))
                continue;
            if (next == i + 2) {
                linker->partners[ends[i].number] = ends[i + 1].number;
                linker->partners[ends[i + 1].number] = ends[i].number;
            }
        }
    }
}

static bool find_partners(Linker *linker) {
    const Shapes *shapes = linker->shapes;
    End *ends = ehl_array(2 * shapes->parts.count, sizeof *ends);
    size_t count = 0;
    for (size_t end = 0; ends && end < 2 * shapes->parts.count; end++) {
        Part part = shapes->parts.items[end / 2];
        bool is_closed = meet(linker, end_point(shapes, end), end_point(shapes, end ^ 1));
        linker->partners[end] = part.kind == PART_LINE && is_closed ? end ^ 1 : NO_END;
        if (part.kind == PART_LINE && !is_closed)
            ends[count++] = (End){end_point(shapes, end), end};
    }
    if (ends)
        pair_ends(linker, ends, count);
    free(ends);
    return ends != NULL;
}

/* Follows the lines from the start of one, and adds them to `rings` if they lead back to it. */
static bool follow(Linker *linker, size_t line, EhlShapes *rings) {
    size_t end = 2 * line;
    linker->ring.count = 0;
    for (; end != NO_END && !linker->is_seen[end / 2]; end = linker->partners[end ^ 1]) {
        Part part = linker->shapes->parts.items[end / 2];
        linker->is_seen[end / 2] = true;
        for (size_t i = 0; i + 1 < part.count; i++)
            if (!EHL_PUSH(linker->ring, part_point(linker->shapes, part, end % 2 ? part.count - 1 - i : i)))
                return false;
    }
    if (end != 2 * line || linker->ring.count < 3)
        return true;
    for (; !linker->is_used[end / 2]; end = linker->partners[end ^ 1])
        linker->is_used[end / 2] = true;
    return ehl_shapes_add(rings, EHL_SHELL, linker->ring.items, linker->ring.count);
}

static EhlStatus replace(Layer *layer, const EhlShapes *rings, const bool *is_used, EhlError *error) {
    Shapes result = {0};
    size_t open_lines = 0;
    for (const EhlShape *ring = rings->parts.items; ring < rings->parts.items + rings->parts.count; ring++)
        shapes_add_part(&result, ring->kind == EHL_HOLE ? PART_HOLE : PART_SHELL,
                        rings->points.items + ring->first, ring->count);
    for (size_t i = 0; i < layer->shapes.parts.count; i++) {
        open_lines += !is_used[i] && layer->shapes.parts.items[i].kind == PART_LINE;
        if (!is_used[i])
            shapes_copy_part(&result, &layer->shapes, layer->shapes.parts.items[i]);
    }
    report_note(layer->options, "%s: took %zu closed line%s as outlines", layer->path, rings->parts.count,
                report_plural(rings->parts.count));
    if (open_lines && !layer->options->rooms && layer->options->clearance == 0)
        report_warning(layer->options,
                       "%s: left out %zu line%s that do not close; --walls takes lines as walls", layer->path,
                       open_lines, report_plural(open_lines));
    return shapes_replace(&layer->shapes, &result, error);
}

EhlStatus outlines_make(Layer *layer, EhlError *error) {
    size_t count = layer->shapes.parts.count;
    Linker linker = {.shapes = &layer->shapes,
                     .tolerance =
                         EHL_ROUNDING * ehl_box_magnitude(shapes_extent(&layer->shapes, EHL_EMPTY_BOX)),
                     .partners = ehl_array(2 * count, sizeof(size_t)),
                     .is_seen = ehl_array(count, sizeof(bool)),
                     .is_used = ehl_array(count, sizeof(bool))};
    EhlShapes rings = {0};
    bool ok = linker.partners && linker.is_seen && linker.is_used && find_partners(&linker);
    for (size_t line = 0; ok && line < count; line++)
        ok = follow(&linker, line, &rings);
    EhlStatus status = ok ? EHL_OK : ehl_no_memory(error);
    if (!status && rings.parts.count && !(status = nest_rings(&rings, NEST_AS_OUTLINES, error)))
        status = replace(layer, &rings, linker.is_used, error);
    ehl_shapes_free(&rings);
    free(linker.partners);
    free(linker.is_seen);
    free(linker.is_used);
    free(linker.ring.items);
    return status;
}
