#include "core/regions/view.h"

#include "core/base/branchless.h"
#include "core/geometry/orient.h"

/* Slices that hide a narrower arc than this of a patch's box may well hide none of the patch. */
#define THIN_SHADOW 1e-6
/* The slices around a hint that are tried before a binary search. */
#define NEARBY 6

/* One view in the making. Its functions are inlined, so that it stays in registers, and so that an outline
 * has no code for shadows. */
typedef struct {
    EhlViews *views; /* where the shadows go; NULL for an outline */
    const EhlMesh *mesh;
    const EhlPatch *patch;
    const EhlFan *fan;
    uint32_t *hint;
    EhlArc window;    /* the cone and its margins */
    double near, far; /* the least and greatest distance to what is being looked at */
    double hidden;    /* the width of the directions in which all of it is hidden */
    int sides;        /* SEEN and HIDDEN for what any slice gave, and CUT if one gave both */
    EhlView view;
} Look;

enum { SEEN = 1, HIDDEN = 2, CUT = 4 };

bool ehl_piece_cut(const EhlMesh *mesh, uint32_t triangle, EhlBox box, EhlPiece *piece) {
    piece->triangle = triangle;
    piece->polygon.count = 3;
    for (uint32_t i = 0; i < 3; i++)
        piece->polygon.points[i] = ehl_edge_start(mesh, 4 * triangle + i);
    EhlBox around = piece->box = ehl_polygon_box(&piece->polygon);
    if (around.low.x > box.high.x || around.high.x < box.low.x || around.low.y > box.high.y ||
        around.high.y < box.low.y)
        return false;
    piece->is_whole = ehl_box_holds(box, around.low) && ehl_box_holds(box, around.high);
    if (piece->is_whole)
        return true;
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
EHL_INLINE double angle_to(const EhlFan *fan, EhlPoint p) {
    double angle = ehl_angle(fan->at, p) - fan->start;
    return angle + ehl_only_if(angle < 0, EHL_FULL_TURN);
}

/* For two points at most a half turn apart. The low end is negative where the arc crosses the first wall. */
EHL_INLINE EhlArc arc_between(const EhlFan *fan, EhlPoint right, EhlPoint left) {
    EhlArc arc = {angle_to(fan, right), angle_to(fan, left)};
    arc.low -= ehl_only_if(arc.low > arc.high + 1, EHL_FULL_TURN);
    return arc.high - arc.low > 3 ? (EhlArc){0, 0} : arc;
}

EHL_INLINE EhlArc arc_of_box(const EhlFan *fan, const EhlBox *box) {
    /* For the corner's place among the nine parts that the box's sides cut the plane into, row by row from
     * the south-west: the vertices that are rightmost and leftmost, as 2 x high y + high x. */
    static const unsigned char ends[9][2] = {{1, 2}, {1, 0}, {3, 0}, {0, 2}, {0, 0},
                                             {3, 1}, {0, 3}, {2, 3}, {2, 1}};
    EhlPoint v = fan->at;
    int part = 3 * ((v.y >= box->low.y) + (v.y > box->high.y)) + (v.x >= box->low.x) + (v.x > box->high.x);
    if (part == 4)
        return (EhlArc){0, EHL_FULL_TURN};
    const double x[] = {box->low.x, box->high.x}, y[] = {box->low.y, box->high.y};
    unsigned right = ends[part][0], left = ends[part][1];
    return arc_between(fan, (EhlPoint){x[right % 2], y[right / 2]}, (EhlPoint){x[left % 2], y[left / 2]});
}

static EhlArc arc_of_triangle(const EhlMesh *mesh, const EhlFan *fan, uint32_t triangle) {
    EhlPoint v = fan->at, p[3];
    for (uint32_t i = 0; i < 3; i++)
        p[i] = ehl_edge_start(mesh, 4 * triangle + i);
    int first = ehl_same_point(p[0], v), right = first, left = first;
    for (int i = first + 1; i < 3; i++) {
        if (ehl_same_point(p[i], v))
            continue;
        right = (int)ehl_pick(ehl_orient(v, p[right], p[i]) < 0, (uint64_t)i, (uint64_t)right);
        left = (int)ehl_pick(ehl_orient(v, p[left], p[i]) > 0, (uint64_t)i, (uint64_t)left);
    }
    return arc_between(fan, p[right], p[left]);
}

/* The triangle's vertices are exact, and the polygon's only nearly so: an error in a vertex turns it by at
 * most that error over its distance. */
static EhlArc arc_of_piece(const EhlMesh *mesh, const EhlFan *fan, const EhlPiece *piece) {
    EhlArc whole = arc_of_triangle(mesh, fan, piece->triangle), arc = EHL_EMPTY_ARC;
    if (piece->is_whole)
        return whole;
    double middle = (whole.low + whole.high) / 2, error = mesh->rounding, nearest = INFINITY;
    EhlPoint v = fan->at;
    for (int i = 0; i < piece->polygon.count; i++) {
        EhlPoint p = piece->polygon.points[i];
        double angle = angle_to(fan, p);
        angle -= ehl_only_if(angle > middle + EHL_HALF_TURN, EHL_FULL_TURN);
        angle += ehl_only_if(angle < middle - EHL_HALF_TURN, EHL_FULL_TURN);
        arc = ehl_arc_span(arc, (EhlArc){angle, angle});
        nearest = ehl_min(nearest, fabs(p.x - v.x) + fabs(p.y - v.y));
    }
    if (nearest <= 16 * error)
        return whole;
    return ehl_arc_meet((EhlArc){arc.low - error / nearest, arc.high + error / nearest}, whole);
}

EHL_INLINE int place_box(EhlBox box, EhlPoint a, EhlPoint b) {
    double nx = a.y - b.y, ny = b.x - a.x;
    double x[] = {(box.low.x - a.x) * nx, (box.high.x - a.x) * nx},
           y[] = {(box.low.y - a.y) * ny, (box.high.y - a.y) * ny};
    return (ehl_max(x[0], x[1]) + ehl_max(y[0], y[1]) >= 0 ? SEEN : 0) |
           (ehl_min(x[0], x[1]) + ehl_min(y[0], y[1]) < 0 ? HIDDEN : 0);
}

/* A triangle does not cross a wall, so within a slice it lies wholly before it or wholly behind. One of
 * their lines separates the two, and the triangle is seen if it is on the corner's side of that line. */
static int place_triangle(const EhlMesh *mesh, EhlPoint from, uint32_t triangle, EhlPoint a, EhlPoint b) {
    EhlPoint p[4];
    int sides = 0;
    for (uint32_t i = 0; i < 3; i++) {
        p[i] = ehl_edge_start(mesh, 4 * triangle + i);
        double side = ehl_orient(a, b, p[i]);
        sides |= (side > 0 ? SEEN : 0) | (side < 0 ? HIDDEN : 0);
    }
    p[3] = p[0];
    for (int i = 0; i < 3 && sides == (SEEN | HIDDEN); i++)
        if (ehl_orient(p[i], p[i + 1], a) <= 0 && ehl_orient(p[i], p[i + 1], b) <= 0)
            sides = ehl_orient(p[i], p[i + 1], from) > 0 ? SEEN : HIDDEN;
    return sides;
}

/* `piece` is NULL for the patch as a whole. */
EHL_INLINE int place(const Look *look, const EhlPiece *piece, const EhlSlice *slice) {
    int sides = (look->far <= slice->near) * SEEN | (look->near >= slice->far) * HIDDEN;
    if (sides || look->patch->outside)
        return sides ? sides : HIDDEN;
    EhlPoint a = ehl_edge_start(look->mesh, slice->edge), b = ehl_edge_end(look->mesh, slice->edge);
    return piece ? place_triangle(look->mesh, look->fan->at, piece->triangle, a, b)
                 : place_box(look->patch->box, a, b);
}

static void add_shadow(EhlViews *views, size_t first, EhlArc arc) {
    if (views->shadows.count > first) {
        EhlArc *last = &views->shadows.items[views->shadows.count - 1];
        if (arc.low <= last->high && arc.high >= last->low) {
            *last = ehl_arc_span(*last, arc);
            return;
        }
    }
    if (!EHL_PUSH(views->shadows, arc))
        views->out_of_memory = true;
}

EHL_INLINE void shade(Look *look, EhlArc arc, bool is_hidden) {
    is_hidden &= arc.low < arc.high;
    look->sides |= is_hidden * HIDDEN;
    if (look->views && is_hidden)
        add_shadow(look->views, look->view.first_shadow, arc);
}

/* The first slice that ends after `angle`, or the last one. It is mostly one of those around the last one
 * found, which can all be compared at once. */
EHL_INLINE const EhlSlice *slice_at(const EhlFan *fan, double angle, uint32_t *hint) {
    const EhlSlice *slices = fan->slices;
    uint32_t at = 0, count = fan->slice_count;
    if (count > NEARBY) {
        uint32_t first = *hint > NEARBY / 2 ? *hint - NEARBY / 2 : 0, before = 0;
        first = first + NEARBY < count ? first : count - 1 - NEARBY;
        for (uint32_t i = first; i < first + NEARBY; i++)
            before += slices[i].end <= angle;
        if (((before > 0) | (first == 0)) & ((before < NEARBY) | (first + NEARBY + 1 == count)))
            return &slices[*hint = first + before];
    }
    for (; count > 1; count -= count / 2)
        at += (uint32_t)ehl_pick(slices[at + count / 2 - 1].end <= angle, count / 2, 0);
    return &slices[*hint = at];
}

EHL_INLINE void scan(Look *look, const EhlPiece *piece, EhlArc arc) {
    const EhlFan *fan = look->fan;
    double end = fan->slices[fan->slice_count - 1].end, from = ehl_max(arc.low, 0),
           to = ehl_min(arc.high, end);
    shade(look, (EhlArc){arc.low, ehl_min(arc.high, 0)}, true);
    const EhlSlice *slice = slice_at(fan, from, look->hint);
    while (from < to) {
        EhlArc part = {from, ehl_min(slice->end, to)};
        int sides = place(look, piece, slice);
        /* What is not seen is moved infinitely far, where it changes nothing. */
        double away = ehl_only_if(!(sides & SEEN), INFINITY);
        look->view.seen = ehl_arc_span(look->view.seen, (EhlArc){part.low + away, part.high - away});
        look->view.nearest = ehl_min(look->view.nearest, look->near + away);
        look->hidden += ehl_only_if(sides == HIDDEN, part.high - part.low);
        look->sides |= (sides & SEEN) | (sides == (SEEN | HIDDEN)) * CUT;
        shade(look, part, sides & HIDDEN);
        from = slice++->end;
    }
    shade(look, (EhlArc){ehl_max(arc.low, end), arc.high}, true);
}

EHL_INLINE void look_at(Look *look, const EhlPiece *piece) {
    const EhlBox *box = piece ? &piece->box : &look->patch->box;
    EhlArc arc = piece ? arc_of_piece(look->mesh, look->fan, piece) : arc_of_box(look->fan, box);
    EhlPoint v = look->fan->at;
    EhlPoint farthest = {ehl_max(v.x - box->low.x, box->high.x - v.x),
                         ehl_max(v.y - box->low.y, box->high.y - v.y)};
    look->near = ehl_box_distance(*box, v);
    look->far = ehl_length((EhlPoint){0, 0}, farthest) + look->mesh->rounding;
    /* The arc and the window can each reach past a full turn or below 0, but seldom do. */
    int first = -(arc.high - EHL_FULL_TURN >= look->window.low),
        last = arc.low + EHL_FULL_TURN <= look->window.high;
    bool inside = false;
    for (int turns = first; turns <= last; turns++) {
        EhlArc turned = {arc.low + turns * EHL_FULL_TURN, arc.high + turns * EHL_FULL_TURN};
        EhlArc part = ehl_arc_meet(turned, look->window);
        inside |= (turned.low >= look->window.low) & (turned.high <= look->window.high);
        if (part.low < part.high)
            scan(look, piece, part);
    }
    look->view.whole &= inside & !(look->sides & HIDDEN);
}

EHL_INLINE EhlView view_patch(const EhlLabelledMap *map, const EhlPatch *patch, uint32_t cone, uint32_t *hint,
                              EhlViews *views) {
    const EhlFan *fan = &map->fans->items[cone / 2];
    EhlArc arc = ehl_fan_cone(fan, cone & 1);
    const Look blank = {
        .views = views,
        .mesh = map->mesh,
        .patch = patch,
        .fan = fan,
        .hint = hint,
        .window = {arc.low - EHL_CONE_MARGIN, arc.high + EHL_CONE_MARGIN},
        .view = {EHL_EMPTY_ARC, INFINITY, true, views ? (uint32_t)views->shadows.count : 0, 0}};
    Look look = blank;
    look_at(&look, NULL);
    /* Most corners see all of the box, or none of it. */
    if (!patch->pieces || (look.sides & (SEEN | HIDDEN)) != (SEEN | HIDDEN))
        return look.view;
    /* Where a shadow falls right across the box, the pieces would hardly change the outline. */
    if (!views && !(look.sides & CUT) && look.hidden > THIN_SHADOW)
        return look.view;
    look = blank;
    if (views)
        views->shadows.count = blank.view.first_shadow;
    for (size_t i = 0; i < patch->count; i++)
        look_at(&look, &patch->pieces[i]);
    return look.view;
}

EhlView ehl_view_outline(const EhlLabelledMap *map, const EhlPatch *patch, uint32_t cone, uint32_t *hint) {
    return view_patch(map, patch, cone, hint, NULL);
}

bool ehl_views_find(EhlViews *views, EhlPatch patch, const uint32_t *cones, uint32_t count) {
    if (!EHL_RESERVE(views->views, count))
        return false;
    views->views.count = count;
    views->shadows.count = 0;
    for (uint32_t place = 0; place < count; place++) {
        uint32_t hint = 0;
        EhlView *view = &views->views.items[place];
        *view = view_patch(views->map, &patch, cones[place], &hint, views);
        view->shadow_count = (uint32_t)views->shadows.count - view->first_shadow;
        views->places[cones[place]] = place;
    }
    return !views->out_of_memory;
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
    free(views->views.items);
    free(views->shadows.items);
}
