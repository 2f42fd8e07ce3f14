#include "tools/plot/routes.h"

#include "tools/cli/print.h"

enum { MOST_ROUTES = 2000 };

static bool add_path(Routes *routes, const EhlMetric *metric, EhlPath path) {
    if (!EHL_RESERVE(*routes, routes->count + 1))
        return false;
    Route route = {ehl_array(path.count, sizeof *route.points), path.count, path.length};
    if (!route.points)
        return false;
    /* Every point of a path is a position, or the query would have failed. */
    for (size_t i = 0; i < path.count; i++)
        (void)ehl_metric_to_plane(metric, path.points[i], &route.points[i]);
    routes->items[routes->count++] = route;
    return true;
}

static void note_missing(const EhlTrip *first, EhlStatus reason, size_t count) {
    (void)fprintf(stderr, "ehl: no path from (%s, %s) to (%s, %s): %s", format_number(first->start.x).text,
                  format_number(first->start.y).text, format_number(first->target.x).text,
                  format_number(first->target.y).text, ehl_answer_name(reason));
    if (count > 1)
        (void)fprintf(stderr, "; nor for %s more", format_count(count - 1).text);
    (void)fputc('\n', stderr);
}

EhlStatus routes_add(Routes *routes, const Reader *reader, const EhlTrip *trips, size_t count,
                     EhlError *error) {
    if (count > MOST_ROUTES) {
        (void)fprintf(stderr, "ehl: drawing the first %s of %s paths\n", format_count(MOST_ROUTES).text,
                      format_count(count).text);
        count = MOST_ROUTES;
    }
    size_t missing = 0, first_missing = 0;
    EhlStatus reason = EHL_OK;
    for (size_t i = 0; i < count; i++) {
        EhlPath path;
        EhlStatus status = ehl_query_path(reader->query, trips[i].start, trips[i].target, &path);
        if (ehl_failed(status))
            return ehl_fail(error, status, "path %zu: %s", i + 1, ehl_query_message(reader->query));
        if (status == EHL_OK && !add_path(routes, &ehl_index_summary(reader->index)->metric, path))
            return ehl_no_memory(error);
        if (status != EHL_OK && missing++ == 0) {
            first_missing = i;
            reason = status;
        }
    }
    if (missing)
        note_missing(&trips[first_missing], reason, missing);
    return EHL_OK;
}

void routes_free(Routes *routes) {
    for (size_t i = 0; i < routes->count; i++)
        free(routes->items[i].points);
    free(routes->items);
}
