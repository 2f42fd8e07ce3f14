/* Many distances at once. A query is a chain of loads, each waiting for the last. Taking a group of queries
 * through one step at a time lets their waits overlap. Only the usual case goes that way: two ends in clear
 * pixels of a planar index. The rest are asked one by one. */
#include "core/query/join.h"

#define GROUP 16

typedef struct {
    EhlEnd ends[GROUP][2];
    EhlJoin joins[GROUP];
    double distances[GROUP]; /* NAN until it is known */
    uint32_t open[GROUP];    /* the pairs that go on to the next step */
    size_t open_count;
} Group;

static inline EhlPoint point_at(const double *points, size_t i) {
    return (EhlPoint){points[2 * i], points[2 * i + 1]};
}

/* A level at a time for all the points. */
static void find_cells(const EhlIndex *index, const double *points, size_t count, EhlCellCursor *cursors) {
    const EhlCellGrid grid = index->header.cells;
    const uint32_t *entries = index->cells;
    for (size_t i = 0; i < count; i++) {
        cursors[i] = ehl_cell_cursor(&grid, point_at(points, i));
        __builtin_prefetch(&entries[cursors[i].at]);
    }
    for (uint32_t depth = grid.depth; depth-- > 0;) {
        for (size_t i = 0; i < count; i++) {
            ehl_cell_descend(&cursors[i], ehl_cell_read(&entries[cursors[i].at]), depth);
            __builtin_prefetch(&entries[cursors[i].at]);
        }
    }
}

static void place_ends(EhlQuery *query, const double *starts, const double *targets, size_t count,
                       Group *group) {
    EhlCellCursor cells[2][GROUP];
    find_cells(query->index, starts, count, cells[0]);
    find_cells(query->index, targets, count, cells[1]);
    size_t open = 0;
    for (uint32_t i = 0; i < count; i++) {
        group->distances[i] = NAN;
        group->open[open] = i;
        open += ehl_end_place_in_cell(query, point_at(starts, i), cells[0][i].at, &group->ends[i][0]) &&
                ehl_end_place_in_cell(query, point_at(targets, i), cells[1][i].at, &group->ends[i][1]);
    }
    group->open_count = open;
}

static void try_straight_lines(EhlQuery *query, Group *group) {
    size_t open = 0;
    for (size_t k = 0; k < group->open_count; k++) {
        uint32_t i = group->open[k];
        EhlEnd *ends = group->ends[i];
        if (ehl_clear_ends_see(query, &ends[0], &ends[1])) {
            group->distances[i] = ehl_length(ends[0].given, ends[1].given);
        } else {
            ehl_join_prefetch_keys(&ends[0], &ends[1]);
            group->open[open++] = i;
        }
    }
    group->open_count = open;
}

/* Joins as many of the open pairs from `first` on as there is room for, and returns the next one. */
static size_t join_some(EhlQuery *query, Group *group, size_t first) {
    EhlJoin *joins = group->joins;
    size_t end = first;
    for (size_t used = 0;
         end < group->open_count && ehl_join_begin(&joins[end], query, group->ends[group->open[end]], used);
         end++)
        used += joins[end].count;
    for (size_t k = first; k < end; k++)
        ehl_join_find_vias(&joins[k]);
    for (size_t k = first; k < end; k++)
        ehl_join_prefetch_hub_labels(&joins[k]);
    /* A pair that fails is asked again by itself, so that the first failure is the one reported. */
    for (size_t k = first; k < end; k++)
        if (!ehl_failed(ehl_join_finish(&joins[k])))
            group->distances[group->open[k]] = joins[k].best.length;
    return end;
}

EhlStatus ehl_query_distances(EhlQuery *query, const double *starts, const double *targets, size_t count,
                              double *distances) {
    Group group;
    bool interleaves = ehl_has_shortcut(query);
    for (size_t first = 0; first < count; first += GROUP) {
        size_t size = count - first < GROUP ? count - first : GROUP;
        if (interleaves) {
            place_ends(query, starts + 2 * first, targets + 2 * first, size, &group);
            try_straight_lines(query, &group);
            for (size_t next = 0; next < group.open_count;)
                next = join_some(query, &group, next);
        }
        for (size_t i = first; i < first + size; i++) {
            distances[i] = interleaves ? group.distances[i - first] : NAN;
            if (!isnan(distances[i]))
                continue;
            EhlStatus status =
                ehl_query_distance(query, point_at(starts, i), point_at(targets, i), &distances[i]);
            if (status != EHL_OK)
                distances[i] = INFINITY;
            if (ehl_failed(status))
                return status;
        }
    }
    return EHL_OK;
}
