/* What starting a search (seed.c), meeting its goal (arrive.c) and running it (search.c) ask of each other.
 */
#ifndef EHL_SEARCH_STEPS_H
#define EHL_SEARCH_STEPS_H

#include "core/search/window.h"

/* The top two bits of an entry in the queue. */
enum { EHL_QUEUED_WINDOW, EHL_QUEUED_CORNER, EHL_QUEUED_ARRIVAL };

static inline void ehl_search_queue(EhlSearch *search, double key, uint32_t kind, uint32_t number) {
    if (!ehl_heap_push(&search->queue, key, kind << 30 | number))
        search->trouble = EHL_NO_MEMORY;
}

EHL_FOR_SURFACE EhlRoot ehl_search_root(EhlSurface surface, const EhlSearch *search, uint32_t number) {
    if (!(number & EHL_SOURCE_ROOT))
        return (EhlRoot){ehl_vertex_on(surface, search->plan.mesh, number), NULL,
                         search->visits[number].distance, number};
    const EhlSourceRoot *source = &search->sources.items[number - EHL_SOURCE_ROOT];
    return (EhlRoot){source->eye, ehl_same_vector(source->span.a, source->span.b) ? NULL : &source->span, 0,
                     number};
}

/* The root sees the vertex at the start of `edge`, through that edge's triangle. */
void ehl_search_see_vertex(EhlSearch *search, const EhlRoot *root, uint32_t edge);

/* Queues a window, unless no path through it can matter. */
void ehl_search_add_window(EhlSearch *search, const EhlRoot *root, EhlWindow window);

/* The root of this number sees all of the triangle, or with a window, the part of it between the rays. The
 * triangle may be EHL_OUTSIDE. */
void ehl_search_meet_goal(EhlSearch *search, uint32_t number, uint32_t triangle, const EhlWindow *window);

#endif
