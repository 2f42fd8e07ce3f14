/* The check of the text has bounded the recursion here. */
#include "core/codec/decoding.h"
#include "core/codec/json.h"
#include "core/codec/number.h"

typedef struct {
    EhlDecoded *decoded;
    const char *at; /* the value in hand */
    EhlError *error;
} Parser;

static EhlStatus expect(Parser *parser, const char *value, char bracket, const char *what) {
    parser->at = value;
    if (*value == bracket)
        return EHL_OK;
    EhlSpan found = {value, ehl_json_end(value)};
    return ehl_fail(parser->error, EHL_INVALID, "expected %s, not %.*s", what, EHL_SPAN_QUOTE(found));
}

static EhlStatus read_position(Parser *parser, const char *position) {
    EhlStatus status = expect(parser, position, '[', "a position [x, y]");
    if (status != EHL_OK)
        return status;
    const char *x = ehl_json_first(position), *y = x ? ehl_json_next(x) : NULL;
    if (!ehl_json_is_number(x) || !ehl_json_is_number(y))
        return expect(parser, position, 0, "a position of two or more finite numbers");
    return ehl_decoding_add_point(parser->decoded, (EhlPoint){ehl_json_number(x), ehl_json_number(y)},
                                  parser->error);
}

/* `kind` is that of the part which a list of positions makes. */
static EhlStatus read_coordinates(Parser *parser, const char *list, EhlGeometryType type, EhlShapeKind kind) {
    EhlStatus status = expect(parser, list, '[', "an array of coordinates");
    const char *item = status == EHL_OK ? ehl_json_first(list) : NULL;
    if (item && type == EHL_TYPE_POINT) {
        status = read_position(parser, list);
        return status == EHL_OK ? ehl_decoding_end_part(parser->decoded, EHL_POINT, parser->error) : status;
    }
    size_t first_part = parser->decoded->shapes.parts.count;
    for (; item && status == EHL_OK; item = ehl_json_next(item)) {
        if (type == EHL_TYPE_LINESTRING)
            status = read_position(parser, item);
        else if (type == EHL_TYPE_POLYGON)
            status = read_coordinates(parser, item, EHL_TYPE_LINESTRING,
                                      ehl_decoding_ring_kind(parser->decoded, first_part));
        else
            status = read_coordinates(parser, item, type - EHL_TYPE_MULTI, EHL_LINE);
    }
    return status == EHL_OK ? ehl_decoding_end_part(parser->decoded, kind, parser->error) : status;
}

/* The code is what follows the last colon, as in EPSG:2056 and urn:ogc:def:crs:EPSG::2056. */
static void read_srid(Parser *parser, const char *object) {
    EhlSpan name =
        ehl_json_raw(ehl_json_member(ehl_json_member(ehl_json_member(object, "crs"), "properties"), "name"));
    EhlSpan code = {name.end, name.end};
    while (code.start > name.start && code.start[-1] != ':')
        code.start--;
    double number;
    if (ehl_span_is(code, "CRS84") || ehl_span_is(name, "CRS:84"))
        ehl_decoding_set_srid(parser->decoded, 4326);
    else if ((ehl_span_starts_with(name, "EPSG:") || ehl_span_starts_with(name, "urn:ogc:def:crs:EPSG:")) &&
             ehl_number_parse(code.start, ehl_span_length(code), &number) && fabs(number) <= INT32_MAX)
        ehl_decoding_set_srid(parser->decoded, (int32_t)number);
}

static EhlStatus read_object(Parser *parser, const char *object);

static EhlStatus read_members(Parser *parser, const char *object, const char *name) {
    const char *list = ehl_json_member(object, name);
    if (!list || *list != '[')
        return ehl_fail(parser->error, EHL_INVALID, "the collection has no array \"%s\"", name);
    EhlStatus status = EHL_OK;
    for (const char *member = ehl_json_first(list); member && status == EHL_OK;
         member = ehl_json_next(member))
        status = read_object(parser, member);
    parser->decoded->type = EHL_TYPE_COLLECTION;
    return status;
}

static EhlStatus read_simple(Parser *parser, const char *object, EhlGeometryType type) {
    const char *list = ehl_json_find(object, "coordinates");
    parser->decoded->type = type;
    if (!list)
        return ehl_fail(parser->error, EHL_INVALID, "the %s has no \"coordinates\"", ehl_type_name(type));
    return *list == 'n' ? EHL_OK : read_coordinates(parser, list, type, EHL_LINE);
}

static EhlStatus read_object(Parser *parser, const char *object) {
    EhlStatus status = expect(parser, object, '{', "a geometry");
    if (status != EHL_OK)
        return status;
    read_srid(parser, object);
    EhlSpan name = ehl_json_raw(ehl_json_member(object, "type"));
    for (EhlGeometryType type = EHL_TYPE_POINT; type < EHL_TYPE_COLLECTION; type++)
        if (ehl_span_is(name, ehl_type_name(type)))
            return read_simple(parser, object, type);
    if (ehl_span_is(name, ehl_type_name(EHL_TYPE_COLLECTION)))
        return read_members(parser, object, "geometries");
    if (ehl_span_is(name, "FeatureCollection"))
        return read_members(parser, object, "features");
    if (ehl_span_is(name, "Feature")) {
        const char *geometry = ehl_json_member(object, "geometry");
        return geometry ? read_object(parser, geometry) : EHL_OK;
    }
    if (name.start == name.end)
        return ehl_fail(parser->error, EHL_INVALID, "not GeoJSON: the object has no \"type\"");
    return ehl_fail(parser->error, EHL_INVALID, "\"%.*s\" is no type of GeoJSON geometry",
                    EHL_SPAN_QUOTE(name));
}

EhlStatus ehl_decode_geojson(const char *value, EhlDecoded *decoded, const char **fault, EhlError *error) {
    Parser parser = {decoded, value, error};
    ehl_decoding_start(decoded);
    EhlStatus status = read_object(&parser, value);
    *fault = parser.at;
    return status;
}
