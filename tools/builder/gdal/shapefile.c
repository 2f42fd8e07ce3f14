#define _GNU_SOURCE /* NOLINT: GDAL's stat is stat64 */
#include "tools/builder/gdal/shapefile.h"

#include <ctype.h>

#include "tools/builder/gdal/guard.h"
#include "tools/builder/report.h"

/* The language driver that many programs write whatever the encoding is. */
#define VAGUE_LANGUAGE "87"

/* Leaves `found` empty when there is no such companion, in either letter case. The caller frees its items. */
static EhlStatus find_companion(const char *name, const char *ending, EhlText *found, EhlError *error) {
    ehl_text_print(found, "%.*s%s", (int)(file_stem(name).end - name), name, ending);
    if (found->is_cut_short)
        return ehl_no_memory(error);
    if (gdal.VSIStatL(found->items, &(VSIStatBufL){0}) == 0)
        return EHL_OK;
    for (char *letter = found->items + found->count - strlen(ending); *letter; letter++)
        *letter = (char)toupper(*letter);
    if (gdal.VSIStatL(found->items, &(VSIStatBufL){0}) != 0)
        found->count = 0;
    return EHL_OK;
}

EhlStatus shapefile_prepare(const char *name, EhlError *error) {
    EhlText shx = {0};
    EhlStatus status = find_companion(name, ".shx", &shx, error);
    bool restores = !status && !shx.count && text_ends_with(name, ".shp");
    free(shx.items);
    if (restores && ehl_span_starts_with(ehl_span_of(name), "/vsi"))
        return ehl_fail(error, EHL_INVALID, "the .shx file is missing; unpack the archive first");
    gdal.CPLSetConfigOption("SHAPE_RESTORE_SHX", restores ? "YES" : "NO");
    return restores ? guard_allow_writing(&(const char *){0}, error) : status;
}

/* A .cpg file may hold "UTF-8", "1252", "ANSI 1252", "88591" or "65001". */
static void name_encoding(EhlSpan page, Shapefile *shapefile) {
    page.start += ehl_span_starts_with(page, "\xEF\xBB\xBF") ? 3 : 0;
    if (ehl_span_starts_with(page, "ANSI ") || ehl_span_starts_with(page, "OEM "))
        page.start = strchr(page.start, ' ') + 1;
    const char *prefix = ehl_span_length(page) && isdigit((unsigned char)*page.start) ? "CP" : "";
    if (ehl_span_is(page, "65001")) {
        page = ehl_span_of("UTF-8");
        prefix = "";
    } else if (ehl_span_starts_with(page, "8859")) {
        page.start += 4 + (page.start[4] == '-');
        prefix = "ISO-8859-";
    }
    (void)snprintf(shapefile->encoding, sizeof shapefile->encoding, "%s%.*s", prefix, EHL_SPAN_QUOTE(page));
}

static void find_encoding(OGRLayerH source, Shapefile *shapefile) {
    const char *page = gdal.GDALGetMetadataItem(source, "CPG_VALUE", "SHAPEFILE");
    const char *language = gdal.GDALGetMetadataItem(source, "LDID_VALUE", "SHAPEFILE");
    if (!page && language && strcmp(language, VAGUE_LANGUAGE) != 0)
        page = gdal.GDALGetMetadataItem(source, "ENCODING_FROM_LDID", "SHAPEFILE");
    name_encoding(span_trim(ehl_span_of(page ? page : "")), shapefile);
}

/* GDAL takes a shape that has no record for a deleted one, and a .dbf that it cannot read for none. */
static EhlStatus check_dbf(const char *dbf, OGRLayerH source, EhlError *error) {
    unsigned char header[12] = {0};
    VSIStatBufL about = {0};
    VSILFILE *file = gdal.VSIFOpenL(dbf, "rb");
    if (file) {
        (void)gdal.VSIFReadL(header, 1, sizeof header, file);
        gdal.VSIFCloseL(file);
    }
    int64_t records = header[4] | header[5] << 8 | header[6] << 16 | (int64_t)header[7] << 24;
    int64_t header_size = header[8] | header[9] << 8, record_size = header[10] | header[11] << 8;
    if (gdal.VSIStatL(dbf, &about) || !record_size || header_size + records * record_size > about.st_size)
        return ehl_fail(error, EHL_INVALID, "the .dbf file is damaged or cut short");
    long long shapes = gdal.OGR_L_GetFeatureCount(source, 1);
    if (records < shapes)
        return ehl_fail(error, EHL_INVALID, "there are %lld shapes, but the .dbf file has %lld records",
                        shapes, (long long)records);
    return EHL_OK;
}

/* GDAL reads more dialects than PROJ, but no UTF-16, and gives none for a file that it does not understand.
 */
static EhlStatus take_system(const char *prj, OGRLayerH source, Layer *layer, EhlError *error) {
    OGRSpatialReferenceH system = gdal.OGR_L_GetSpatialRef(source);
    (void)gdal_status(NULL);
    if (system || !prj)
        return dataset_take_system(system, layer, error);
    Bytes text;
    EhlStatus status = gdal_load_file(prj, &text, error);
    if (!status)
        status = report_in(text_decode(&text, error), error, "the .prj file");
    if (!status && ehl_span_length(span_trim(ehl_span_of(text.items))))
        status = layer_add_definition(layer, text.items, error);
    free(text.items);
    return status ? status : dataset_take_system(NULL, layer, error);
}

EhlStatus shapefile_describe(const char *name, OGRLayerH source, Layer *layer, Shapefile *shapefile,
                             EhlError *error) {
    EhlText dbf = {0}, prj = {0};
    find_encoding(source, shapefile);
    EhlStatus status = find_companion(name, ".dbf", &dbf, error);
    if (!status && dbf.count)
        status = check_dbf(dbf.items, source, error);
    else if (!status && layer->where)
        status = ehl_fail(error, EHL_INVALID, "--where needs the .dbf file, which is missing");
    if (!status)
        status = find_companion(name, ".prj", &prj, error);
    if (!status)
        status = take_system(prj.count ? prj.items : NULL, source, layer, error);
    free(dbf.items);
    free(prj.items);
    return status;
}
