/* ros_map_parse: the little of YAML that such a file holds, which is scalars and one list under top-level
 * keys. */
#include "tools/builder/raster/ros_map.h"

#include <ctype.h>

#include "core/codec/number.h"
#include "tools/builder/text/text.h"

typedef struct {
    EhlSpan text; /* to the end of its line */
    size_t line;  /* 0 when the key is not there */
} Value;

/* The last one counts. */
static Value find_value(const char *text, const char *key) {
    Value value = {ehl_span_of(""), 0};
    Lines lines = {text, 0};
    for (EhlSpan line; text_next_line(&lines, &line);) {
        line = span_trim(line);
        line.start += ehl_span_starts_with(line, "\"") || ehl_span_starts_with(line, "'");
        if (!ehl_span_starts_with(line, key))
            continue;
        const char *colon = line.start + strlen(key);
        colon += strspn(colon, "\"' \t");
        if (*colon == ':')
            value = (Value){span_trim((EhlSpan){colon + 1, line.end}), lines.number};
    }
    return value;
}

/* Without its quotes, or without a comment after it. */
static EhlSpan scalar_of(EhlSpan text) {
    if (ehl_span_starts_with(text, "\"") || ehl_span_starts_with(text, "'")) {
        const char *closing = memchr(text.start + 1, *text.start, ehl_span_length(text) - 1);
        return closing ? (EhlSpan){text.start + 1, closing} : text;
    }
    const char *end = text.start;
    while (end < text.end && !(*end == '#' && isspace((unsigned char)end[-1])))
        end++;
    return span_trim((EhlSpan){text.start, end});
}

bool ros_map_detect(const char *text) {
    return strlen(text) < 65536 && find_value(text, "image").line && find_value(text, "resolution").line;
}

static EhlStatus refuse(Value value, const char *key, const char *expected, EhlError *error) {
    if (!value.line)
        return ehl_fail(error, EHL_INVALID, "a ROS map needs \"%s:\", with %s", key, expected);
    return ehl_fail(error, EHL_INVALID, "line %zu: %s must be %s, not \"%.*s\"", value.line, key, expected,
                    EHL_SPAN_QUOTE(value.text));
}

static bool parse_number(EhlSpan text, double *number) {
    return ehl_number_parse(text.start, ehl_span_length(text), number) && isfinite(*number);
}

static EhlStatus read_threshold(const char *text, const char *key, double *share, EhlError *error) {
    Value value = find_value(text, key);
    if (value.line && parse_number(scalar_of(value.text), share) && *share >= 0 && *share <= 1)
        return EHL_OK;
    return refuse(value, key, "a number from 0 to 1", error);
}

/* Either [x, y, yaw], perhaps over several lines, or a line that starts with a dash for each. */
static bool parse_origin(const char *at, double origin[3]) {
    int count = 0;
    bool in_brackets = false, expects_number = false;
    for (; *at && *at != ']'; at++) {
        if (*at == '#')
            at += strcspn(at, "\n") - 1;
        else if (*at == '[' && !count)
            in_brackets = expects_number = true;
        else if (in_brackets ? *at == ',' : *at == '-' && at[1] == ' ')
            expects_number = true;
        else if (isspace((unsigned char)*at))
            continue;
        else if (!expects_number || count == 3)
            break;
        else {
            size_t length = strcspn(at, in_brackets ? ",]\n#" : "\n#");
            if (!parse_number((EhlSpan){at, at + length}, &origin[count++]))
                return false;
            at += length - 1;
            expects_number = false;
        }
    }
    return count == 3 && (in_brackets ? *at == ']' : !expects_number);
}

EhlStatus ros_map_parse(const char *text, RosMap *map, EhlError *error) {
    static const char *const MODES[] = {[ROS_TRINARY] = "trinary", [ROS_SCALE] = "scale", [ROS_RAW] = "raw"};
    Value image = find_value(text, "image"), resolution = find_value(text, "resolution"),
          origin = find_value(text, "origin"), negate = find_value(text, "negate"),
          mode = find_value(text, "mode");
    EhlSpan flag = scalar_of(negate.text);
    *map = (RosMap){.image = scalar_of(image.text),
                    .negate = ehl_span_is(flag, "1") || ehl_span_is(flag, "true")};
    if (!ehl_span_length(map->image))
        return refuse(image, "image", "a file's name", error);
    if (!parse_number(scalar_of(resolution.text), &map->resolution) || map->resolution <= 0)
        return refuse(resolution, "resolution", "a number above 0", error);
    if (!parse_origin(origin.text.start, map->origin))
        return refuse(origin, "origin", "[x, y, yaw]", error);
    if (!map->negate && !ehl_span_is(flag, "0") && !ehl_span_is(flag, "false"))
        return refuse(negate, "negate", "0 or 1", error);
    while (mode.line && !ehl_span_is(scalar_of(mode.text), MODES[map->mode])) {
        if (map->mode == ROS_RAW)
            return refuse(mode, "mode", "trinary, scale or raw", error);
        map->mode++;
    }
    EhlStatus status = read_threshold(text, "free_thresh", &map->free_thresh, error);
    return status ? status : read_threshold(text, "occupied_thresh", &map->occupied_thresh, error);
}
