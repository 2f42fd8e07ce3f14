/* file_sources: tells a file's format, and hands it to the reader for that. */
#include "core/codec/json.h"
#include "tools/builder/formats/database.h"
#include "tools/builder/formats/geojson.h"
#include "tools/builder/formats/wkt_file.h"
#include "tools/builder/gdal/archive.h"
#include "tools/builder/gdal/raster.h"
#include "tools/builder/gdal/shapefile.h"
#include "tools/builder/gdal/vector.h"
#include "tools/builder/raster/grid_map.h"
#include "tools/builder/raster/ros_map.h"
#include "tools/builder/report.h"
#include "tools/builder/sources.h"

/* The endings that promise a format of the builder's own, so that a fault in the file is told in its terms.
 */
#define JSON_ENDINGS ".geojson .json .geojsonl .geojsons .ndjson .jsonl"
#define WKT_ENDINGS ".wkt .ewkt .csv .tsv"
#define OWN_ENDINGS JSON_ENDINGS " " WKT_ENDINGS " .map .yaml .yml"

typedef enum { TEXT_UNKNOWN, TEXT_FOR_GDAL, TEXT_GEOJSON, TEXT_GRID, TEXT_ROS, TEXT_WKT } TextFormat;

/* TopoJSON and ArcGIS's JSON, by keys that GeoJSON has no use for. */
static bool is_other_json(const char *text) {
    const char *fault = NULL, *object = ehl_json_skip_space(text);
    if ((!strstr(text, "\"arcs\"") && !strstr(text, "\"esriGeometry")) || ehl_json_check(text, &fault, NULL))
        return false;
    return ehl_json_member(object, "arcs") || ehl_json_member(object, "geometryType");
}

static TextFormat tell_format(const char *text, const char *name) {
    if (geojson_detect(text))
        return is_other_json(text) ? TEXT_FOR_GDAL : TEXT_GEOJSON;
    if (*span_trim(ehl_span_of(text)).start == '<')
        return TEXT_FOR_GDAL;
    if (text_ends_with(name, JSON_ENDINGS))
        return TEXT_GEOJSON;
    if (text_ends_with(name, ".yaml .yml") || ros_map_detect(text))
        return TEXT_ROS;
    if (text_ends_with(name, ".map") || grid_map_detect(text))
        return TEXT_GRID;
    return !*text || text_ends_with(name, WKT_ENDINGS) || wkt_detect_file(text) ? TEXT_WKT : TEXT_UNKNOWN;
}

static EhlStatus read_grid(const char *text, Layer *layer, EhlError *error) {
    layer->is_grid = true;
    if (layer->grid)
        return grid_map_read(text, layer->grid, error);
    Mask map;
    EhlStatus status = grid_map_read(text, &map, error);
    if (!status)
        status = layer_add_mask(layer, &map, PLACEMENT_PLAIN, error);
    free(map.cells);
    return status;
}

static EhlStatus parse_text(const char *text, TextFormat format, Layer *layer, EhlError *error) {
    if (format == TEXT_GEOJSON)
        return geojson_read(text, layer, error);
    if (format != TEXT_GRID && format != TEXT_ROS)
        return wkt_read_file(text, layer, error);
    if (layer->where)
        return ehl_fail(error, EHL_INVALID, "--where needs attributes, which a grid does not have");
    return (format == TEXT_GRID ? read_grid : ros_map_read)(text, layer, error);
}

static EhlStatus read_opened(const Dataset *dataset, const char *name, Layer *layer, EhlError *error) {
    Candidates list = {0};
    EhlStatus status = vector_list(dataset, layer, &list, error);
    const Candidate *chosen = list.items;
    /* A file's one layer goes by the file's name too. */
    bool is_obvious =
        list.count == 1 && !(layer->table && choice_is_wanted(layer->table, chosen->table, chosen->column));
    if (!status && list.count && !is_obvious) {
        status = choice_make(&list, layer, &chosen, error);
        layer->is_named = true;
        if (!status && !layer->table)
            report_note(layer->options, "%s: reading layer %s", layer->path, chosen->table);
    }
    if (!status && list.count)
        status = vector_read(dataset, name, chosen, layer, error);
    else if (!status && gdal.GDALGetRasterCount(dataset->handle))
        status = raster_read(dataset, layer, error);
    else if (!status)
        status = ehl_fail(error, EHL_INVALID,
                          "GDAL finds no geometry in this %s file, nor a single raster (gdal_translate can "
                          "take one out of several)",
                          dataset->format);
    choice_free(&list);
    return status;
}

/* Leaves *is_known unset when no driver knows the file. */
static EhlStatus read_dataset(const char *name, Layer *layer, bool *is_known, EhlError *error) {
    Dataset dataset = {0};
    EhlStatus status = shapefile_prepare(name, error);
    if (!status)
        status = dataset_open(name, GDAL_OF_VECTOR | GDAL_OF_RASTER, &dataset, error);
    *is_known = status || dataset.handle;
    if (!status && dataset.handle)
        status = read_opened(&dataset, name, layer, error);
    dataset_close(&dataset);
    return status;
}

/* A packed file is read as the same one would be unpacked. */
static EhlStatus read_member(const char *member, Layer *layer, bool *is_known, EhlError *error) {
    char *plain = strndup(member, strlen(member) - (text_ends_with(member, ".gz") ? strlen(".gz") : 0));
    Bytes text = {0};
    TextFormat format = TEXT_FOR_GDAL;
    EhlStatus status = plain ? EHL_OK : ehl_no_memory(error);
    if (!status && text_ends_with(plain, OWN_ENDINGS " .txt")) {
        status = gdal_load_file(member, &text, error);
        if (!status && !(status = text_decode(&text, error)))
            format = tell_format(text.items, plain);
    }
    *is_known = format > TEXT_FOR_GDAL;
    layer->is_named |= plain && layer->table && ehl_span_is(file_stem(plain), layer->table);
    if (!status)
        status = *is_known ? parse_text(text.items, format, layer, error)
                           : read_dataset(member, layer, is_known, error);
    free(text.items);
    free(plain);
    return status;
}

/* A geodatabase and an Arc/Info grid are folders, and a KMZ is a zip, that GDAL opens as a whole. */
static bool is_container(const char *path, FileKind kind) {
    if (kind != FILE_FOLDER)
        return (kind == FILE_ZIP && !text_ends_with(path, ".kmz")) || kind == FILE_GZIP || kind == FILE_TAR;
    EhlText header = {0};
    ehl_text_print(&header, "%s/hdr.adf", path);
    bool is_grid = !header.is_cut_short && file_exists(header.items);
    free(header.items);
    return !is_grid && !text_ends_with(path, ".gdb");
}

static EhlStatus read_with_gdal(Layer *layer, FileKind kind, bool *is_known, EhlError *error) {
    char *name = NULL;
    EhlText member = {0};
    EhlStatus status = gdal_begin(layer->path, &name, error);
    if (!status && !is_container(name, kind))
        status = read_dataset(name, layer, is_known, error);
    else if (!status && !(status = archive_choose(name, kind, layer, &member, error)))
        status = read_member(member.items, layer, is_known, error);
    gdal_end(status ? NULL : layer);
    free(member.items);
    free(name);
    return status;
}

static EhlStatus refuse_unknown(EhlError *error) {
    return ehl_fail(error, EHL_INVALID,
                    "the format is unknown, or one that refers to other files or to a server, as VRT does; "
                    "convert it with "
                    "ogr2ogr or gdal_translate");
}

/* Text that is in no format of the builder's own may be in one of GDAL's. If not, it is most likely misspelt
 * WKT. */
static EhlStatus read_text_file(Layer *layer, EhlError *error) {
    Bytes text = {0};
    bool is_known = false, may_ask_gdal = file_is_regular(layer->path);
    EhlStatus status = text_load(layer->path, &text, error);
    may_ask_gdal &= !status || (status == EHL_INVALID && !text_ends_with(layer->path, OWN_ENDINGS));
    TextFormat format = status ? TEXT_FOR_GDAL : tell_format(text.items, layer->path);
    if (format <= TEXT_FOR_GDAL && may_ask_gdal)
        status = read_with_gdal(layer, FILE_TEXT, &is_known, error);
    if (!status && !is_known)
        status =
            format == TEXT_FOR_GDAL ? refuse_unknown(error) : parse_text(text.items, format, layer, error);
    free(text.items);
    return status;
}

static EhlStatus read_any(Layer *layer, EhlError *error) {
    FileKind kind = file_kind(layer->path);
    if (kind == FILE_DATABASE)
        return database_read(layer, error);
    if (kind == FILE_OTHER_ARCHIVE)
        return ehl_fail(error, EHL_INVALID, "this archive is not a zip, gzip or tar file; unpack it first");
    if (text_ends_with(layer->path, ".shx .dbf"))
        return ehl_fail(error, EHL_INVALID, "name the Shapefile's .shp file instead");
    bool is_known = true;
    EhlStatus status = kind == FILE_TEXT || (kind == FILE_BINARY && text_ends_with(layer->path, OWN_ENDINGS))
                           ? read_text_file(layer, error)
                           : read_with_gdal(layer, kind, &is_known, error);
    if (status || !is_known)
        return status ? status : refuse_unknown(error);
    /* GIS programs call a file's one layer by the file's name. */
    if (!layer->table || layer->is_named || ehl_span_is(file_stem(layer->path), layer->table))
        return EHL_OK;
    return ehl_fail(error, EHL_INVALID,
                    "there is no layer \"%s\": this file has just one; --where chooses among features",
                    layer->table);
}

static EhlStatus read_layer(const void *database, const char *source, Layer *layer, EhlError *error) {
    (void)database;
    const char *table = NULL;
    layer->path = layer->owned_path = file_and_table(source, &table);
    if (!layer->path)
        return ehl_no_memory(error);
    layer->table = table ? table : layer->table;
    return report_in(read_any(layer, error), error, layer->path);
}

static EhlStatus read_trips(const void *context, const char *source, EhlTrip **trips, size_t *count,
                            EhlError *error) {
    const char *const *database = context;
    return input_read_trips(source, database ? *database : NULL, trips, count, error);
}

Sources file_sources(const char *const *database) {
    return (Sources){read_layer, read_trips, database, true};
}
