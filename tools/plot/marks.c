#include "tools/plot/marks.h"

#include "tools/cli/print.h"

enum { MOST_PATHS = 2000 };

/* Appends shapes that are in the user's coordinates. The sphere's stay as they are, for a longitude past 180
 * must not jump back. */
static bool add_shapes(EhlShapes *marks, const Reader *reader, const EhlShapes *shapes) {
    const EhlMetric *metric = &ehl_index_summary(reader->index)->metric;
    size_t first = marks->points.count;
    if (!ehl_shapes_append(marks, shapes))
        return false;
    /* Every point is a position, or the query would have failed. */
    for (size_t i = first; i < marks->points.count && ehl_metric_surface(metric) == EHL_PLANE; i++)
        (void)ehl_metric_to_plane(metric, marks->points.items[i], &marks->points.items[i]);
    return true;
}

static bool add_point(EhlShapes *marks, const Reader *reader, EhlPoint point) {
    (void)ehl_metric_to_plane(&ehl_index_summary(reader->index)->metric, point, &point);
    return ehl_shapes_add(marks, EHL_POINT, &point, 1);
}

/* A failure is explained by the reader's query, except for a lack of memory. */
static EhlStatus add_path(Marks *marks, const Reader *reader, const EhlTrip *trip) {
    EhlPath path;
    EhlShapes track = {0};
    EhlStatus status = ehl_query_path(reader->query, trip->start, trip->target, &path);
    if (status != EHL_OK)
        return status;
    marks->path_count++;
    marks->path_length = path.length;
    status = ehl_query_track(reader->query, &path, &track);
    if (status == EHL_OK &&
        !(add_shapes(&marks->paths, reader, &track) && add_point(&marks->ends, reader, trip->start) &&
          add_point(&marks->ends, reader, trip->target)))
        status = EHL_NO_MEMORY;
    ehl_shapes_free(&track);
    return status;
}

static void note_missing(const EhlTrip *first, EhlStatus reason, size_t count) {
    (void)fprintf(stderr, "ehl: no path from (%s, %s) to (%s, %s): %s", format_number(first->start.x).text,
                  format_number(first->start.y).text, format_number(first->target.x).text,
                  format_number(first->target.y).text, ehl_answer_name(reason));
    if (count > 1)
        (void)fprintf(stderr, "; nor for %s more", format_count(count - 1).text);
    (void)fputc('\n', stderr);
}

EhlStatus marks_add_paths(Marks *marks, const Reader *reader, const EhlTrip *trips, size_t count,
                          EhlError *error) {
    if (count > MOST_PATHS) {
        (void)fprintf(stderr, "ehl: drawing the first %s of %s paths\n", format_count(MOST_PATHS).text,
                      format_count(count).text);
        count = MOST_PATHS;
    }
    size_t missing = 0, first_missing = 0;
    EhlStatus reason = EHL_OK;
    for (size_t i = 0; i < count; i++) {
        EhlStatus status = add_path(marks, reader, &trips[i]);
        if (status == EHL_NO_MEMORY)
            return ehl_no_memory(error);
        if (ehl_failed(status))
            return ehl_fail(error, status, "path %zu: %s", i + 1, ehl_query_message(reader->query));
        if (status != EHL_OK && missing++ == 0) {
            first_missing = i;
            reason = status;
        }
    }
    if (missing)
        note_missing(&trips[first_missing], reason, missing);
    return EHL_OK;
}

EhlStatus marks_add_reach(Marks *marks, const Reader *reader, Reach reach, EhlError *error) {
    EhlShapes polygons = {0};
    EhlStatus status = ehl_query_reach(reader->query, reach.start, reach.distance, &polygons);
    bool fits = status != EHL_OK || (add_shapes(&marks->reaches, reader, &polygons) &&
                                     add_point(&marks->starts, reader, reach.start));
    ehl_shapes_free(&polygons);
    if (ehl_failed(status))
        return ehl_fail(error, status, "--reach: %s", ehl_query_message(reader->query));
    if (status == EHL_OK) {
        marks->reach_count++;
        marks->reach_distance = reach.distance;
    } else {
        (void)fprintf(stderr, "ehl: no reach from (%s, %s): %s\n", format_number(reach.start.x).text,
                      format_number(reach.start.y).text, ehl_answer_name(status));
    }
    return fits ? EHL_OK : ehl_no_memory(error);
}

EhlStatus marks_add_closures(Marks *marks, const Reader *reader, EhlError *error) {
    return add_shapes(&marks->closures, reader, ehl_handle_avoided(reader->handle)) ? EHL_OK
                                                                                    : ehl_no_memory(error);
}

EhlBox marks_extent(const Marks *marks, EhlBox box) {
    const EhlShapes *all[] = {&marks->paths, &marks->reaches};
    for (size_t i = 0; i < sizeof all / sizeof all[0]; i++)
        for (size_t point = 0; point < all[i]->points.count; point++)
            box = ehl_box_add(box, all[i]->points.items[point]);
    return box;
}

void marks_free(Marks *marks) {
    ehl_shapes_free(&marks->paths);
    ehl_shapes_free(&marks->reaches);
    ehl_shapes_free(&marks->closures);
    ehl_shapes_free(&marks->ends);
    ehl_shapes_free(&marks->starts);
}
