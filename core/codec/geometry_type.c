#include "core/codec/geometry_type.h"

static const struct {
    const char *name, *keyword;
} spellings[EHL_TYPE_LAST] = {
    {"Point", "POINT"},
    {"LineString", "LINESTRING"},
    {"Polygon", "POLYGON"},
    {"MultiPoint", "MULTIPOINT"},
    {"MultiLineString", "MULTILINESTRING"},
    {"MultiPolygon", "MULTIPOLYGON"},
    {"GeometryCollection", "GEOMETRYCOLLECTION"},
    {"CircularString", "CIRCULARSTRING"},
    {"CompoundCurve", "COMPOUNDCURVE"},
    {"CurvePolygon", "CURVEPOLYGON"},
    {"MultiCurve", "MULTICURVE"},
    {"MultiSurface", "MULTISURFACE"},
    {"Curve", "CURVE"},
    {"Surface", "SURFACE"},
    {"PolyhedralSurface", "POLYHEDRALSURFACE"},
    {"TIN", "TIN"},
    {"Triangle", "TRIANGLE"},
};

const char *ehl_type_name(EhlGeometryType type) {
    return spellings[type - 1].name;
}

const char *ehl_type_keyword(EhlGeometryType type) {
    return spellings[type - 1].keyword;
}
