#include "core/query/snap_rounded.h"

enum { MOST_STEPS = 32 };

typedef struct {
    EhlQuery *query;
    EhlPoint exact, scaled; /* the snapped point, and the same in units of the last decimal */
    double scale;
    EhlPoint best;
    double best_steps;
} Rounding;

/* The quotient of two whole doubles is the double nearest to the decimal, which is what a reader of the text
 * gets too. */
static EhlStatus try_point(Rounding *rounding, int dx, int dy) {
    EhlPoint whole = {round(rounding->scaled.x) + dx, round(rounding->scaled.y) + dy};
    EhlPoint candidate = {whole.x / rounding->scale, whole.y / rounding->scale};
    double steps = ehl_length(whole, rounding->scaled);
    if (steps >= rounding->best_steps)
        return EHL_OK;
    bool is_seen = false;
    EhlStatus status = ehl_query_visible(rounding->query, rounding->exact, candidate, &is_seen);
    if (status == EHL_OK && is_seen) {
        rounding->best = candidate;
        rounding->best_steps = steps;
    }
    /* A step past a pole is no position. */
    return ehl_failed(status) && status != EHL_INVALID ? status : EHL_OK;
}

EhlStatus ehl_query_snap_rounded(EhlQuery *query, EhlPoint point, unsigned decimals, EhlPoint *snapped) {
    Rounding rounding = {.query = query, .scale = 1, .best_steps = INFINITY};
    EhlStatus status = ehl_query_snap(query, point, &rounding.exact);
    if (status != EHL_OK)
        return status;
    while (decimals--)
        rounding.scale *= 10;
    rounding.scaled = (EhlPoint){rounding.exact.x * rounding.scale, rounding.exact.y * rounding.scale};
    /* Square rings round the nearest lattice point. All of a ring lies at least its number less a half away.
     */
    for (int ring = 0; ring <= MOST_STEPS && ring - 0.5 < rounding.best_steps; ring++)
        for (int dx = -ring; dx <= ring; dx++)
            for (int dy = -ring; dy <= ring && status == EHL_OK;
                 dy += dx == -ring || dx == ring ? 1 : 2 * ring)
                status = try_point(&rounding, dx, dy);
    *snapped = rounding.best;
    return status == EHL_OK && rounding.best_steps == INFINITY ? EHL_UNREACHABLE : status;
}
