#include "tools/builder/raster/grid_map.h"

#include <string.h>

#include "tools/builder/input_limits.h"
#include "tools/builder/report.h"
#include "tools/builder/text/text.h"

/* The number in a header line such as "height 49". */
static bool header_number(EhlSpan line, const char *key, double *value) {
    if (!ehl_span_starts_with(line, key))
        return false;
    EhlSpan rest = span_trim((EhlSpan){line.start + strlen(key), line.end});
    char *end = NULL;
    *value = strtod(rest.start, &end);
    return ehl_span_length(rest) && end == rest.end;
}

bool grid_map_detect(const char *text) {
    Lines lines = {text, 0};
    EhlSpan line;
    double value = 0;
    for (int seen = 0; seen < 8 && text_next_line(&lines, &line); seen += ehl_span_length(line) > 0) {
        line = span_trim(line);
        if (header_number(line, "height", &value) || header_number(line, "width", &value))
            return true;
    }
    return false;
}

static EhlStatus read_header(Lines *lines, Mask *map, EhlError *error) {
    EhlSpan line;
    while (text_next_line(lines, &line)) {
        line = span_trim(line);
        bool is_height = ehl_span_starts_with(line, "height");
        double value = 0;
        if (ehl_span_is(line, "map") && map->width && map->height)
            return EHL_OK;
        if (!is_height && !ehl_span_starts_with(line, "width")) {
            /* Titles and the type, which says how agents move on the grid, are of no use here. */
            if (ehl_span_length(line) && !ehl_span_starts_with(line, "type") && (map->width || map->height))
                break;
            continue;
        }
        if (!header_number(line, is_height ? "height" : "width", &value) || value < 1 ||
            value != floor(value))
            return ehl_fail(error, EHL_INVALID, "\"%.*s\" needs a whole number above 0",
                            EHL_SPAN_QUOTE(line));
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

static EhlStatus read_row(EhlSpan line, Mask *map, size_t y, EhlError *error) {
    if (y == map->height)
        return ehl_fail(error, EHL_INVALID, "more rows than the height of %zu", map->height);
    if (ehl_span_length(line) != map->width)
        return ehl_fail(error, EHL_INVALID, "the row has %zu characters, but the width is %zu",
                        ehl_span_length(line), map->width);
    uint8_t *row = mask_row(map, y);
    for (size_t x = 0; x < map->width; x++)
        row[x] = line.start[x] == '.' || line.start[x] == 'G' || line.start[x] == 'S';
    return EHL_OK;
}

static EhlStatus read_rows(Lines *lines, Mask *map, EhlError *error) {
    EhlStatus status = mask_create(map, map->width, map->height, error);
    if (status)
        return status;
    size_t rows = 0;
    EhlSpan line;
    while (text_next_line(lines, &line)) {
        EhlSpan trimmed = span_trim(line);
        if (!ehl_span_length(trimmed))
            continue;
        status = read_row(ehl_span_length(line) == map->width ? line : trimmed, map, rows++, error);
        if (status)
            return status;
    }
    if (rows < map->height)
        return ehl_fail(error, EHL_INVALID, "the map ends after %zu of its %zu rows", rows, map->height);
    return EHL_OK;
}

EhlStatus grid_map_read(const char *text, Mask *map, EhlError *error) {
    *map = (Mask){0};
    Lines lines = {text, 0};
    EhlStatus status = read_header(&lines, map, error);
    if (!status)
        status = read_rows(&lines, map, error);
    return report_at(status, error, "line", lines.number ? lines.number : 1);
}
