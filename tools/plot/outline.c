/* Walls come in any order and direction. Rounded to spots, an even number still meet at each, so a walk
 * along unused ones ends only where it began; and under the even-odd rule any such walks fill the same. */
#include "tools/plot/outline.h"

#include "core/base/array.h"

/* One direction of a piece of wall. */
typedef struct {
    Spot from, to;
    size_t piece;
} Step;

typedef struct {
    EHL_LIST(Step) steps; /* sorted by `from` */
    bool *walked;         /* by piece */
    size_t *skip;         /* at the first step from a spot: how many from there are known to be walked */
} Network;

static int compare_spots(Spot a, Spot b) {
    return a.y != b.y ? (a.y > b.y) - (a.y < b.y) : (a.x > b.x) - (a.x < b.x);
}

static int compare_steps(const void *left, const void *right) {
    const Step *a = left, *b = right;
    int order = compare_spots(a->from, b->from);
    return order ? order : (a->piece > b->piece) - (a->piece < b->piece);
}

static bool add_wall(Network *network, const View *view, EhlWall wall) {
    Spot spots[MOST_SEGMENT_SPOTS];
    int count = spots_of_segment(view, wall.a, wall.b, spots);
    for (int i = 1; i < count; i++) {
        size_t piece = network->steps.count / 2;
        if (!same_spot(spots[i - 1], spots[i]) &&
            !(EHL_PUSH(network->steps, (Step){spots[i - 1], spots[i], piece}) &&
              EHL_PUSH(network->steps, (Step){spots[i], spots[i - 1], piece})))
            return false;
    }
    return true;
}

/* NULL when all steps from `spot` have been walked. */
static const Step *unwalked_step(Network *network, Spot spot) {
    const Step *steps = network->steps.items;
    size_t first = 0, count = network->steps.count;
    for (size_t end = count; first < end;) {
        size_t middle = first + (end - first) / 2;
        if (compare_spots(steps[middle].from, spot) < 0)
            first = middle + 1;
        else
            end = middle;
    }
    for (size_t at = first + network->skip[first]; at < count && same_spot(steps[at].from, spot); at++) {
        network->skip[first]++;
        if (!network->walked[steps[at].piece])
            return &steps[at];
    }
    return NULL;
}

static void walk(Network *network, Pen *pen) {
    for (size_t i = 0; i < network->steps.count; i++) {
        const Step *step = &network->steps.items[i];
        if (network->walked[step->piece])
            continue;
        pen_move(pen, step->from);
        for (; step; step = unwalked_step(network, step->to)) {
            network->walked[step->piece] = true;
            pen_line(pen, step->to);
        }
    }
}

/* One more ring round everything turns the outside into blocked space. */
static void draw_frame(Pen *pen) {
    Spot a = spot_of(pen->view, EHL_EMPTY_BOX.low), b = spot_of(pen->view, EHL_EMPTY_BOX.high);
    pen_move(pen, a);
    pen_line(pen, (Spot){b.x, a.y});
    pen_line(pen, b);
    pen_line(pen, (Spot){a.x, b.y});
    pen_line(pen, a);
}

bool outline_write(Pen *pen, const EhlScene *scene) {
    Network network = {0};
    bool ok = EHL_RESERVE(network.steps, 1);
    for (size_t i = 0; i < scene->wall_count && ok; i++)
        ok = add_wall(&network, pen->view, scene->walls[i]);
    network.walked = ehl_array(network.steps.count / 2, sizeof *network.walked);
    network.skip = ehl_array(network.steps.count + 1, sizeof *network.skip);
    ok = ok && network.walked && network.skip;
    if (ok) {
        qsort(network.steps.items, network.steps.count, sizeof *network.steps.items, compare_steps);
        if (scene->bounded)
            draw_frame(pen);
        walk(&network, pen);
    }
    free(network.steps.items);
    free(network.walked);
    free(network.skip);
    return ok;
}
