#include "tools/builder/gdal/dataset.h"

#include <errno.h>
#include <limits.h>

#include "tools/builder/gdal/guard.h"
#include "tools/builder/input_limits.h"
#include "tools/builder/report.h"

/* The file systems that the guard replaces are never freed. */
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#define LEAK_CHECKS(verb) __lsan_##verb()
#else
#define LEAK_CHECKS(verb) (void)0
#endif

/* Drivers that stand for services or other datasets, or whose libraries open files behind the guard's back.
 * Those that admit to the last, by lacking DCAP_VIRTUALIO, need no place here. */
static const char BARRED[] =
    " VRT OGR_VRT GTI DERIVED STACIT STACTA WMS WMTS WCS WFS OAPIF OGCAPI HTTP GMLAS NAS "
    "HDF5 HDF5Image BAG S102 S104 S111 KEA TileDB FITS PDF Rasterlite Parquet Arrow ADBC LVBAG ";
/* Decoders of tiles and masks, which other drivers call on. */
static const char HELPERS[] = " GTiff PNG JPEG ";

static const char *const SETTINGS[][2] = {
    {"GDAL_DRIVER_PATH", "disable"},
    {"GDAL_PYTHON_DRIVER_PATH", "disable"},
    {"CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO"},
    {"GML_DOWNLOAD_WFS_SCHEMA", "NO"},
    {"GML_SKIP_RESOLVE_ELEMS", "ALL"},
    {"SPATIALITE_LOAD", "NO"}, /* whose virtual tables read other files */
    {"OGR_SQLITE_STATIC_VIRTUAL_OGR", "NO"},
    {"GDAL_ERROR_ON_LIBJPEG_WARNING", "YES"},
    {"OGR_GEOJSON_MAX_OBJ_SIZE", "0"},
};

/* No driver stays registered but the helpers. A file is tried with one at a time, so that it cannot have one
 * driver open something with another. */
static EHL_LIST(GDALDriverH) drivers;
static bool is_ready;
static EhlError first_failure, first_warning;
static size_t warnings;

static bool is_among(const char *names, const char *name) {
    size_t length = strlen(name);
    for (const char *at = strstr(names, name); at; at = strstr(at + 1, name))
        if (at[-1] == ' ' && at[length] == ' ')
            return true;
    return false;
}

static void on_error(CPLErr level, CPLErrorNum number, const char *message) {
    (void)number;
    /* Said of every Shapefile record with several rings, since they are asked for as they are. */
    if (level == CE_Warning && strstr(message, "cannot be translated to Simple Geometry"))
        return;
    if (level == CE_Warning && !warnings++)
        ehl_describe(&first_warning, "%s", message);
    if (level >= CE_Failure && !*first_failure.message)
        ehl_describe(&first_failure, "%s", message);
}

static EhlStatus set_up(EhlError *error) {
    for (size_t i = 0; i < sizeof SETTINGS / sizeof *SETTINGS; i++)
        gdal.CPLSetConfigOption(SETTINGS[i][0], SETTINGS[i][1]);
    gdal.CPLSetErrorHandler(on_error);
    gdal.GDALAllRegister();
    gdal.OSRSetPROJEnableNetwork(0);
    if (!EHL_RESERVE(drivers, (size_t)gdal.GDALGetDriverCount()))
        return ehl_no_memory(error);
    for (drivers.count = 0; drivers.count < (size_t)gdal.GDALGetDriverCount(); drivers.count++)
        drivers.items[drivers.count] = gdal.GDALGetDriver((int)drivers.count);
    for (size_t i = 0; i < drivers.count; i++)
        if (!is_among(HELPERS, gdal.GDALGetDriverShortName(drivers.items[i])))
            gdal.GDALDeregisterDriver(drivers.items[i]);
    return guard_install(error);
}

/* Absolute, so that it cannot pass for a URL or a connection string. A link keeps its name, and so its
 * companions. */
static EhlStatus make_absolute(const char *path, char **name, EhlError *error) {
    bool is_folder = file_kind(path) == FILE_FOLDER;
    const char *base = is_folder ? strchr(path, 0) : file_stem(path).start;
    char folder[PATH_MAX], real[PATH_MAX];
    (void)snprintf(folder, sizeof folder, "%.*s/.", base > path ? (int)(base - path) : 1,
                   base > path ? path : ".");
    if (!realpath(folder, real))
        return ehl_fail(error, EHL_IO, "%s", strerror(errno));
    EhlText text = {0};
    ehl_text_print(&text, "%s%s%s", real, is_folder || !real[1] ? "" : "/", base);
    *name = text.items;
    return text.is_cut_short ? ehl_no_memory(error) : EHL_OK;
}

EhlStatus gdal_begin(const char *path, char **name, EhlError *error) {
    *name = NULL;
    EhlStatus status = EHL_OK;
    if (!is_ready) {
        LEAK_CHECKS(disable);
        status = gdal_load(error);
        status = status ? status : set_up(error);
        LEAK_CHECKS(enable);
        is_ready = !status;
    }
    *first_failure.message = 0;
    warnings = 0;
    if (!status)
        status = make_absolute(path, name, error);
    return status ? status : guard_allow(*name, error);
}

void gdal_end(const Layer *layer) {
    guard_forbid_all();
    first_warning.message[strcspn(first_warning.message, "\n")] = 0;
    if (layer && warnings)
        report_warning(layer->options, "%s: GDAL gave %zu warning%s, from: %s", layer->path, warnings,
                       report_plural(warnings), first_warning.message);
}

EhlStatus gdal_status(EhlError *error) {
    if (!*first_failure.message)
        return EHL_OK;
    ehl_describe(error, "the file is damaged, cut short or not supported (GDAL: %.*s)",
                 (int)strcspn(first_failure.message, "\n"), first_failure.message);
    *first_failure.message = 0;
    return EHL_INVALID;
}

EhlStatus gdal_load_file(const char *name, Bytes *bytes, EhlError *error) {
    enum { CHUNK = 1 << 16 };
    *bytes = (Bytes){0};
    VSILFILE *file = gdal.VSIFOpenL(name, "rb");
    EhlStatus status = file ? EHL_OK : ehl_fail(error, EHL_IO, "cannot be opened");
    for (size_t got = CHUNK; !status && got == CHUNK; bytes->count += got) {
        if (bytes->count > INPUT_MAX_FILE_BYTES)
            status = ehl_fail(error, EHL_LIMIT, "the file is larger than the limit of 2 GiB");
        else if (!EHL_RESERVE(*bytes, bytes->count + CHUNK + 1))
            status = ehl_no_memory(error);
        got = status ? 0 : gdal.VSIFReadL(bytes->items + bytes->count, 1, CHUNK, file);
    }
    if (file)
        gdal.VSIFCloseL(file);
    EhlStatus reported = gdal_status(status ? NULL : error);
    return status ? status : reported;
}

/* The classic netCDF formats have no links to other files; the later one is HDF5. */
static bool may_use(GDALDriverH driver, const char *format, const char *name) {
    if (strcmp(format, "netCDF") != 0)
        return gdal.GDALGetMetadataItem(driver, GDAL_DCAP_VIRTUALIO, NULL) && !is_among(BARRED, format);
    char start[3] = "";
    VSILFILE *file = gdal.VSIFOpenL(name, "rb");
    if (file) {
        (void)gdal.VSIFReadL(start, 1, sizeof start, file);
        gdal.VSIFCloseL(file);
    }
    return memcmp(start, "CDF", sizeof start) == 0;
}

/* A Shapefile's attributes and rings are taken as they are: see shapefile.c. The fast index of
 * OpenStreetMap's nodes needs them in order, as only PBF files surely have them. */
static EhlStatus try_driver(const char *name, unsigned kinds, Dataset *dataset, EhlError *error) {
    const char *options[2] = {0}, *only[] = {dataset->format, NULL}, *scratch = NULL;
    bool is_shapefile = strcmp(dataset->format, "ESRI Shapefile") == 0;
    gdal.CPLSetConfigOption("OGR_ORGANIZE_POLYGONS", is_shapefile ? "SKIP" : NULL);
    if (is_shapefile)
        options[0] = "ENCODING=";
    else if (strcmp(dataset->format, "GML") == 0)
        options[0] = "WRITE_GFS=NO";
    else if (strcmp(dataset->format, "OSM") == 0 && !text_ends_with(name, ".pbf"))
        options[0] = "USE_CUSTOM_INDEXING=NO";
    if (strcmp(dataset->format, "OSM") == 0 && gdal.GDALIdentifyDriverEx(name, kinds, only, NULL)) {
        EhlStatus status = guard_allow_writing(&scratch, error);
        if (status)
            return status;
        gdal.CPLSetConfigOption("CPL_TMPDIR", scratch);
    }
    dataset->handle = gdal.GDALOpenEx(name, kinds | GDAL_OF_READONLY, only, options, NULL);
    return gdal_status(error);
}

EhlStatus dataset_open(const char *name, unsigned kinds, Dataset *dataset, EhlError *error) {
    *dataset = (Dataset){0};
    EhlStatus status = EHL_OK;
    for (size_t i = 0; !status && !dataset->handle && i < drivers.count; i++) {
        dataset_close(dataset);
        const char *format = gdal.GDALGetDriverShortName(drivers.items[i]);
        if (!may_use(drivers.items[i], format, name))
            continue;
        *dataset = (Dataset){NULL, drivers.items[i], format};
        gdal.GDALRegisterDriver(dataset->driver);
        status = try_driver(name, kinds, dataset, error);
    }
    return status;
}

void dataset_close(Dataset *dataset) {
    if (dataset->handle)
        gdal.GDALClose(dataset->handle);
    if (dataset->driver && !is_among(HELPERS, dataset->format))
        gdal.GDALDeregisterDriver(dataset->driver);
    *dataset = (Dataset){0};
}

EhlStatus dataset_take_system(OGRSpatialReferenceH system, Layer *layer, EhlError *error) {
    layer->may_name_system = true;
    if (!system)
        return EHL_OK;
    /* GeoPackage's two ways to say that there is none. */
    const char *name = gdal.OSRGetName(system);
    if (name && ehl_span_starts_with(ehl_span_of(name), "Undefined "))
        return EHL_OK;
    const char *authority = gdal.OSRGetAuthorityName(system, NULL),
               *code = gdal.OSRGetAuthorityCode(system, NULL);
    EhlStatus status = EHL_OK;
    if (authority && code && strcmp(authority, "EPSG") == 0) {
        char named[32];
        (void)snprintf(named, sizeof named, "EPSG:%s", code);
        status = layer_add_definition(layer, named, error);
        if (!status)
            status = layer_set_srid(layer, strtoll(code, NULL, 10), error);
    }
    char *wkt = NULL;
    gdal.OSRExportToWktEx(system, &wkt, (const char *const[]){"FORMAT=WKT2_2018", NULL});
    if (!status)
        status = layer_add_definition(layer, wkt ? wkt : "", error);
    gdal.VSIFree(wkt);
    return status ? status : gdal_status(error);
}
