/* The tree of balls round an outline's sides, and the questions that it answers. */
#include "core/base/sort.h"
#include "core/geometry/order.h"
#include "core/geometry/outline.h"

#define SIDES_IN_LEAF 4

static EhlBall ball_round(EhlBall a, EhlBall b) {
    EhlVector step = ehl_minus(b.centre, a.centre);
    double apart = ehl_norm(step), radius = (apart + a.radius + b.radius) / 2;
    if (radius <= ehl_max(a.radius, b.radius))
        return a.radius > b.radius ? a : b;
    return (EhlBall){ehl_plus(a.centre, ehl_times(step, (radius - a.radius) / apart)), radius};
}

static EhlBall ball_of(EhlSegment span) {
    /* The ball across a chord holds its arc too. */
    return (EhlBall){ehl_times(ehl_plus(span.a, span.b), 0.5), ehl_norm(ehl_minus(span.b, span.a)) / 2};
}

static bool sort_sides(EhlOutline *outline, EhlKeyed *order) {
    size_t count = outline->sides.count;
    EhlSide *old = ehl_array_copy(outline->sides.items, count, sizeof *old);
    for (size_t i = 0; old && i < count; i++)
        order[i] = (EhlKeyed){ehl_z_key(outline->box, old[i].chart.a), (uint32_t)i};
    bool ok = old && ehl_sort_by_key(order, count);
    for (size_t i = 0; ok && i < count; i++)
        outline->sides.items[i] = old[order[i].id];
    free(old);
    return ok;
}

/* Sides part where the curve takes its longest jump, which keeps separate shapes in separate nodes. */
static uint32_t split_point(const EhlKeyed *order, uint32_t first, uint32_t end) {
    uint32_t low = order[first].key, high = order[end - 1].key;
    if (low == high)
        return first + (end - first) / 2;
    int bit = 31 - __builtin_clz(low ^ high);
    return first + (uint32_t)ehl_first_with_key(order + first, end - first, high >> bit << bit);
}

static bool build_tree(EhlOutline *outline, const EhlKeyed *order) {
    /* A level for each bit of a key, and of a count. */
    EhlOutlineNode stack[66] = {{.end = (uint32_t)outline->sides.count}};
    for (size_t height = 1; height > 0;) {
        EhlOutlineNode node = stack[--height];
        if (!EHL_PUSH(outline->nodes, node))
            return false;
        if (node.end - node.first <= SIDES_IN_LEAF)
            continue;
        uint32_t middle = split_point(order, node.first, node.end);
        stack[height++] = (EhlOutlineNode){.first = middle, .end = node.end};
        stack[height++] = (EhlOutlineNode){.first = node.first, .end = middle};
    }
    EhlOutlineNode *nodes = outline->nodes.items;
    for (uint32_t i = (uint32_t)outline->nodes.count; i-- > 0;) {
        bool is_leaf = nodes[i].end - nodes[i].first <= SIDES_IN_LEAF;
        nodes[i].after = is_leaf ? i + 1 : nodes[nodes[i + 1].after].after;
        nodes[i].ball = is_leaf ? ball_of(outline->sides.items[nodes[i].first].span)
                                : ball_round(nodes[i + 1].ball, nodes[nodes[i + 1].after].ball);
        for (uint32_t side = nodes[i].first + 1; is_leaf && side < nodes[i].end; side++)
            nodes[i].ball = ball_round(nodes[i].ball, ball_of(outline->sides.items[side].span));
    }
    return true;
}

bool ehl_outline_finish(EhlOutline *outline) {
    size_t count = outline->sides.count;
    outline->nodes.count = 0;
    if (!count)
        return true;
    outline->box = EHL_EMPTY_BOX;
    for (size_t i = 0; i < count; i++)
        outline->box = ehl_box_add(ehl_box_add(outline->box, outline->sides.items[i].chart.a),
                                   outline->sides.items[i].chart.b);
    EhlKeyed *order = ehl_array(count, sizeof *order);
    bool ok = order && sort_sides(outline, order) && build_tree(outline, order);
    free(order);
    return ok;
}

/* Goes through the sides whose balls may come near a segment: near both its own ball, and its line. */
typedef struct {
    const EhlOutline *outline;
    EhlBall ball;
    EhlVector normal; /* of the line, as long as the segment's chord or shorter */
    double margin;
    uint32_t node, side, end; /* the next node to try, and what is left of a leaf */
} Scan;

EHL_FOR_SURFACE Scan scan_near(EhlSurface surface, const EhlOutline *outline, EhlSegment segment,
                               double margin) {
    EhlVector step = ehl_minus(segment.b, segment.a);
    Scan scan = {outline,
                 ball_of(segment),
                 surface == EHL_SPHERE ? ehl_cross(segment.a, step) : (EhlVector){-step.y, step.x, 0},
                 0,
                 0,
                 0,
                 0};
    scan.margin = margin + 1e-14 * scan.ball.radius;
    return scan;
}

EHL_FOR_SURFACE bool is_near(EhlSurface surface, const Scan *scan, EhlBall ball) {
    EhlVector gap = ehl_minus(ball.centre, scan->ball.centre);
    double within = ball.radius * (1 + 1e-9) + scan->margin, apart = within + scan->ball.radius;
    double square = gap.x * gap.x + gap.y * gap.y, height = gap.x * scan->normal.x + gap.y * scan->normal.y;
    if (surface == EHL_SPHERE) {
        square += gap.z * gap.z;
        height += gap.z * scan->normal.z;
    }
    return (square <= apart * apart) & (fabs(height) <= within * 2 * scan->ball.radius);
}

EHL_FOR_SURFACE const EhlSide *next_side(EhlSurface surface, Scan *scan) {
    const EhlOutline *outline = scan->outline;
    while (scan->side == scan->end && scan->node < outline->nodes.count) {
        const EhlOutlineNode *node = &outline->nodes.items[scan->node++];
        if (!is_near(surface, scan, node->ball)) {
            scan->node = node->after;
        } else if (node->after == scan->node) {
            scan->side = node->first;
            scan->end = node->end;
        }
    }
    return scan->side < scan->end ? &outline->sides.items[scan->side++] : NULL;
}

EHL_FOR_SURFACE bool meets(EhlSurface surface, const EhlOutline *outline, const EhlPoint *points,
                           size_t count, double margin) {
    EhlSegment leg = {.b = ehl_from_chart(surface, points[0])};
    for (size_t i = 1; i < count; i++) {
        leg = (EhlSegment){leg.b, ehl_from_chart(surface, points[i])};
        Scan scan = scan_near(surface, outline, leg, margin);
        for (const EhlSide *side; (side = next_side(surface, &scan));) {
            if (!is_near(surface, &scan, ball_of(side->span)))
                continue;
            EhlSegment gap = ehl_surface_closest(surface, leg, side->span);
            if (ehl_surface_length(surface, gap.a, gap.b) <= margin)
                return true;
        }
    }
    return false;
}

bool ehl_outline_meets(const EhlOutline *outline, const EhlPoint *points, size_t count, double margin) {
    return outline->surface == EHL_SPHERE ? meets(EHL_SPHERE, outline, points, count, margin)
                                          : meets(EHL_PLANE, outline, points, count, margin);
}

/* Counts the sides between p and the top of the chart, or on the sphere the nearer pole. A ring round a pole
 * has sides along it, which have no length but are crossed like any other. */
void ehl_outline_cross(const EhlOutline *outline, EhlVector p, void (*visit)(void *context, EhlSideOf of),
                       void *context) {
    for (size_t i = 0; i < outline->inside_out.count; i++)
        visit(context, outline->inside_out.items[i]);
    bool is_sphere = outline->surface == EHL_SPHERE, upwards = p.z >= 0;
    EhlPoint chart = ehl_to_chart(outline->surface, p);
    if (!outline->polygon_count || (!is_sphere && !ehl_box_holds(outline->box, chart)))
        return;
    EhlVector end =
        is_sphere ? (EhlVector){0, 0, upwards ? 1 : -1} : (EhlVector){p.x, outline->box.high.y, 0};
    Scan scan = scan_near(outline->surface, outline, (EhlSegment){p, end},
                          EHL_ROUNDING * (is_sphere ? 1 : ehl_box_magnitude(outline->box)));
    for (const EhlSide *side; (side = next_side(outline->surface, &scan));) {
        EhlPoint near = {is_sphere ? chart.x + 360 * round((side->chart.a.x - chart.x) / 360) : chart.x,
                         chart.y};
        double turn = ehl_surface_orient(outline->surface, side->span.a, side->span.b, p);
        if (side->of.polygon != EHL_NONE &&
            ehl_is_crossed(side->chart, near,
                           turn != 0 ? turn : ehl_orient(side->chart.a, side->chart.b, near), upwards))
            visit(context, side->of);
    }
}

/* Each polygon has a random tag. Toggled for each visit, the tags leave 0 if no polygon holds the point, and
 * otherwise only by a chance of 2^-64. So overlapping polygons need no list. */
static void toggle_tag(void *tags, EhlSideOf of) {
    *(uint64_t *)tags ^= ehl_random(&(uint64_t){of.polygon});
}

bool ehl_outline_covers(const EhlOutline *outline, EhlVector p) {
    uint64_t tags = 0;
    ehl_outline_cross(outline, p, toggle_tag, &tags);
    return tags != 0;
}
