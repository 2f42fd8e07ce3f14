#include "tools/builder/formats/grid_map.h"

#include <string.h>

#include "tools/builder/input_limits.h"
#include "tools/builder/report.h"
#include "tools/builder/text/text.h"

typedef EHL_LIST(EhlWall) Walls;

/* The number in a header line such as "height 49". */
static bool header_number(Span line, const char *key, double *value) {
    if (!span_starts_with(line, key))
        return false;
    Span rest = span_trim((Span){line.start + strlen(key), line.end});
    char *end = NULL;
    *value = strtod(rest.start, &end);
    return span_length(rest) && end == rest.end;
}

bool grid_map_detect(const char *text) {
    Lines lines = {text, 0};
    Span line;
    double value = 0;
    for (int seen = 0; seen < 8 && text_next_line(&lines, &line); seen += span_length(line) > 0) {
        line = span_trim(line);
        if (header_number(line, "height", &value) || header_number(line, "width", &value))
            return true;
    }
    return false;
}

static EhlStatus read_header(Lines *lines, GridMap *map, EhlError *error) {
    Span line;
    while (text_next_line(lines, &line)) {
        line = span_trim(line);
        bool is_height = span_starts_with(line, "height");
        double value = 0;
        if (span_is(line, "map") && map->width && map->height)
            return EHL_OK;
        if (!is_height && !span_starts_with(line, "width")) {
            /* Titles and the type, which says how agents move on the grid, are of no use here. */
            if (span_length(line) && !span_starts_with(line, "type") && (map->width || map->height))
                break;
            continue;
        }
        if (!header_number(line, is_height ? "height" : "width", &value) || value < 1 ||
            value != floor(value))
            return ehl_fail(error, EHL_INVALID, "\"%.*s\" needs a whole number above 0", SPAN_QUOTE(line));
        if (value * ehl_max((double)(is_height ? map->width : map->height), 1) > INPUT_MAX_GRID_SQUARES)
            return ehl_fail(error, EHL_LIMIT, "the map has more than the limit of %d squares",
                            INPUT_MAX_GRID_SQUARES);
        *(is_height ? &map->height : &map->width) = (size_t)value;
    }
    return ehl_fail(error, EHL_INVALID, "the header lacks the line \"%s\"",
                    !map->height  ? "height N"
                    : !map->width ? "width N"
                                  : "map");
}

static uint8_t *row_of(const GridMap *map, size_t y) {
    return map->is_free + (y + 1) * (map->width + 2) + 1;
}

static EhlStatus read_row(Span line, GridMap *map, size_t y, EhlError *error) {
    if (y == map->height)
        return ehl_fail(error, EHL_INVALID, "more rows than the height of %zu", map->height);
    if (span_length(line) != map->width)
        return ehl_fail(error, EHL_INVALID, "the row has %zu characters, but the width is %zu",
                        span_length(line), map->width);
    uint8_t *row = row_of(map, y);
    for (size_t x = 0; x < map->width; x++)
        row[x] = line.start[x] == '.' || line.start[x] == 'G' || line.start[x] == 'S';
    return EHL_OK;
}

static EhlStatus read_rows(Lines *lines, GridMap *map, EhlError *error) {
    map->is_free = ehl_array(map->height + 2, map->width + 2);
    if (!map->is_free)
        return ehl_no_memory(error);
    size_t rows = 0;
    Span line;
    while (text_next_line(lines, &line)) {
        Span trimmed = span_trim(line);
        if (!span_length(trimmed))
            continue;
        EhlStatus status = read_row(span_length(line) == map->width ? line : trimmed, map, rows++, error);
        if (status)
            return status;
    }
    if (rows < map->height)
        return ehl_fail(error, EHL_INVALID, "the map ends after %zu of its %zu rows", rows, map->height);
    return EHL_OK;
}

EhlStatus grid_map_read(const char *text, GridMap *map, EhlError *error) {
    *map = (GridMap){0};
    Lines lines = {text, 0};
    EhlStatus status = read_header(&lines, map, error);
    if (!status)
        status = read_rows(&lines, map, error);
    return report_at(status, error, "line", lines.number ? lines.number : 1);
}

/* Ends the wall that began at *start, if one is under way, and begins the next at `at`. */
static bool turn(Walls *walls, bool under_way, EhlPoint *start, EhlPoint at) {
    EhlWall wall = {*start, at};
    *start = at;
    return !under_way || EHL_PUSH(*walls, wall);
}

/* A wall runs for as long as the same side of it is free, so walls end where squares touch diagonally. */
static EhlStatus trace(const GridMap *map, EhlPoint *column_starts, Walls *walls, EhlError *error) {
    size_t stride = map->width + 2;
    for (size_t y = 0; y <= map->height; y++) {
        const uint8_t *above = map->is_free + y * stride, *below = above + stride;
        EhlPoint row_start = {0, 0};
        for (size_t x = 0; x <= map->width; x++) {
            int left = above[x] - below[x], right = above[x + 1] - below[x + 1];
            EhlPoint at = {(double)x, (double)y};
            if (left != right && (!turn(walls, left != 0, &row_start, at) ||
                                  !turn(walls, above[x] != above[x + 1], &column_starts[x], at)))
                return ehl_no_memory(error);
            if (walls->count > EHL_MAX_VERTICES)
                return shapes_too_many(error);
        }
    }
    return EHL_OK;
}

EhlStatus grid_map_trace(const GridMap *map, EhlScene *scene, EhlError *error) {
    Walls walls = {0};
    EhlPoint *column_starts = ehl_array(map->width + 1, sizeof *column_starts);
    EhlStatus status = column_starts ? trace(map, column_starts, &walls, error) : ehl_no_memory(error);
    free(column_starts);
    if (!status && !walls.count)
        status = ehl_fail(error, EHL_INVALID, "the map has no free square (., G or S)");
    if (status) {
        free(walls.items);
        return status;
    }
    scene->walls = walls.items;
    scene->wall_count = walls.count;
    scene->bounded = true;
    return EHL_OK;
}

EhlStatus grid_map_rectangles(const GridMap *map, Shapes *shapes, EhlError *error) {
    for (size_t y = 0; y < map->height; y++) {
        const uint8_t *row = row_of(map, y);
        for (size_t x = 0; x < map->width; x++) {
            double left = (double)x, top = (double)y;
            if (!row[x])
                continue;
            while (row[x])
                x++;
            EhlPoint corners[] = {{left, top}, {(double)x, top}, {(double)x, top + 1}, {left, top + 1}};
            shapes_add_part(shapes, PART_SHELL, corners, 4);
        }
    }
    return shapes_status(shapes, error);
}
