/* Only taut paths become labels. The others are followed too, because they show sooner that a taut path
 * which went the long way round is not the shortest. */
#include "core/labels/dijkstra.h"

/* Sums that agree to this share are ties. */
#define TIE 1e-14
/* A taut path wins against a slack one that is shorter by rounding alone. */
#define SLACK_PENALTY (1 + 1e-12)

bool ehl_dijkstra_init(EhlDijkstra *search, uint32_t corner_count) {
    *search = (EhlDijkstra){.places = ehl_array(corner_count, sizeof(uint32_t)),
                            .sizes = ehl_array(corner_count, sizeof(uint32_t)),
                            .cursors = ehl_array(corner_count, sizeof(uint32_t)),
                            .keys = ehl_array(corner_count, sizeof(double)),
                            .offers = ehl_array(corner_count, sizeof(EhlVisit)),
                            .from_root = ehl_array(corner_count, sizeof(double)),
                            .rounded_from_root = ehl_array(corner_count, sizeof(float))};
    if (!search->places || !search->sizes || !search->cursors || !search->keys || !search->offers ||
        !search->from_root || !search->rounded_from_root || !EHL_RESERVE(search->touched, corner_count) ||
        !EHL_RESERVE(search->visits, corner_count))
        return false;
    for (uint32_t i = 0; i < corner_count; i++)
        search->keys[i] = search->from_root[i] = search->rounded_from_root[i] = INFINITY;
    return true;
}

void ehl_dijkstra_free(EhlDijkstra *search) {
    free(search->visits.items);
    free(search->places);
    free(search->sizes);
    free(search->cursors);
    free(search->keys);
    free(search->offers);
    free(search->from_root);
    free(search->rounded_from_root);
    free(search->touched.items);
    free(search->heap.items);
}

static void note_root(EhlDijkstra *search, const EhlReaches *own) {
    for (uint32_t i = 0; i < own->count; i++) {
        search->from_root[own->items[i].hub] = ehl_exact_distances(own)[i];
        search->rounded_from_root[own->items[i].hub] = own->items[i].distance;
    }
}

static void forget_root(EhlDijkstra *search, const EhlReaches *own) {
    for (uint32_t i = 0; i < own->count; i++)
        search->from_root[own->items[i].hub] = search->rounded_from_root[own->items[i].hub] = INFINITY;
}

static inline float rounded_length(const EhlDijkstra *search, const EhlReach *reach) {
    return search->rounded_from_root[reach->hub] + reach->distance;
}

static inline float least_of(float a, float b) {
    return a < b ? a : b;
}

/* A path that ties with one through an earlier hub needs no label: both ends have that hub already. Nor does
 * any path that continues it, so the search stops here. Rounded lengths settle all but near ties. */
static bool is_covered(const EhlDijkstra *search, const EhlReaches *reaches, double distance) {
    float surely = (float)(distance * (1 - 0x1p-20)), perhaps = (float)(distance * (1 + 0x1p-20) + 0x1p-120);
    float least = INFINITY;
    const EhlReach *items = reaches->items;
    uint32_t left = reaches->count;
    for (; left >= 4 && least >= surely && items[left - 1].distance <= perhaps; left -= 4)
        least = least_of(least, least_of(least_of(rounded_length(search, &items[left - 1]),
                                                  rounded_length(search, &items[left - 2])),
                                         least_of(rounded_length(search, &items[left - 3]),
                                                  rounded_length(search, &items[left - 4]))));
    while (left > 0 && left < 4)
        least = least_of(least, rounded_length(search, &items[--left]));
    if (least < surely || least > perhaps)
        return least < surely;
    for (uint32_t place = reaches->count; place-- > left;)
        if (search->from_root[items[place].hub] + ehl_exact_distances(reaches)[place] <= distance * (1 + TIE))
            return true;
    return false;
}

/* Offers the neighbours of the last visit. `*open` counts the taut offers that are not taken yet. */
static bool expand(EhlDijkstra *search, const EhlFans *fans, const EhlCover *cover, size_t *open) {
    uint32_t place = (uint32_t)search->visits.count - 1;
    const EhlVisit from = search->visits.items[place];
    const EhlFan *fan = &fans->items[from.corner];
    uint32_t root_rank = cover->ranks[search->visits.items[0].corner];
    for (const EhlLeg *leg = fan->legs; leg < fan->legs + fan->leg_count; leg++) {
        double distance = from.distance + leg->length, old = search->keys[leg->corner];
        if (distance >= old)
            continue;
        bool taut =
            from.taut && (place == 0 || fabsf(leg->leaves - from.arrives) >= EHL_HALF_TURN - EHL_TAUT_SLACK);
        double key = taut ? distance : distance * SLACK_PENALTY;
        if (key >= old || cover->ranks[leg->corner] < root_rank)
            continue;
        if (old == INFINITY) {
            search->touched.items[search->touched.count++] = leg->corner;
            __builtin_prefetch(&fans->items[leg->corner].legs);
            __builtin_prefetch(&cover->reaches[leg->corner]);
        } else {
            *open -= search->offers[leg->corner].taut;
        }
        *open += taut;
        search->keys[leg->corner] = key;
        search->offers[leg->corner] =
            (EhlVisit){distance, leg->corner, place, leg->leaves, leg->arrives, taut};
        if (!ehl_heap_push(&search->heap, key, leg->corner))
            return false;
    }
    return true;
}

static inline void prefetch_corner(const EhlFans *fans, const EhlCover *cover, uint32_t corner) {
    const EhlReaches *reaches = &cover->reaches[corner];
    for (uint32_t line = 0; line < 4; line++)
        __builtin_prefetch((const char *)fans->items[corner].legs + 64 * (size_t)line);
    for (uint32_t back = 1; back <= 64 && back <= reaches->count; back += 8)
        __builtin_prefetch(&reaches->items[reaches->count - back]);
}

bool ehl_dijkstra_run(EhlDijkstra *search, const EhlFans *fans, const EhlCover *cover, uint32_t root) {
    note_root(search, &cover->reaches[root]);
    search->heap.count = 0;
    search->visits.count = search->touched.count = 1;
    search->visits.items[0] = (EhlVisit){.corner = root, .parent = EHL_NONE, .taut = true};
    search->touched.items[0] = root;
    search->keys[root] = -1; /* as for every corner that is done with */
    size_t open = 0;
    bool ok = expand(search, fans, cover, &open);
    while (ok && open > 0) {
        uint32_t corner = ehl_heap_pop(&search->heap).id;
        if (search->keys[corner] < 0)
            continue;
        search->keys[corner] = -1;
        const EhlVisit *visit = &search->offers[corner];
        open -= visit->taut;
        if (search->heap.count)
            prefetch_corner(fans, cover, search->heap.items[0].id);
        if (is_covered(search, &cover->reaches[corner], visit->distance))
            continue;
        search->visits.items[search->visits.count++] = *visit;
        ok = expand(search, fans, cover, &open);
    }
    for (size_t i = 0; i < search->touched.count; i++)
        search->keys[search->touched.items[i]] = INFINITY;
    forget_root(search, &cover->reaches[root]);
    return ok;
}

void ehl_dijkstra_adopt(EhlDijkstra *search, const EhlCover *cover, const EhlVisit *visits, size_t count,
                        uint32_t first_new) {
    const EhlReaches *own = &cover->reaches[visits[0].corner];
    /* A hub covers nothing unless it has reached the root. */
    bool may_be_covered = false;
    for (uint32_t i = 0; i < own->count; i++)
        may_be_covered |= own->items[i].hub >= first_new;
    uint32_t *moved = search->cursors; /* by visit: its new place, or EHL_NONE */
    if (may_be_covered)
        note_root(search, own);
    moved[0] = 0;
    search->visits.items[0] = visits[0];
    search->visits.count = 1;
    for (size_t i = 1; i < count; i++) {
        EhlVisit visit = visits[i];
        visit.parent = moved[visit.parent];
        moved[i] = EHL_NONE;
        if (visit.parent == EHL_NONE ||
            (may_be_covered && is_covered(search, &cover->reaches[visit.corner], visit.distance)))
            continue;
        moved[i] = (uint32_t)search->visits.count;
        search->visits.items[search->visits.count++] = visit;
    }
    if (may_be_covered)
        forget_root(search, own);
}

uint32_t ehl_dijkstra_preorder(EhlDijkstra *search) {
    uint32_t *places = search->places, *sizes = search->sizes, *cursors = search->cursors;
    const EhlVisit *visits = search->visits.items;
    uint32_t count = (uint32_t)search->visits.count;
    /* Until a visit is placed, `places` holds its largest child. */
    for (uint32_t i = 0; i < count; i++) {
        sizes[i] = visits[i].taut;
        places[i] = EHL_NONE;
    }
    for (uint32_t i = count; i-- > 1;) {
        uint32_t parent = visits[i].parent;
        sizes[parent] += sizes[i];
        if (sizes[i] && (places[parent] == EHL_NONE || sizes[i] > sizes[places[parent]]))
            places[parent] = i;
    }
    /* `cursors` holds where a visit's next child goes, and before that the largest child's own place. */
    for (uint32_t i = 0; i < count; i++)
        cursors[i] = i ? EHL_NONE : 0;
    for (uint32_t i = 0; i < count; i++) {
        if (!sizes[i])
            continue;
        uint32_t largest = places[i];
        places[i] = cursors[i];
        if (places[i] == EHL_NONE) {
            places[i] = cursors[visits[i].parent];
            cursors[visits[i].parent] += sizes[i];
        }
        cursors[i] = places[i] + 1;
        if (largest != EHL_NONE) {
            cursors[largest] = places[i] + 1;
            cursors[i] += sizes[largest];
        }
    }
    return sizes[0];
}
