#include "tools/builder/gdal/vector.h"

#include "core/codec/encode.h"
#include "tools/builder/formats/nesting.h"
#include "tools/builder/gdal/attributes.h"
#include "tools/builder/gdal/shapefile.h"
#include "tools/builder/report.h"

typedef struct {
    Layer *layer;
    OGRLayerH source;
    int column; /* of the geometry */
    bool is_shapefile;
    Attributes attributes;
    Bytes wkb;
    size_t seen, curved;
} Reader;

static bool is_osm(const Dataset *dataset) {
    return strcmp(dataset->format, "OSM") == 0;
}

static bool holds_polygon(OGRGeometryH geometry) {
    return geometry && gdal.OGR_G_GetDimension(geometry) == 2;
}

static bool has_polygons(OGRLayerH source, int column) {
    OGRGeomFieldDefnH field = gdal.OGR_FD_GetGeomFieldDefn(gdal.OGR_L_GetLayerDefn(source), column);
    OGRwkbGeometryType type = gdal.OGR_GT_Flatten(gdal.OGR_GT_GetLinear(gdal.OGR_GFld_GetType(field)));
    if (type != wkbUnknown && type != wkbGeometryCollection)
        return type == wkbPolygon || type == wkbMultiPolygon || type >= wkbPolyhedralSurface;
    bool found = false;
    OGRFeatureH feature = NULL;
    gdal.OGR_L_ResetReading(source);
    for (int seen = 0; !found && seen < SAMPLE_ROWS && (feature = gdal.OGR_L_GetNextFeature(source));
         seen++) {
        found = holds_polygon(gdal.OGR_F_GetGeomFieldRef(feature, column));
        gdal.OGR_F_Destroy(feature);
    }
    gdal.OGR_L_ResetReading(source);
    return gdal_status(NULL) || found;
}

bool vector_has_polygons(const Dataset *dataset) {
    for (int i = 0; i < gdal.GDALDatasetGetLayerCount(dataset->handle); i++) {
        OGRLayerH source = gdal.GDALDatasetGetLayer(dataset->handle, i);
        if (source && gdal.OGR_FD_GetGeomFieldCount(gdal.OGR_L_GetLayerDefn(source)) &&
            has_polygons(source, 0))
            return true;
    }
    return false;
}

static int column_of(OGRLayerH source, const Candidate *candidate) {
    int column = gdal.OGR_FD_GetGeomFieldIndex(gdal.OGR_L_GetLayerDefn(source), candidate->column);
    return column < 0 ? 0 : column;
}

/* OpenStreetMap's layers are read in one pass, and its areas are known by their layer's name. */
EhlStatus vector_list(const Dataset *dataset, const Layer *layer, Candidates *list, EhlError *error) {
    EhlStatus status = EHL_OK;
    for (int i = 0; !status && i < gdal.GDALDatasetGetLayerCount(dataset->handle); i++) {
        OGRLayerH source = gdal.GDALDatasetGetLayer(dataset->handle, i);
        OGRFeatureDefnH fields = source ? gdal.OGR_L_GetLayerDefn(source) : NULL;
        for (int k = 0; !status && fields && k < gdal.OGR_FD_GetGeomFieldCount(fields); k++) {
            const char *name = gdal.OGR_L_GetName(source);
            status = choice_add(list, name, gdal.OGR_GFld_GetNameRef(gdal.OGR_FD_GetGeomFieldDefn(fields, k)),
                                i, is_osm(dataset) && strcmp(name, "multipolygons") == 0, error);
        }
    }
    if (!status)
        status = gdal_status(error);
    for (size_t i = 0; !status && !is_osm(dataset) && i < list->count; i++) {
        Candidate *candidate = &list->items[i];
        OGRLayerH source = gdal.GDALDatasetGetLayer(dataset->handle, (int)candidate->tag);
        if (choice_needs_polygons(list, layer, candidate))
            candidate->has_polygons = has_polygons(source, column_of(source, candidate));
    }
    return status;
}

/* Surfaces, which are the walls and roofs of 3D buildings, become the polygons under them. Takes over the
 * geometry. */
static OGRGeometryH make_plain(Reader *reader, OGRGeometryH geometry) {
    if (gdal.OGR_G_HasCurveGeometry(geometry, 0)) {
        reader->curved += gdal.OGR_G_HasCurveGeometry(geometry, 1) != 0;
        OGRGeometryH straight = gdal.OGR_G_GetLinearGeometry(geometry, 0, NULL);
        gdal.OGR_G_DestroyGeometry(geometry);
        geometry = straight;
    }
    OGRwkbGeometryType type =
        geometry ? gdal.OGR_GT_Flatten(gdal.OGR_G_GetGeometryType(geometry)) : wkbUnknown;
    if (type >= wkbPolyhedralSurface)
        return gdal.OGR_G_ForceTo(geometry, wkbMultiPolygon, NULL);
    /* A collection's members each leave from the front, and join again at the back. */
    for (int left = type == wkbGeometryCollection ? gdal.OGR_G_GetGeometryCount(geometry) : 0; left > 0;
         left--) {
        OGRGeometryH member = gdal.OGR_G_GetGeometryRef(geometry, 0);
        gdal.OGR_G_RemoveGeometry(geometry, 0, 0);
        member = make_plain(reader, member);
        if (member)
            gdal.OGR_G_AddGeometryDirectly(geometry, member);
    }
    return geometry;
}

static EhlStatus export_geometry(Reader *reader, OGRFeatureH feature, EhlField *field, EhlError *error) {
    OGRGeometryH given = gdal.OGR_F_GetGeomFieldRef(feature, reader->column);
    if (!given)
        return EHL_OK;
    OGRGeometryH geometry = make_plain(reader, gdal.OGR_G_Clone(given));
    size_t size = geometry ? gdal.OGR_G_WkbSizeEx(geometry) : 0;
    bool has_room = geometry && EHL_RESERVE(reader->wkb, size);
    if (has_room)
        gdal.OGR_G_ExportToIsoWkb(geometry, wkbNDR, (unsigned char *)reader->wkb.items);
    gdal.OGR_G_DestroyGeometry(geometry);
    *field = (EhlField){.type = EHL_FIELD_BLOB, .bytes = reader->wkb.items, .size = size};
    return has_room ? gdal_status(error) : ehl_no_memory(error);
}

/* GDAL gives each ring of a Shapefile's record as a polygon of its own. */
static EhlStatus decode(Reader *reader, OGRFeatureH feature, EhlField *field, EhlError *error) {
    EhlStatus status = export_geometry(reader, feature, field, error);
    EhlDecoded *decoded = &reader->layer->decoded;
    if (!status)
        status = field_decode(field, decoded, error);
    bool is_flat = gdal.OGR_GT_Flatten(gdal.OGR_L_GetGeomType(reader->source)) == wkbPolygon;
    if (status || !reader->is_shapefile || !is_flat || decoded->shapes.parts.count < 2)
        return status;
    for (size_t i = 0; !status && i < decoded->shapes.points.count; i++)
        status = layer_check_point(&decoded->shapes.points.items[i], error);
    if (!status)
        status = nest_rings(&decoded->shapes, NEST_AS_SHAPEFILE, error);
    if (status || !reader->attributes.filter.geometry_parameter)
        return status;
    EhlShapes closed = {0};
    status = ehl_shapes_append(&closed, &decoded->shapes) ? EHL_OK : ehl_no_memory(error);
    ehl_shapes_drop_repeated_points(&closed);
    EhlEncodable nested = ehl_encodable(EHL_TYPE_MULTIPOLYGON, 0, &closed);
    if (!status && !EHL_RESERVE(reader->wkb, ehl_encoded_size(EHL_AS_SPATIALITE, &nested)))
        status = ehl_no_memory(error);
    if (!status)
        *field = (EhlField){.type = EHL_FIELD_BLOB,
                            .bytes = reader->wkb.items,
                            .size = ehl_encode(EHL_AS_SPATIALITE, &nested, reader->wkb.items)};
    ehl_shapes_free(&closed);
    return status;
}

static EhlStatus take_feature(Reader *reader, OGRFeatureH feature, EhlError *error) {
    Layer *layer = reader->layer;
    EhlField field = {0};
    bool passes = !layer->where, decodes_first = passes || reader->attributes.filter.geometry_parameter;
    EhlStatus status = decodes_first ? decode(reader, feature, &field, error) : EHL_OK;
    if (!status && layer->where)
        status = attributes_set(&reader->attributes, feature, error);
    if (!status && layer->where)
        status = filter_judge(&reader->attributes.filter, &field, &passes, error);
    if (status || !passes)
        return status;
    status = decodes_first ? EHL_OK : decode(reader, feature, &field, error);
    if (!status)
        status = layer_add_decoded(layer, error);
    layer_end_feature(layer, field.type == EHL_FIELD_NULL);
    return status;
}

static EhlStatus read_features(Reader *reader, EhlError *error) {
    for (long long record = 0;; reader->seen++) {
        OGRFeatureH feature = gdal.OGR_L_GetNextFeature(reader->source);
        record = feature && reader->is_shapefile ? gdal.OGR_F_GetFID(feature) + 1 : record + 1;
        EhlStatus status = gdal_status(error);
        if (!status && feature)
            status = take_feature(reader, feature, error);
        if (feature)
            gdal.OGR_F_Destroy(feature);
        if (status || !feature)
            return report_at(status, error, "record", (size_t)record);
    }
}

/* `expected` is what the file's header promises, or -1. */
static EhlStatus account(const Reader *reader, long long expected, EhlError *error) {
    const Layer *layer = reader->layer;
    size_t lost = expected > (long long)reader->seen ? (size_t)expected - reader->seen : 0;
    if (lost && !reader->is_shapefile)
        return ehl_fail(error, EHL_INVALID, "record %zu: the file is cut short; it should have %lld",
                        reader->seen + 1, expected);
    if (lost)
        report_note(layer->options, "%s: skipped %zu record%s marked as deleted", layer->path, lost,
                    report_plural(lost));
    if (reader->curved)
        report_note(layer->options, "%s: made straight pieces of the arcs in %zu geometr%s", layer->path,
                    reader->curved, reader->curved == 1 ? "y" : "ies");
    if (layer->where)
        attributes_report(&reader->attributes);
    return EHL_OK;
}

/* Otherwise the features of the other layers pile up in memory. */
static void keep_to_osm_layer(const Dataset *dataset, const Candidate *chosen, const Layer *layer) {
    char command[64];
    (void)snprintf(command, sizeof command, "SET interest_layers = %s", chosen->table);
    gdal.GDALDatasetExecuteSQL(dataset->handle, command, NULL, NULL);
    if (layer->role == ROLE_INPUT && !layer->where && chosen->has_polygons)
        report_warning(layer->options,
                       "%s: all its areas are used, parks and districts too; choose with --where \"building "
                       "IS NOT NULL\"",
                       layer->path);
}

/* Some drivers, such as MapInfo's, give a system to the layer and none to its column. */
static OGRSpatialReferenceH system_of(OGRLayerH source, int column) {
    if (column == 0)
        return gdal.OGR_L_GetSpatialRef(source);
    return gdal.OGR_GFld_GetSpatialRef(gdal.OGR_FD_GetGeomFieldDefn(gdal.OGR_L_GetLayerDefn(source), column));
}

EhlStatus vector_read(const Dataset *dataset, const char *name, const Candidate *chosen, Layer *layer,
                      EhlError *error) {
    OGRLayerH source = gdal.GDALDatasetGetLayer(dataset->handle, (int)chosen->tag);
    Reader reader = {.layer = layer,
                     .source = source,
                     .column = column_of(source, chosen),
                     .is_shapefile = strcmp(dataset->format, "ESRI Shapefile") == 0};
    Shapefile shapefile = {""};
    EhlStatus status = reader.is_shapefile
                           ? shapefile_describe(name, source, layer, &shapefile, error)
                           : dataset_take_system(system_of(source, reader.column), layer, error);
    if (!status && is_osm(dataset))
        keep_to_osm_layer(dataset, chosen, layer);
    if (!status && layer->where)
        status = attributes_open(&reader.attributes, source, layer,
                                 *shapefile.encoding ? shapefile.encoding : NULL, is_osm(dataset), error);
    long long expected =
        gdal.OGR_L_TestCapability(source, OLCFastFeatureCount) ? gdal.OGR_L_GetFeatureCount(source, 0) : -1;
    if (!status)
        status = read_features(&reader, error);
    if (!status)
        status = account(&reader, expected, error);
    attributes_close(&reader.attributes);
    free(reader.wkb.items);
    return status;
}
