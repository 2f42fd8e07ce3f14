/* GeoJSON is read here and not by GDAL, which refuses UTF-16 and takes every file that names no system for
 * lon/lat. The geometry itself is core/codec's. */
#include "tools/builder/formats/geojson.h"

#include "core/codec/json.h"
#include "tools/builder/report.h"
#include "tools/builder/where/filter.h"

typedef struct {
    Layer *layer;
    const char *at; /* the value in hand, for the line of an error */
    EHL_LIST(const char *) features;
    Filter filter;
    EhlText name, value;
} Reader;

bool geojson_detect(const char *text) {
    const char *first = ehl_json_skip_space(text);
    return *first == '{' || (*first == '[' && strchr("{[]", *ehl_json_skip_space(first + 1)));
}

static EhlStatus expect(Reader *reader, const char *value, char bracket, const char *what, EhlError *error) {
    reader->at = value;
    if (*value == bracket)
        return EHL_OK;
    EhlSpan found = {value, ehl_json_end(value)};
    return ehl_fail(error, EHL_INVALID, "expected %s, not %.*s", what, EHL_SPAN_QUOTE(found));
}

/* The 2008 specification gives a name or a link, earlier ones a code, and many programs a bare string. Any
 * other form is kept whole, and so counts as a system that is named: PROJ may know it as PROJJSON. */
static EhlStatus read_system(Reader *reader, const char *object, EhlError *error) {
    static const char *const KEYS[] = {"name", "urn", "href", "code"};
    const char *crs = ehl_json_member(object, "crs"), *before = reader->layer->definitions[0];
    const char *properties = ehl_json_member(crs, "properties"), *name = NULL;
    for (size_t i = 0; !name && i < sizeof KEYS / sizeof *KEYS; i++)
        name = ehl_json_member(properties, KEYS[i]);
    name = name ? name : crs;
    if (!name || (*name == '{' && !ehl_json_first(name)) || !ehl_span_length(ehl_json_raw(name)))
        return EHL_OK;
    if (!ehl_json_unescape(name, &reader->value))
        return ehl_no_memory(error);
    if (before && strcmp(before, reader->value.items) != 0)
        return ehl_fail(error, EHL_INVALID, "the crs %s follows %s; bring all features into one system",
                        reader->value.items, before);
    return before ? EHL_OK : layer_add_definition(reader->layer, reader->value.items, error);
}

/* NULL for a feature that has none. A bare geometry is its own. */
static const char *geometry_of(const char *feature) {
    const char *geometry = ehl_json_member(feature, "geometry");
    return geometry || ehl_span_is(ehl_json_raw(ehl_json_member(feature, "type")), "Feature") ? geometry
                                                                                              : feature;
}

static EhlStatus read_feature(Reader *reader, const char *feature, const char *geometry, EhlError *error) {
    Layer *layer = reader->layer;
    EhlStatus status = read_system(reader, feature, error);
    if (!status && geometry)
        status = read_system(reader, geometry, error);
    if (!status && geometry)
        status = ehl_decode_geojson(geometry, &layer->decoded, &reader->at, error);
    if (!status && geometry)
        status = layer_add_decoded(layer, error);
    layer_end_feature(layer, !geometry);
    return status;
}

/* The check of the text has bounded the recursion. */
static EhlStatus list_features(Reader *reader, const char *first, EhlError *error) {
    EhlStatus status = EHL_OK;
    for (const char *value = first; !status && value; value = ehl_json_next(value)) {
        const char *list = *value == '[' ? value : ehl_json_member(value, "features");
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
            status = list_features(reader, ehl_json_first(list), error);
    }
    return status;
}

typedef EhlStatus AttributeVisitor(Reader *reader, const char *name, const char *value, EhlError *error);

static ValueKind kind_of(const char *value) {
    if (*value == 't' || *value == 'f' || (ehl_json_is_number(value) && value[1] != 'I'))
        return VALUE_NUMBER;
    return strchr("\"[{", *value) ? VALUE_TEXT : VALUE_NULL;
}

static EhlStatus declare(Reader *reader, const char *name, const char *value, EhlError *error) {
    return filter_declare(&reader->filter, name, kind_of(value), error);
}

static EhlStatus set(Reader *reader, const char *name, const char *value, EhlError *error) {
    FilterColumn *column = filter_find(&reader->filter, name);
    if (!column || kind_of(value) == VALUE_NULL)
        return EHL_OK;
    if (!ehl_json_unescape(*value == 't' ? "1" : *value == 'f' ? "0" : value, &reader->value))
        return ehl_no_memory(error);
    return filter_set(&reader->filter, column, ehl_span_of(reader->value.items), error);
}

static EhlStatus visit_attributes(Reader *reader, const char *feature, AttributeVisitor *visit,
                                  EhlError *error) {
    const char *properties = ehl_json_member(feature, "properties"), *id = ehl_json_member(feature, "id");
    EhlStatus status = id && !ehl_json_member(properties, "id") ? visit(reader, "id", id, error) : EHL_OK;
    for (const char *key = properties && *properties == '{' ? ehl_json_first(properties) : NULL;
         !status && key;) {
        const char *value = ehl_json_next(key);
        status = ehl_json_unescape(key, &reader->name) ? visit(reader, reader->name.items, value, error)
                                                       : ehl_no_memory(error);
        key = ehl_json_next(value);
    }
    return status;
}

static EhlStatus prepare_filter(Reader *reader, EhlError *error) {
    reader->at = NULL;
    EhlStatus status = filter_open(&reader->filter, reader->layer, error);
    for (size_t i = 0; !status && i < reader->features.count; i++)
        status = visit_attributes(reader, reader->features.items[i], declare, error);
    return status ? status : filter_prepare(&reader->filter, error);
}

static EhlStatus take_feature(Reader *reader, const char *feature, EhlError *error) {
    const char *geometry = geometry_of(feature);
    bool passes = !reader->layer->where;
    reader->at = feature;
    EhlStatus status = passes ? EHL_OK : visit_attributes(reader, feature, set, error);
    if (!status && !passes) {
        EhlField field = {0};
        if (geometry && reader->filter.geometry_parameter)
            field = (EhlField){.type = EHL_FIELD_TEXT,
                               .bytes = geometry,
                               .size = (size_t)(ehl_json_end(geometry) - geometry)};
        status = filter_judge(&reader->filter, &field, &passes, error);
    }
    return status || !passes ? status : read_feature(reader, feature, geometry, error);
}

EhlStatus geojson_read(const char *text, Layer *layer, EhlError *error) {
    Reader reader = {.layer = layer};
    layer->lonlat_by_default = true;
    EhlStatus status = ehl_json_check(text, &reader.at, error);
    if (!status) {
        const char *first = ehl_json_skip_space(text);
        layer->is_named |=
            layer->table && ehl_span_is(ehl_json_raw(ehl_json_member(first, "name")), layer->table);
        status = list_features(&reader, first, error);
    }
    if (!status && layer->where && reader.features.count)
        status = prepare_filter(&reader, error);
    for (size_t i = 0; !status && i < reader.features.count; i++)
        status = report_at(take_feature(&reader, reader.features.items[i], error), error, "feature", i + 1);
    if (status && reader.at)
        report_place(error, "line %zu", text_line_at(text, reader.at));
    filter_close(&reader.filter);
    free(reader.features.items);
    free(reader.name.items);
    free(reader.value.items);
    return status;
}
