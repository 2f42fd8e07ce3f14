/* What a search looks for: any number of targets, each made of pieces, and the best way found to each. */
#ifndef EHL_SEARCH_GOAL_H
#define EHL_SEARCH_GOAL_H

#include "core/base/sort.h"
#include "core/search/pieces.h"

typedef struct {
    double distance; /* INFINITY until it is reached */
    EhlVector at;    /* the point of the target */
    EhlVector via;   /* a point that the last leg passes, which picks the way between opposite points */
    uint32_t root;   /* where the last leg starts */
    bool is_final;
} EhlArrival;

/* All zero when empty. Fill `pieces`, with owners that count from 0, then prepare it. */
typedef struct {
    EhlPieces pieces;
    EHL_LIST(EhlKeyed) by_triangle;
    EHL_LIST(uint64_t)
    filter;           /* a bit for the low bits of each piece's triangle, which spares most lookups */
    EhlVector centre; /* no piece is farther from it ... */
    double radius;    /* ... than this; INFINITY when there are none */
    EHL_LIST(EhlArrival) arrivals; /* by owner */
    EHL_LIST(uint32_t) reached;    /* the owners whose arrivals are in use */
} EhlGoal;

/* False means no memory. */
bool ehl_goal_prepare(EhlGoal *goal, EhlSurface surface, size_t owners);

/* Forgets the arrivals, at a cost that follows their number. */
void ehl_goal_reset(EhlGoal *goal);

void ehl_goal_free(EhlGoal *goal);

static inline bool ehl_goal_may_be_in(const EhlGoal *goal, uint32_t triangle) {
    return goal->filter.items[triangle / 64 & (goal->filter.count - 1)] >> triangle % 64 & 1;
}

#endif
