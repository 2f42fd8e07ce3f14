#include "core/search/goal.h"

#include <string.h>

#define LEAST_FILTER_WORDS 32

static void enclose(EhlGoal *goal, EhlSurface surface) {
    const EhlEndPiece *pieces = goal->pieces.items;
    size_t count = goal->pieces.count;
    goal->radius = count ? 0 : INFINITY;
    if (!count)
        return;
    EhlVector low = pieces[0].span.a, high = low;
    for (size_t i = 0; i < 2 * count; i++) {
        EhlVector v = i % 2 ? pieces[i / 2].span.b : pieces[i / 2].span.a;
        low = (EhlVector){ehl_min(low.x, v.x), ehl_min(low.y, v.y), ehl_min(low.z, v.z)};
        high = (EhlVector){ehl_max(high.x, v.x), ehl_max(high.y, v.y), ehl_max(high.z, v.z)};
    }
    goal->centre = low;
    if (ehl_same_vector(low, high))
        return;
    goal->centre = ehl_surface_between(surface, low, high, 0.5);
    for (size_t i = 0; i < 2 * count; i++)
        goal->radius =
            ehl_max(goal->radius, ehl_surface_length(surface, goal->centre,
                                                     i % 2 ? pieces[i / 2].span.b : pieces[i / 2].span.a));
    /* A cap of over a hemisphere does not hold the arcs between its points. */
    if (surface == EHL_SPHERE && goal->radius > 1)
        goal->radius = INFINITY;
}

bool ehl_goal_prepare(EhlGoal *goal, EhlSurface surface, size_t owners) {
    size_t count = goal->pieces.count, words = LEAST_FILTER_WORDS;
    while (4 * words < count)
        words *= 2;
    if (!EHL_RESERVE(goal->by_triangle, count) || !EHL_RESERVE(goal->filter, words) ||
        !EHL_RESERVE(goal->arrivals, owners) || !EHL_RESERVE(goal->reached, owners))
        return false;
    memset(goal->filter.items, 0, words * sizeof *goal->filter.items);
    goal->filter.count = words;
    for (size_t i = 0; i < count; i++) {
        uint32_t triangle = goal->pieces.items[i].triangle;
        goal->by_triangle.items[i] = (EhlKeyed){triangle, (uint32_t)i};
        goal->filter.items[triangle / 64 & (words - 1)] |= (uint64_t)1 << triangle % 64;
    }
    for (size_t owner = 0; owner < owners; owner++)
        goal->arrivals.items[owner] = (EhlArrival){.distance = INFINITY};
    goal->by_triangle.count = count;
    goal->arrivals.count = owners;
    goal->reached.count = 0;
    enclose(goal, surface);
    return ehl_sort_by_key(goal->by_triangle.items, count);
}

void ehl_goal_reset(EhlGoal *goal) {
    while (goal->reached.count)
        goal->arrivals.items[goal->reached.items[--goal->reached.count]] = (EhlArrival){.distance = INFINITY};
}

void ehl_goal_free(EhlGoal *goal) {
    free(goal->pieces.items);
    free(goal->by_triangle.items);
    free(goal->filter.items);
    free(goal->arrivals.items);
    free(goal->reached.items);
    *goal = (EhlGoal){0};
}
