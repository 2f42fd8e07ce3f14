/* file_sources: reading a file of any format into a layer. */
#include "tools/builder/formats/database.h"
#include "tools/builder/formats/geojson.h"
#include "tools/builder/formats/shapefile.h"
#include "tools/builder/formats/wkt_file.h"
#include "tools/builder/report.h"
#include "tools/builder/sources.h"
#include "tools/builder/text/text.h"

/* GIS programs call a file's one layer by the file's name. */
static EhlStatus check_one_layer(const Layer *layer, EhlError *error) {
    const char *slash = strrchr(layer->path, '/');
    Span stem = span_of(slash ? slash + 1 : layer->path);
    if (strchr(stem.start, '.'))
        stem.end = strrchr(stem.start, '.');
    if (!layer->table || layer->is_named || span_is(stem, layer->table))
        return EHL_OK;
    return ehl_fail(error, EHL_INVALID,
                    "there is no layer \"%s\": only a database has layers; --where chooses among features",
                    layer->table);
}

static EhlStatus read_grid(const char *text, Layer *layer, EhlError *error) {
    layer->is_grid = true;
    if (layer->grid)
        return grid_map_read(text, layer->grid, error);
    GridMap map;
    EhlStatus status = grid_map_read(text, &map, error);
    if (!status)
        status = grid_map_rectangles(&map, &layer->shapes, error);
    free(map.is_free);
    return status;
}

static EhlStatus parse_text(const char *text, Layer *layer, EhlError *error) {
    if (geojson_detect(text))
        return geojson_read(text, layer, error);
    if (*text == '<')
        return ehl_fail(error, EHL_INVALID, "XML is not supported; convert it to a GeoPackage with ogr2ogr");
    if (text_ends_with(layer->path, ".geojson") || text_ends_with(layer->path, ".json"))
        return geojson_read(text, layer, error);
    if (layer->where)
        return ehl_fail(error, EHL_INVALID, "--where needs attributes, which WKT and .map files do not have");
    if (text_ends_with(layer->path, ".map") || grid_map_detect(text))
        return read_grid(text, layer, error);
    return wkt_read_file(text, layer, error);
}

static EhlStatus read_any(Layer *layer, EhlError *error) {
    FileKind kind = file_kind(layer->path);
    if (kind == FILE_DATABASE)
        return database_read(layer, error);
    if (kind == FILE_ARCHIVE)
        return ehl_fail(error, EHL_INVALID, "this is a compressed archive; unpack it first");
    if (text_ends_with(layer->path, ".shx") || text_ends_with(layer->path, ".dbf"))
        return ehl_fail(error, EHL_INVALID, "name the Shapefile's .shp file instead");
    Bytes text = {0};
    bool is_shapefile = kind == FILE_SHAPEFILE || text_ends_with(layer->path, ".shp");
    EhlStatus status = is_shapefile ? EHL_OK : text_load(layer->path, &text, error);
    if (!status)
        status = is_shapefile ? shapefile_read(layer, error) : parse_text(text.items, layer, error);
    free(text.items);
    return status ? status : check_one_layer(layer, error);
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
