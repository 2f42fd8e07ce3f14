/* The decoders and encoders against known text, and against SpatiaLite's own blobs. */
#include <sqlite3.h>

#include "core/codec/decode.h"
#include "core/codec/encode.h"
#include "core/codec/json.h"
#include "tests/support/unit.h"

#define AREAS "MULTIPOLYGON(((0 0, 9 0, 9 9, 0 0), (5 1, 8 1, 8 4.5, 5 1)), ((20 0, 21 0, 21 1, 20 0)))"

static const char *const samples[] = {
    "POINT(1.5 -2)",
    "LINESTRING(0 0, 1 2, 3 4.25, 7 8)",
    "POLYGON((0 0, 9 0, 9 9, 0 0), (5 1, 8 1, 8 4.5, 5 1))",
    "MULTIPOINT((1 2), (3 4))",
    "MULTILINESTRING((0 0, 1 1), (2 2, 3 3, 4 5))",
    AREAS,
};

static EhlDecoded decoded;

static size_t encode(EhlEncoding encoding, char out[4096]) {
    ehl_shapes_drop_repeated_points(&decoded.shapes);
    EhlEncodable geometry = ehl_encodable(decoded.type, decoded.srid, &decoded.shapes);
    size_t size = ehl_encode(encoding, &geometry, out);
    assert_true(size <= ehl_encoded_size(encoding, &geometry));
    out[size] = '\0';
    return size;
}

static void assert_decoded_is(const char *wkt) {
    char out[4096];
    encode(EHL_AS_WKT, out);
    assert_string_equal(out, wkt);
}

static void assert_reads_as(const char *text, const char *wkt) {
    assert_int_equal(ehl_decode_text(ehl_span_of(text), &decoded, NULL), EHL_OK);
    assert_decoded_is(wkt);
}

static void spellings_of_text(void **state) {
    (void)state;
    assert_reads_as(" multiPolygonZM(((0 0 1 2,1 0 1 2,1 1 1 2)),EMPTY)",
                    "MULTIPOLYGON(((0 0, 1 0, 1 1, 0 0)))");
    assert_reads_as("POLYGON(EMPTY,(0 0,1 0,1 1))", "POLYGON((0 0, 1 0, 1 1, 0 0))");
    assert_reads_as("MULTIPOINT M(1 2 NaN,(3 4 5))", "MULTIPOINT((1 2), (3 4))");
    assert_reads_as("MULTILINESTRING EMPTY", "MULTILINESTRING EMPTY");
    assert_reads_as("{\"type\":\"Feature\",\"geometry\":{\"coordinates\":[1,2,3],\"type\":\"Point\"}}",
                    "POINT(1 2)");
    assert_reads_as("0101000020E6100000000000000000F03F0000000000000040", "POINT(1 2)");
    assert_int_equal(decoded.srid, 4326);
}

static void faults_are_named(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"POLYGON((0 0,1 0,1 1)", "closing bracket is missing"},
        {"POLYGON((0 0,1 0 1 1,0 1))", "comma missing"},
        {"LINESTRING(0 0,1 nan)", "finite"},
        {"POINT(1 2) POINT(3 4)", "after the geometry"},
        {"SRID=x;POINT(1 2)", "semicolon"},
        {"CURVEPOLYGON(CIRCULARSTRING(0 0,1 1,0 0))", "CurvePolygon is not supported"},
        {"0101000000000000000000F03F00000000000000", "cut short"},
        {"{\"type\":\"Polygon\",\"coordinates\":[[0,0]]}", "expected a position"},
        {"{\"type\":\"Point\",\"coordinates\":[0,0]} {}", "more after"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        EhlError error;
        assert_int_equal(ehl_decode_text(ehl_span_of(cases[i][0]), &decoded, &error), EHL_INVALID);
        if (!strstr(error.message, cases[i][1]))
            fail_msg("%s: %s", cases[i][0], error.message);
    }
}

static void nesting_has_a_limit(void **state) {
    (void)state;
    static const char *const openings[] = {"GEOMETRYCOLLECTION(", "010700000001000000",
                                           "{\"type\":\"GeometryCollection\",\"geometries\":["};
    for (size_t i = 0; i < sizeof openings / sizeof *openings; i++) {
        EhlText text = {0};
        for (int depth = 0; depth < 100000; depth++)
            ehl_text_print(&text, "%s", openings[i]);
        assert_int_equal(ehl_decode_text(ehl_span_of(text.items), &decoded, NULL), EHL_LIMIT);
        free(text.items);
    }
}

static void check_against(sqlite3 *db, const char *wkt) {
    sqlite3_stmt *row;
    const char *sql =
        "SELECT g, CompressGeometry(g), CompressGeometry(CastToXYZM(g)), AsBinary(CastToXYM(g)),"
        " AsGPB(g), TinyPointEncode(CastToXYZ(g)), AsEWKB(CastToXYZ(g)), AsGeoJSON(g), AsEWKT(g)"
        " FROM (SELECT GeomFromText(?, 2056) AS g)";
    assert_int_equal(sqlite3_prepare_v2(db, sql, -1, &row, NULL), SQLITE_OK);
    char text[4096];
    /* SpatiaLite reads no brackets around the members of a MULTIPOINT. */
    sqlite3_bind_text(row, 1, wkt == samples[3] ? "MULTIPOINT(1 2, 3 4)" : wkt, -1, NULL);
    assert_int_equal(sqlite3_step(row), SQLITE_ROW);
    for (int column = 0; column < sqlite3_column_count(row); column++) {
        if (sqlite3_column_type(row, column) == SQLITE_TEXT) {
            assert_reads_as((const char *)sqlite3_column_text(row, column), wkt);
            continue;
        }
        const void *blob = sqlite3_column_blob(row, column);
        size_t size = (size_t)sqlite3_column_bytes(row, column);
        for (size_t cut = 0; cut < size; cut++)
            assert_int_equal(ehl_decode_blob(blob, cut, &decoded, NULL), EHL_INVALID);
        assert_int_equal(ehl_decode_blob(blob, size, &decoded, NULL), EHL_OK);
        assert_decoded_is(wkt);
        if (column == 0) {
            assert_int_equal(encode(EHL_AS_SPATIALITE, text), size);
            assert_memory_equal(text, blob, size);
        }
    }
    encode(EHL_AS_GEOJSON, text);
    assert_reads_as(text, wkt);
    sqlite3_finalize(row);
}

static void spatialite_agrees(void **state) {
    (void)state;
    sqlite3 *db;
    assert_int_equal(sqlite3_open(":memory:", &db), SQLITE_OK);
    sqlite3_enable_load_extension(db, 1);
    assert_int_equal(sqlite3_load_extension(db, "mod_spatialite", NULL, NULL), SQLITE_OK);
    for (size_t i = 0; i < sizeof samples / sizeof *samples; i++)
        check_against(db, samples[i]);
    sqlite3_close(db);
}

static void any_bytes_make_a_json_string(void **state) {
    (void)state;
    EhlText text = {0};
    ehl_json_add_string(&text, "a\"\\\n\xC3\xA9\xE9\xED\xA0\x80");
    ehl_json_add_number(&text, 0.1);
    ehl_json_add_number(&text, NAN);
    assert_string_equal(text.items, "\"a\\\"\\\\\\u000a\xC3\xA9\\u00e9\\u00ed\\u00a0\\u0080\"0.1null");
    free(text.items);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spellings_of_text),
        cmocka_unit_test(faults_are_named),
        cmocka_unit_test(nesting_has_a_limit),
        cmocka_unit_test(spatialite_agrees),
        cmocka_unit_test(any_bytes_make_a_json_string),
    };
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    ehl_shapes_free(&decoded.shapes);
    return failures;
}
