/* SpatiaLite's functions read only its own blobs. On anything else they give NULL, or -1, which SQL takes as
 * true. So each is replaced by one that converts the arguments, calls the real one on a second connection,
 * and makes an error of a result that stands for one. */
#include "tools/builder/where/spatial.h"

#include "core/codec/encode.h"
#include "tools/builder/formats/sql.h"
#include "tools/builder/libraries/spatialite.h"
#include "tools/builder/report.h"

/* The functions of geometry. They touch no file and no network, so a view may call them. */
static const char LIST_FUNCTIONS[] =
    "SELECT DISTINCT name, narg FROM pragma_function_list WHERE type = 's' AND NOT builtin AND narg >= 0 AND "
    "("
    " name GLOB 'st_*' OR 'st_' || name IN (SELECT name FROM pragma_function_list)"
    " OR name GLOB '*mbr*' OR name GLOB 'make*' OR name GLOB 'geomfrom*' OR name GLOB 'cast*'"
    " OR name GLOB '*length' OR name GLOB 'g[ul]*' OR name GLOB '*srid' OR name GLOB 'ptdist*' OR name = "
    "'asgpb')"
    " AND name <> 'st_cutter' AND name NOT GLOB '*mbrcache' AND name NOT GLOB 'filtermbr*'";

struct SpatialFunction {
    Spatial *spatial;
    sqlite3_stmt *call; /* prepared on first use */
    char name[];        /* in lower case */
};

static bool is_constructor(const SpatialFunction *function) {
    return strstr(function->name, "from") || strstr(function->name, "tosql");
}

static bool name_holds(const SpatialFunction *function, const char *const *words) {
    while (*words && !strstr(function->name, *words))
        words++;
    return *words != NULL;
}

static EhlStatus prepare_call(SpatialFunction *function, int count, EhlError *error) {
    EhlText sql = {0};
    ehl_text_print(&sql, "SELECT \"%s\"(", function->name);
    for (int i = 1; i <= count; i++) {
        ehl_text_print(&sql, "%s", i > 1 ? ", " : "");
        if (is_constructor(function))
            ehl_text_print(&sql, "?%d", i);
        else
            ehl_text_print(&sql, "coalesce(GeomFromGPB(?%d), ?%d)", i, i);
    }
    EhlStatus status = sql.is_cut_short
                           ? ehl_no_memory(error)
                           : sql_prepare(function->spatial->inner, &function->call, error, "%s)", sql.items);
    free(sql.items);
    return status;
}

static EhlStatus bind_encoded(sqlite3_stmt *call, int number, EhlDecoded *decoded, EhlError *error) {
    EhlShapes *shapes = &decoded->shapes;
    EhlShapeKind kind = shapes->parts.items[0].kind;
    EhlGeometryType type = decoded->type;
    if (type == EHL_TYPE_COLLECTION)
        type = kind == EHL_POINT  ? EHL_TYPE_MULTIPOINT
               : kind == EHL_LINE ? EHL_TYPE_MULTILINESTRING
                                  : EHL_TYPE_MULTIPOLYGON;
    for (size_t i = 0; i < shapes->parts.count; i++)
        if ((shapes->parts.items[i].kind == EHL_HOLE ? EHL_SHELL : shapes->parts.items[i].kind) != kind)
            return ehl_fail(error, EHL_INVALID,
                            "a collection of mixed kinds must be in a GeoPackage or SpatiaLite blob");
    ehl_shapes_drop_repeated_points(shapes);
    EhlEncodable geometry = ehl_encodable(type, decoded->srid, shapes);
    char *blob = malloc(ehl_encoded_size(EHL_AS_SPATIALITE, &geometry));
    if (!blob)
        return ehl_no_memory(error);
    size_t size = ehl_encode(EHL_AS_SPATIALITE, &geometry, blob);
    return sqlite3_bind_blob64(call, number, blob, size, free) ? sql_failure(sqlite3_db_handle(call), error)
                                                               : EHL_OK;
}

/* Decoding comes first, since SpatiaLite trusts the counts in a blob. An empty geometry is NULL to it. */
static EhlStatus bind(SpatialFunction *function, int number, sqlite3_value *value, bool *has_null,
                      EhlError *error) {
    EhlField field = sql_value_field(value);
    EhlDecoded *decoded = &function->spatial->decoded;
    bool is_geometry = field.type == EHL_FIELD_BLOB || field_is_geometry(&field);
    EhlStatus status = is_geometry ? field_decode(&field, decoded, error) : EHL_OK;
    if (status)
        return status;
    if (field.type == EHL_FIELD_NULL || (is_geometry && !decoded->shapes.parts.count)) {
        *has_null = true;
        return EHL_OK;
    }
    const unsigned char *bytes = field.bytes;
    bool is_native =
        field.type == EHL_FIELD_BLOB && (bytes[0] == 'G' || (!bytes[0] && bytes[field.size - 1] == 0xFE));
    if (is_geometry && !is_native && !is_constructor(function))
        return bind_encoded(function->call, number, decoded, error);
    return sqlite3_bind_value(function->call, number, value) ? sql_failure(function->spatial->inner, error)
                                                             : EHL_OK;
}

static bool stands_for_error(const SpatialFunction *function, sqlite3_value *result) {
    static const char *const MAY_BE_NEGATIVE[] = {"srid", "dimension", "casttointeger", NULL};
    static const char *const NEVER_NULL[] = {"transform", "area", "perimeter", "distance", "geomfrom", NULL};
    if (sqlite3_value_type(result) == SQLITE_NULL)
        return name_holds(function, NEVER_NULL);
    return sqlite3_value_type(result) == SQLITE_INTEGER && sqlite3_value_int64(result) == -1 &&
           !name_holds(function, MAY_BE_NEGATIVE);
}

static void call(sqlite3_context *context, int count, sqlite3_value **arguments) {
    SpatialFunction *function = sqlite3_user_data(context);
    EhlError error;
    bool has_null = false;
    EhlStatus status = function->call ? EHL_OK : prepare_call(function, count, &error);
    for (int i = 0; !status && i < count; i++)
        status = bind(function, i + 1, arguments[i], &has_null, &error);
    if (!has_null && sql_next(function->call, &status, &error)) {
        if (stands_for_error(function, sqlite3_column_value(function->call, 0)))
            status = ehl_fail(&error, EHL_INVALID, "it has no result for these arguments");
        else
            sqlite3_result_value(context, sqlite3_column_value(function->call, 0));
    }
    sqlite3_reset(function->call);
    if (status) {
        report_place(&error, "%s()", function->name);
        sqlite3_result_error(context, error.message, -1);
    }
}

static EhlStatus replace(Spatial *spatial, sqlite3 *db, const char *name, int count, EhlError *error) {
    SpatialFunction *function = calloc(1, sizeof *function + strlen(name) + 1);
    if (!function || !EHL_PUSH(spatial->functions, function)) {
        free(function);
        return ehl_no_memory(error);
    }
    function->spatial = spatial;
    memcpy(function->name, name, strlen(name) + 1);
    int flags = SQLITE_UTF8 | SQLITE_DETERMINISTIC | SQLITE_INNOCUOUS;
    return sqlite3_create_function(db, name, count, flags, function, call, NULL, NULL)
               ? sql_failure(db, error)
               : EHL_OK;
}

bool spatial_is_wanted(EhlStatus status, const EhlError *error) {
    return status == EHL_INVALID && error &&
           (strstr(error->message, "no such function") || strstr(error->message, "no such module"));
}

EhlStatus spatial_add(Spatial *spatial, sqlite3 *db, const char *path, EhlError *error) {
    EhlStatus status = spatialite_load(error);
    /* Transform() looks systems up in the file. */
    if (!status)
        status = sql_open(path, &spatial->inner, error);
    sqlite3 *const connections[] = {db, spatial->inner};
    for (int i = 0; !status && i < 2; i++) {
        spatial->caches[i] = spatialite.spatialite_alloc_connection();
        if (!spatial->caches[i])
            return ehl_no_memory(error);
        spatialite.spatialite_set_silent_mode(spatial->caches[i]);
        spatialite.spatialite_init_ex(connections[i], spatial->caches[i], 0);
    }
    /* The functions that are not replaced, such as aggregates, then read a GeoPackage's blobs. */
    if (!status)
        (void)sqlite3_exec(db, "SELECT EnableGpkgAmphibiousMode()", NULL, NULL, NULL);
    sqlite3_stmt *row = NULL;
    if (!status)
        status = sql_prepare(spatial->inner, &row, error, "%s", LIST_FUNCTIONS);
    while (sql_next(row, &status, error))
        status = replace(spatial, db, sql_text(row, 0), sqlite3_column_int(row, 1), error);
    sqlite3_finalize(row);
    return status;
}

void spatial_free(Spatial *spatial) {
    for (size_t i = 0; i < spatial->functions.count; i++) {
        sqlite3_finalize(spatial->functions.items[i]->call);
        free(spatial->functions.items[i]);
    }
    free(spatial->functions.items);
    sqlite3_close(spatial->inner);
    for (int i = 0; i < 2; i++)
        if (spatial->caches[i])
            spatialite.spatialite_cleanup_ex(spatial->caches[i]);
    ehl_shapes_free(&spatial->decoded.shapes);
}
