/* Read here because GEOS refuses heights and unclosed rings, and does not give `crs`. */
#include "tools/builder/formats/geojson.h"

#include "tools/builder/formats/filter.h"
#include "tools/builder/report.h"
#include "tools/builder/text/json.h"

typedef struct {
    const char *name;
    PartKind kind;
    bool multiple;
} GeometryType;

static const GeometryType TYPES[] = {
    {"Point", PART_POINT, false},     {"MultiPoint", PART_POINT, true},
    {"LineString", PART_LINE, false}, {"MultiLineString", PART_LINE, true},
    {"Polygon", PART_SHELL, false},   {"MultiPolygon", PART_SHELL, true},
};

typedef struct {
    Layer *layer;
    const char *at; /* the value in hand, for the line of an error */
    EHL_LIST(const char *) features;
    Filter filter;
    Bytes name, value;
} Reader;

bool geojson_detect(const char *text) {
    const char *first = json_skip_space(text);
    return *first == '{' || (*first == '[' && strchr("{[]", *json_skip_space(first + 1)));
}

static EhlStatus expect(Reader *reader, const char *value, char bracket, const char *what, EhlError *error) {
    reader->at = value;
    if (*value == bracket)
        return EHL_OK;
    Span found = {value, json_end(value)};
    return ehl_fail(error, EHL_INVALID, "expected %s, not %.*s", what, SPAN_QUOTE(found));
}

static EhlStatus read_position(Reader *reader, const char *position, EhlError *error) {
    EhlStatus status = expect(reader, position, '[', "a position [x, y]", error);
    if (status)
        return status;
    const char *x = json_first(position), *y = x ? json_next(x) : NULL;
    if (json_is_number(x) && json_is_number(y))
        return layer_add(reader->layer, strtod(x, NULL), strtod(y, NULL), error);
    return expect(reader, position, 0, "a position of two or more finite numbers", error);
}

static EhlStatus read_part(Reader *reader, const char *list, PartKind kind, EhlError *error) {
    EhlStatus status = expect(reader, list, '[', "an array of coordinates", error);
    if (status || !json_first(list))
        return status;
    layer_begin(reader->layer, kind);
    if (kind == PART_POINT)
        status = read_position(reader, list, error);
    else
        for (const char *position = json_first(list); !status && position; position = json_next(position))
            status = read_position(reader, position, error);
    return status ? status : layer_end(reader->layer, error);
}

static EhlStatus read_single(Reader *reader, const char *list, PartKind kind, EhlError *error) {
    if (kind != PART_SHELL)
        return read_part(reader, list, kind, error);
    EhlStatus status = expect(reader, list, '[', "an array of rings", error);
    size_t before = reader->layer->shapes.parts.count;
    for (const char *ring = status ? NULL : json_first(list); !status && ring; ring = json_next(ring))
        status = read_part(reader, ring, reader->layer->shapes.parts.count > before ? PART_HOLE : PART_SHELL,
                           error);
    return status;
}

static EhlStatus read_coordinates(Reader *reader, const char *geometry, GeometryType type, EhlError *error) {
    const char *list = json_find(geometry, "coordinates");
    if (!list)
        return ehl_fail(error, EHL_INVALID, "the %s has no \"coordinates\"", type.name);
    if (*list == 'n')
        return EHL_OK;
    if (!type.multiple)
        return read_single(reader, list, type.kind, error);
    EhlStatus status = expect(reader, list, '[', "an array of coordinates", error);
    for (const char *one = status ? NULL : json_first(list); !status && one; one = json_next(one))
        status = read_single(reader, one, type.kind, error);
    return status;
}

/* The 2008 specification names a system; drafts before it gave an EPSG code. */
static EhlStatus read_system(Reader *reader, const char *object, EhlError *error) {
    const char *properties = json_member(json_member(object, "crs"), "properties");
    const char *name = json_member(properties, "name"), *code = json_member(properties, "code");
    const char *link = json_member(properties, "href"), *before = reader->layer->definition;
    if (code && !name)
        return layer_set_srid(reader->layer, strtoll(json_raw(code).start, NULL, 10), error);
    if (!name && !link)
        return EHL_OK;
    if (!json_unescape(name ? name : link, &reader->value))
        return ehl_no_memory(error);
    if (before && strcmp(before, reader->value.items) != 0)
        return ehl_fail(error, EHL_INVALID, "the crs %s follows %s; bring all features into one system",
                        reader->value.items, before);
    return layer_set_definition(reader->layer, reader->value.items, error);
}

/* The check of the text has bounded the recursion. */
static EhlStatus read_geometry(Reader *reader, const char *geometry, EhlError *error) {
    EhlStatus status = expect(reader, geometry, '{', "a geometry", error);
    if (!status)
        status = read_system(reader, geometry, error);
    if (status)
        return status;
    Span type = json_raw(json_member(geometry, "type"));
    for (size_t i = 0; i < sizeof TYPES / sizeof *TYPES; i++)
        if (span_is(type, TYPES[i].name))
            return read_coordinates(reader, geometry, TYPES[i], error);
    if (!span_length(type))
        return ehl_fail(error, EHL_INVALID, "not GeoJSON: the object has no \"type\"");
    if (!span_is(type, "GeometryCollection"))
        return ehl_fail(error, EHL_INVALID, "\"%.*s\" is no type of GeoJSON geometry", SPAN_QUOTE(type));
    const char *list = json_member(geometry, "geometries");
    if (!list || *list != '[')
        return ehl_fail(error, EHL_INVALID, "the collection has no array \"geometries\"");
    for (const char *member = json_first(list); !status && member; member = json_next(member))
        status = read_geometry(reader, member, error);
    return status;
}

static EhlStatus read_feature(Reader *reader, const char *feature, EhlError *error) {
    const char *geometry = json_member(feature, "geometry");
    if (!geometry && !span_is(json_raw(json_member(feature, "type")), "Feature"))
        geometry = feature;
    reader->at = feature;
    EhlStatus status = read_system(reader, feature, error);
    if (!status && geometry)
        status = read_geometry(reader, geometry, error);
    layer_end_feature(reader->layer, !geometry);
    return status;
}

/* The check of the text has bounded the recursion. */
static EhlStatus list_features(Reader *reader, const char *first, EhlError *error) {
    EhlStatus status = EHL_OK;
    for (const char *value = first; !status && value; value = json_next(value)) {
        const char *list = *value == '[' ? value : json_member(value, "features");
        if (!list) {
            status = expect(reader, value, '{', "a feature", error);
            if (!status && !EHL_PUSH(reader->features, value))
                status = ehl_no_memory(error);
            continue;
        }
        status = expect(reader, list, '[', "an array of features", error);
        if (!status)
            status = read_system(reader, value, error);
        if (!status)
            status = list_features(reader, json_first(list), error);
    }
    return status;
}

static EhlStatus set_attribute(Reader *reader, const char *name, const char *value, EhlError *error) {
    if (!value || !filter_mentions(&reader->filter, name))
        return EHL_OK;
    if (*value == 't' || *value == 'f')
        return filter_set(&reader->filter, name, VALUE_NUMBER, span_of(*value == 't' ? "1" : "0"), error);
    if (!json_unescape(value, &reader->value))
        return ehl_no_memory(error);
    ValueKind kind = json_is_number(value) ? VALUE_NUMBER : strchr("\"[{", *value) ? VALUE_TEXT : VALUE_NULL;
    Bytes text = {0};
    EhlStatus status = text_convert_unnamed(span_of(reader->value.items), &text, error);
    if (!status)
        status = filter_set(&reader->filter, name, kind, span_of(text.items), error);
    free(text.items);
    return status;
}

static EhlStatus add_attributes(Reader *reader, const char *feature, EhlError *error) {
    const char *properties = json_member(feature, "properties");
    EhlStatus status = filter_add_feature(&reader->filter, error);
    if (!status && !json_member(properties, "id"))
        status = set_attribute(reader, "id", json_member(feature, "id"), error);
    for (const char *key = properties && *properties == '{' ? json_first(properties) : NULL;
         !status && key;) {
        const char *value = json_next(key);
        status = json_unescape(key, &reader->name) ? set_attribute(reader, reader->name.items, value, error)
                                                   : ehl_no_memory(error);
        key = json_next(value);
    }
    return status;
}

static EhlStatus run_filter(Reader *reader, EhlError *error) {
    EhlStatus status = EHL_OK;
    for (size_t i = 0; !status && i < reader->features.count; i++)
        status = add_attributes(reader, reader->features.items[i], error);
    reader->at = NULL;
    return status ? status : filter_run(&reader->filter, error);
}

EhlStatus geojson_read(const char *text, Layer *layer, EhlError *error) {
    Reader reader = {.layer = layer, .filter.where = layer->where};
    layer->lonlat_by_default = true;
    EhlStatus status = json_check(text, &reader.at, error);
    if (!status) {
        layer->is_named =
            layer->table && span_is(json_raw(json_member(json_skip_space(text), "name")), layer->table);
        status = list_features(&reader, json_skip_space(text), error);
    }
    if (!status && layer->where)
        status = run_filter(&reader, error);
    for (size_t i = 0; !status && i < reader.features.count; i++)
        if (filter_passes(&reader.filter, i))
            status =
                report_at(read_feature(&reader, reader.features.items[i], error), error, "feature", i + 1);
    if (status && reader.at)
        report_place(error, "line %zu", text_line_at(text, reader.at));
    filter_free(&reader.filter);
    free(reader.features.items);
    free(reader.name.items);
    free(reader.value.items);
    return status;
}
