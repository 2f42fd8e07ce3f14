#include "core/regions/view.h"

#include "core/geometry/orient.h"

/* One view in the making. */
typedef struct {
    EhlViews *views;
    const EhlMesh *mesh;
    const EhlFan *fan;
    EhlArc window;    /* the cone and its margins */
    double near, far; /* the least and greatest distance to what is being looked at */
    EhlView view;
} Look;

enum { SEEN = 1, HIDDEN = 2 };

bool ehl_piece_cut(const EhlMesh *mesh, uint32_t triangle, EhlBox box, EhlPiece *piece) {
    piece->triangle = triangle;
    piece->polygon.count = 3;
    for (uint32_t i = 0; i < 3; i++)
        piece->polygon.points[i] = ehl_edge_start(mesh, 4 * triangle + i);
    ehl_polygon_clip_to_box(&piece->polygon, box);
    piece->box = ehl_polygon_box(&piece->polygon);
    return piece->polygon.count > 0;
}

EhlPatch ehl_patch_of(const EhlPiece *pieces, size_t count) {
    EhlPatch patch = {.box = EHL_EMPTY_BOX, .pieces = pieces, .count = count};
    for (size_t i = 0; i < count; i++)
        patch.box = ehl_box_add(ehl_box_add(patch.box, pieces[i].box.low), pieces[i].box.high);
    return patch;
}

/* From 0 to 4, and to the last bit what the fan's slices were cut by. */
static double angle_to(const EhlFan *fan, EhlPoint p) {
    double angle = ehl_angle(fan->at, p) - fan->start;
    return angle < 0 ? angle + EHL_FULL_TURN : angle;
}

/* For two points at most a half turn apart. The low end is negative where the arc crosses the first wall. */
static EhlArc arc_between(const EhlFan *fan, EhlPoint right, EhlPoint left) {
    EhlArc arc = {angle_to(fan, right), angle_to(fan, left)};
    if (arc.low > arc.high + 1)
        arc.low -= EHL_FULL_TURN;
    return arc.high - arc.low > 3 ? (EhlArc){0, 0} : arc;
}

static EhlArc arc_of_box(const EhlFan *fan, EhlBox box) {
    EhlPoint v = fan->at;
    if (ehl_box_holds(box, v))
        return (EhlArc){0, EHL_FULL_TURN};
    bool west = v.x<box.low.x, east = v.x> box.high.x, south = v.y<box.low.y, north = v.y> box.high.y;
    EhlPoint right = {south || (east && !north) ? box.high.x : box.low.x,
                      east || (north && !west) ? box.high.y : box.low.y};
    EhlPoint left = {north || (east && !south) ? box.high.x : box.low.x,
                     west || (north && !east) ? box.high.y : box.low.y};
    return arc_between(fan, right, left);
}

static EhlArc arc_of_triangle(const Look *look, uint32_t triangle) {
    EhlPoint v = look->fan->at, p[3];
    for (uint32_t i = 0; i < 3; i++)
        p[i] = ehl_edge_start(look->mesh, 4 * triangle + i);
    int first = ehl_same_point(p[0], v) ? 1 : 0;
    EhlPoint right = p[first], left = p[first];
    for (int i = first + 1; i < 3; i++) {
        if (ehl_same_point(p[i], v))
            continue;
        if (ehl_orient(v, right, p[i]) < 0)
            right = p[i];
        else if (ehl_orient(v, left, p[i]) > 0)
            left = p[i];
    }
    return arc_between(look->fan, right, left);
}

/* The triangle's vertices are exact, and the polygon's only nearly so. */
static EhlArc arc_of_piece(const Look *look, const EhlPiece *piece) {
    EhlArc whole = arc_of_triangle(look, piece->triangle), arc = EHL_EMPTY_ARC;
    double middle = (whole.low + whole.high) / 2, error = look->mesh->rounding;
    EhlPoint v = look->fan->at;
    for (int i = 0; i < piece->polygon.count; i++) {
        EhlPoint p = piece->polygon.points[i];
        double distance = fabs(p.x - v.x) + fabs(p.y - v.y), angle = angle_to(look->fan, p);
        if (distance <= 16 * error)
            return whole;
        angle += angle > middle + EHL_HALF_TURN   ? -EHL_FULL_TURN
                 : angle < middle - EHL_HALF_TURN ? EHL_FULL_TURN
                                                  : 0;
        arc = ehl_arc_span(arc, (EhlArc){angle - error / distance, angle + error / distance});
    }
    return ehl_arc_meet(arc, whole);
}

static int place_box(EhlBox box, EhlPoint a, EhlPoint b) {
    double nx = a.y - b.y, ny = b.x - a.x;
    double x[] = {(box.low.x - a.x) * nx, (box.high.x - a.x) * nx},
           y[] = {(box.low.y - a.y) * ny, (box.high.y - a.y) * ny};
    return (ehl_max(x[0], x[1]) + ehl_max(y[0], y[1]) >= 0 ? SEEN : 0) |
           (ehl_min(x[0], x[1]) + ehl_min(y[0], y[1]) < 0 ? HIDDEN : 0);
}

/* A triangle does not cross a wall, so within a slice it lies wholly before it or wholly behind. One of
 * their lines separates the two, and the triangle is seen if it is on the corner's side of that line. */
static int place_triangle(const Look *look, uint32_t triangle, EhlPoint a, EhlPoint b) {
    EhlPoint p[4];
    int sides = 0;
    for (uint32_t i = 0; i < 3; i++) {
        p[i] = ehl_edge_start(look->mesh, 4 * triangle + i);
        double side = ehl_orient(a, b, p[i]);
        sides |= (side > 0 ? SEEN : 0) | (side < 0 ? HIDDEN : 0);
    }
    p[3] = p[0];
    for (int i = 0; i < 3 && sides == (SEEN | HIDDEN); i++)
        if (ehl_orient(p[i], p[i + 1], a) <= 0 && ehl_orient(p[i], p[i + 1], b) <= 0)
            sides = ehl_orient(p[i], p[i + 1], look->fan->at) > 0 ? SEEN : HIDDEN;
    return sides;
}

/* `piece` is NULL for the patch as a whole. */
static int place(const Look *look, const EhlPiece *piece, const EhlSlice *slice) {
    if (look->far <= slice->near)
        return SEEN;
    if (look->near >= slice->far || look->views->patch.outside)
        return HIDDEN;
    EhlPoint a = ehl_edge_start(look->mesh, slice->edge), b = ehl_edge_end(look->mesh, slice->edge);
    return piece ? place_triangle(look, piece->triangle, a, b) : place_box(look->views->patch.box, a, b);
}

static void shade(Look *look, EhlArc arc) {
    EhlViews *views = look->views;
    if (arc.low >= arc.high)
        return;
    look->view.whole = false;
    EhlArc *last = look->view.shadow_count ? &views->shadows.items[views->shadows.count - 1] : NULL;
    if (last && arc.low <= last->high && arc.high >= last->low)
        *last = ehl_arc_span(*last, arc);
    else if (EHL_PUSH(views->shadows, arc))
        look->view.shadow_count++;
    else
        views->out_of_memory = true;
}

/* The first slice that ends after `angle`, or the last one. */
static const EhlSlice *slice_at(const EhlFan *fan, double angle) {
    const EhlSlice *slice = fan->slices;
    for (uint32_t count = fan->slice_count; count > 1; count -= count / 2)
        slice += slice[count / 2 - 1].end <= angle ? count / 2 : 0;
    return slice;
}

/* Returns whether anything was seen. */
static bool scan(Look *look, const EhlPiece *piece, EhlArc arc) {
    const EhlFan *fan = look->fan;
    double end = fan->slices[fan->slice_count - 1].end, from = ehl_max(arc.low, 0),
           to = ehl_min(arc.high, end);
    bool seen = false;
    shade(look, (EhlArc){arc.low, ehl_min(arc.high, 0)});
    const EhlSlice *slice = slice_at(fan, from);
    while (from < to) {
        EhlArc part = {from, ehl_min(slice->end, to)};
        int sides = place(look, piece, slice);
        if (sides & SEEN) {
            look->view.seen = ehl_arc_span(look->view.seen, part);
            seen = true;
        }
        if (sides & HIDDEN)
            shade(look, part);
        from = slice++->end;
    }
    shade(look, (EhlArc){ehl_max(arc.low, end), arc.high});
    return seen;
}

static void look_at(Look *look, const EhlPiece *piece, EhlArc arc) {
    EhlBox box = piece ? piece->box : look->views->patch.box;
    EhlPoint v = look->fan->at;
    EhlPoint farthest = {v.x - box.low.x > box.high.x - v.x ? box.low.x : box.high.x,
                         v.y - box.low.y > box.high.y - v.y ? box.low.y : box.high.y};
    look->near = ehl_box_distance(box, v);
    look->far = ehl_length(v, farthest) + look->mesh->rounding;
    bool inside = false, seen = false;
    for (int turns = -1; turns <= 1; turns++) {
        EhlArc turned = {arc.low + turns * EHL_FULL_TURN, arc.high + turns * EHL_FULL_TURN};
        EhlArc part = ehl_arc_meet(turned, look->window);
        inside |= part.low == turned.low && part.high == turned.high;
        if (part.low < part.high)
            seen |= scan(look, piece, part);
    }
    look->view.whole &= inside;
    if (seen)
        look->view.nearest = ehl_min(look->view.nearest, look->near);
}

const EhlView *ehl_views_add(EhlViews *views, uint32_t cone) {
    static const EhlView nothing = {.seen = {INFINITY, -INFINITY}, .nearest = INFINITY};
    const EhlPatch *patch = &views->patch;
    const EhlFan *fan = &views->map->fans->items[cone / 2];
    EhlArc arc = ehl_fan_cone(fan, cone & 1);
    EhlView blank = {EHL_EMPTY_ARC, INFINITY, true, (uint32_t)views->shadows.count, 0};
    Look look = {views, views->map->mesh, fan, {arc.low - EHL_CONE_MARGIN, arc.high + EHL_CONE_MARGIN}, 0, 0,
                 blank};
    look_at(&look, NULL, arc_of_box(fan, patch->box));
    /* Most corners see all of the box, or none of it. */
    if (patch->pieces && look.view.shadow_count && look.view.nearest < INFINITY) {
        look.view = blank;
        views->shadows.count = blank.first_shadow;
        for (size_t i = 0; i < patch->count; i++)
            look_at(&look, &patch->pieces[i], arc_of_piece(&look, &patch->pieces[i]));
    }
    if (!EHL_PUSH(views->views, look.view) || !EHL_PUSH(views->cones, cone)) {
        views->out_of_memory = true;
        return &nothing;
    }
    views->places[cone] = (uint32_t)views->cones.count - 1;
    return &views->views.items[views->views.count - 1];
}

bool ehl_view_is_shaded(const EhlViews *views, const EhlView *view, EhlArc arc) {
    for (uint32_t i = view->first_shadow; i < view->first_shadow + view->shadow_count; i++)
        if (views->shadows.items[i].low <= arc.high && views->shadows.items[i].high >= arc.low)
            return true;
    return false;
}

bool ehl_views_init(EhlViews *views, const EhlLabelledMap *map) {
    *views = (EhlViews){.map = map, .places = ehl_array(2 * (size_t)map->fans->count, sizeof(uint32_t))};
    return views->places != NULL;
}

void ehl_views_free(EhlViews *views) {
    free(views->places);
    free(views->cones.items);
    free(views->views.items);
    free(views->shadows.items);
}

void ehl_views_begin(EhlViews *views, EhlPatch patch) {
    views->patch = patch;
    views->cones.count = views->views.count = views->shadows.count = 0;
}
