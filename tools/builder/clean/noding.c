/* A crossing is rounded and a weld bends an edge, so either may make new contacts. The work is repeated on
 * the edges that changed until none does. */
#include "tools/builder/clean/noding.h"

#include "core/geometry/orient.h"
#include "tools/builder/shapes/box_tree.h"
#include "tools/builder/shapes/vector.h"

/* A vertex near an edge merges with its end, rather than split it, within this many tolerances. Two vertices
 * that are nearer than the square root of 2 could take turns to split each other's edges for ever. */
static const double MERGE_TOLERANCES = 1.5;
/* Should a knot of features as small as rounding keep changing even so, that distance doubles each round,
 * which pulls the knot into a point. */
enum { PLAIN_ROUNDS = 32, MAX_ROUNDS = 48 };
/* One edge in this many. */
enum { FEW_NEW = 16 };

/* A point on its way into an edge. */
typedef struct {
    EhlPoint point;
    double along;
    uint32_t edge;
} Split;

/* A vertex on its way to another. */
typedef struct {
    EhlPoint from, to;
} Move;

typedef struct {
    Job job;
    Edges *edges;
    double merge_distance;
    EHL_LIST(Split) splits;
    EHL_LIST(Move) moves;
    bool out_of_memory;
} Noder;

bool edges_add(Edges *edges, Edge edge) {
    int order = point_compare(edge.a, edge.b);
    if (order > 0)
        edge = (Edge){edge.b, edge.a, {-edge.winding[0], -edge.winding[1]}, edge.lines, true};
    edge.is_new = true;
    return order == 0 || EHL_PUSH(*edges, edge);
}

/* Edges from one point all run into one half-plane, so orientation orders them. */
static int edge_order(const void *left, const void *right) {
    const Edge *one = left, *two = right;
    int order = point_compare(one->a, two->a);
    if (order || ehl_same_point(one->b, two->b))
        return order;
    double side = ehl_orient(one->a, one->b, two->b);
    return side != 0 ? (side > 0 ? -1 : 1) : point_compare(one->b, two->b);
}

static void sort(void *items, size_t count, size_t size, int (*order)(const void *, const void *)) {
    if (count)
        qsort(items, count, size, order);
}

/* Makes one of each run of equal edges, and drops those that cancel. */
static void combine_equal(Edges *edges) {
    size_t kept = 0;
    for (size_t i = 0; i < edges->count;) {
        Edge sum = edges->items[i++];
        for (; i < edges->count && ehl_same_point(edges->items[i].a, sum.a) &&
               ehl_same_point(edges->items[i].b, sum.b);
             i++) {
            const Edge *copy = &edges->items[i];
            sum.winding[0] += copy->winding[0];
            sum.winding[1] += copy->winding[1];
            sum.lines |= copy->lines;
            sum.is_new &= copy->is_new;
        }
        if (sum.winding[0] || sum.winding[1] || sum.lines)
            edges->items[kept++] = sum;
    }
    edges->count = kept;
}

static void add_split(Noder *noder, uint32_t id, EhlPoint p) {
    const Edge *edge = &noder->edges->items[id];
    double along = vector_dot(vector_to(edge->a, p), vector_to(edge->a, edge->b));
    noder->out_of_memory |= !EHL_PUSH(noder->splits, (Split){p, along, id});
}

static bool is_within(EhlPoint p, EhlPoint q, double distance) {
    EhlPoint gap = vector_to(p, q);
    return vector_dot(gap, gap) <= distance * distance;
}

/* Welds p, a vertex of another edge, to this one if it is near. Says whether the two edges now meet there. */
static bool weld(Noder *noder, uint32_t id, EhlPoint p) {
    const Edge *edge = &noder->edges->items[id];
    if (ehl_same_point(p, edge->a) || ehl_same_point(p, edge->b))
        return true;
    if (!is_within(p, ehl_nearest_on_segment(p, edge->a, edge->b), noder->job.tolerance))
        return false;
    EhlPoint end = ehl_length(p, edge->a) < ehl_length(p, edge->b) ? edge->a : edge->b;
    if (is_within(p, end, noder->merge_distance))
        noder->out_of_memory |=
            !EHL_PUSH(noder->moves, point_compare(p, end) < 0 ? (Move){end, p} : (Move){p, end});
    else
        add_split(noder, id, p);
    return true;
}

static bool straddles(const Edge *edge, const Edge *line) {
    return (ehl_orient(line->a, line->b, edge->a) > 0) != (ehl_orient(line->a, line->b, edge->b) > 0);
}

static double clamp(double value, double one, double two) {
    return ehl_min(ehl_max(value, ehl_min(one, two)), ehl_max(one, two));
}

/* Within rounding of both edges, however small their angle. Clamping keeps it on one that follows an axis. */
static EhlPoint crossing(const Edge *one, const Edge *two) {
    EhlPoint along = vector_to(one->a, one->b), other = vector_to(two->a, two->b);
    double before = fabs(vector_cross(other, vector_to(two->a, one->a)));
    double whole = before + fabs(vector_cross(other, vector_to(two->a, one->b)));
    return (EhlPoint){clamp(one->a.x + along.x * before / whole, two->a.x, two->b.x),
                      clamp(one->a.y + along.y * before / whole, two->a.y, two->b.y)};
}

static void test_pair(Noder *noder, uint32_t first, uint32_t second) {
    const Edge *one = &noder->edges->items[first], *two = &noder->edges->items[second];
    bool meet = weld(noder, first, two->a);
    meet |= weld(noder, first, two->b);
    meet |= weld(noder, second, one->a);
    meet |= weld(noder, second, one->b);
    if (meet || !straddles(one, two) || !straddles(two, one))
        return;
    EhlPoint p = crossing(one, two);
    add_split(noder, first, p);
    add_split(noder, second, p);
}

/* Every pair with a new edge in it must be tested. Where most edges are old, it is quicker to hold only the
 * new ones in the tree and let all search it, than to hold all and let the new ones search. */
static EhlStatus find_contacts(Noder *noder, Job job, size_t most_splits) {
    const Edges *edges = noder->edges;
    size_t new_count = 0;
    for (size_t i = 0; i < edges->count; i++)
        new_count += edges->items[i].is_new;
    bool holds_all = new_count > edges->count / FEW_NEW;
    BoxTree tree = {0};
    uint32_t *held = ehl_array(holds_all ? edges->count : new_count, sizeof *held);
    bool ready = held && EHL_RESERVE(tree.entries, holds_all ? edges->count : new_count);
    for (uint32_t i = 0; ready && i < edges->count; i++) {
        if (holds_all || edges->items[i].is_new) {
            held[tree.entries.count] = i;
            ready = box_tree_add(&tree, edges->items[i].a, edges->items[i].b);
        }
    }
    noder->out_of_memory = !ready || !box_tree_build(&tree);
    EhlPoint margin = {1.5 * noder->job.tolerance, 1.5 * noder->job.tolerance};
    EhlStatus status = EHL_OK;
    for (uint32_t i = 0; !status && !noder->out_of_memory && i < edges->count; i++) {
        uint32_t id = holds_all ? tree.entries.items[i].id : i;
        const Edge *edge = &edges->items[id];
        tree.found.count = 0;
        noder->out_of_memory =
            (edge->is_new || !holds_all) && !box_tree_search(&tree, edge->a, edge->b, margin);
        for (size_t k = 0; k < tree.found.count; k++) {
            uint32_t other = held[tree.found.items[k]];
            if (other > id || !edge->is_new || !edges->items[other].is_new)
                test_pair(noder, id, other);
        }
        status = noder->splits.count > most_splits ? EHL_LIMIT : job_poll(&job, i, edges->count);
    }
    box_tree_free(&tree);
    free(held);
    return noder->out_of_memory ? ehl_no_memory(job.error) : status;
}

static int move_order(const void *left, const void *right) {
    const Move *one = left, *two = right;
    int order = point_compare(one->from, two->from);
    return order ? order : point_compare(one->to, two->to);
}

static Move *find_move(const Noder *noder, EhlPoint p, size_t count) {
    return count ? bsearch(&p, noder->moves.items, count, sizeof(Move), point_order) : NULL;
}

/* Where p ends up, going by the first `count` moves. */
static EhlPoint destination(const Noder *noder, EhlPoint p, size_t count) {
    const Move *move = find_move(noder, p, count);
    return move ? move->to : p;
}

/* Where a vertex is to go to two others, sends the later of those to the earlier instead. True if any was. */
static bool join_forks(Noder *noder) {
    Move *moves = noder->moves.items;
    sort(moves, noder->moves.count, sizeof *moves, move_order);
    size_t kept = 0;
    bool forked = false;
    Move first = {{NAN, NAN}, {NAN, NAN}}, last = first;
    for (size_t i = 0; i < noder->moves.count; i++) {
        Move move = moves[i];
        if (!ehl_same_point(move.from, first.from)) {
            moves[kept++] = first = move;
        } else if (!ehl_same_point(move.to, last.to)) {
            moves[kept++] = (Move){move.to, first.to};
            forked = true;
        }
        last = move;
    }
    noder->moves.count = kept;
    return forked;
}

/* Sends each vertex to the end of its chain of near vertices: cutting a chain anywhere would widen the crack
 * there. Every move leads to an earlier point, whose own move is therefore final. */
static void resolve_moves(Noder *noder) {
    while (join_forks(noder))
        continue;
    for (size_t i = 0; i < noder->moves.count; i++)
        noder->moves.items[i].to = destination(noder, noder->moves.items[i].to, i);
}

static int split_order(const void *left, const void *right) {
    const Split *one = left, *two = right;
    if (one->edge != two->edge)
        return one->edge < two->edge ? -1 : 1;
    return one->along != two->along ? (one->along < two->along ? -1 : 1) : point_order(one, two);
}

/* Moves the pieces of every edge that changes into `pieces`. */
static bool take_pieces(Noder *noder, Edges *pieces) {
    Edges *edges = noder->edges;
    size_t kept = 0, next = 0, moves = noder->moves.count;
    for (size_t i = 0; i < edges->count; i++) {
        Edge piece = edges->items[i];
        EhlPoint start = destination(noder, piece.a, moves), end = destination(noder, piece.b, moves);
        if ((next == noder->splits.count || noder->splits.items[next].edge != i) &&
            ehl_same_point(start, piece.a) && ehl_same_point(end, piece.b)) {
            piece.is_new = false;
            edges->items[kept++] = piece;
            continue;
        }
        for (piece.a = start; next < noder->splits.count && noder->splits.items[next].edge == i; next++) {
            piece.b = destination(noder, noder->splits.items[next].point, moves);
            if (!edges_add(pieces, piece))
                return false;
            piece.a = piece.b;
        }
        piece.b = end;
        if (!edges_add(pieces, piece))
            return false;
    }
    edges->count = kept;
    return true;
}

/* Both are sorted. Filling from the back overwrites no edge before it is read. */
static bool merge_sorted(Edges *edges, const Edges *more) {
    if (!EHL_RESERVE(*edges, edges->count + more->count))
        return false;
    for (size_t old = edges->count, added = more->count; added;) {
        bool old_is_last = old && edge_order(&edges->items[old - 1], &more->items[added - 1]) > 0;
        Edge last = old_is_last ? edges->items[--old] : more->items[--added];
        edges->items[old + added] = last;
    }
    edges->count += more->count;
    return true;
}

static bool apply_contacts(Noder *noder) {
    resolve_moves(noder);
    sort(noder->splits.items, noder->splits.count, sizeof(Split), split_order);
    Edges pieces = {0};
    bool done = take_pieces(noder, &pieces);
    sort(pieces.items, pieces.count, sizeof(Edge), edge_order);
    done = done && merge_sorted(noder->edges, &pieces);
    free(pieces.items);
    combine_equal(noder->edges);
    noder->splits.count = noder->moves.count = 0;
    return done;
}

static EhlStatus refuse_knot(const Noder *noder) {
    EhlPoint p = noder->splits.count ? noder->splits.items->point : noder->moves.items->to;
    return ehl_fail(noder->job.error, EHL_INVALID,
                    "the edges near (%.17g %.17g) are too tangled to resolve; round the coordinates", p.x,
                    p.y);
}

EhlStatus edges_node(Job job, Edges *edges, size_t most_splits, bool *changed) {
    size_t given = edges->count;
    sort(edges->items, edges->count, sizeof(Edge), edge_order);
    combine_equal(edges);
    *changed = edges->count != given;
    Noder noder = {.job = job, .edges = edges, .merge_distance = MERGE_TOLERANCES * job.tolerance};
    EhlStatus status = EHL_OK;
    for (int round = 0; !status; round++) {
        noder.merge_distance *= round > PLAIN_ROUNDS ? 2 : 1;
        status = find_contacts(&noder, job_part(job, 1 - ldexp(1, -round), 1 - ldexp(0.5, -round)),
                               round ? SIZE_MAX : most_splits);
        if (status || !(noder.splits.count || noder.moves.count))
            break;
        *changed = true;
        if (round == MAX_ROUNDS)
            status = refuse_knot(&noder);
        else if (!apply_contacts(&noder))
            status = ehl_no_memory(job.error);
    }
    free(noder.splits.items);
    free(noder.moves.items);
    return status;
}
