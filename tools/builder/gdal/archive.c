#include "tools/builder/gdal/archive.h"

#include "tools/builder/gdal/shapefile.h"
#include "tools/builder/gdal/vector.h"
#include "tools/builder/report.h"

/* Downloads come with read-me files, tables and previews. The first of these kinds that is there counts. */
static const char *const ENDINGS[] = {
    (".shp .gpkg .gdb .gdb/ .fgb .geojson .geojsonl .topojson .kml .gml .dxf .tab .mif .osm .pbf "
     ".sqlite .wkt .map"),
    ".tif .tiff .asc .img .bil .json .csv .tsv",
    ".txt .xml .png .pgm .bmp",
};

/* A name that starts with a dot, or macOS's folder of such files. */
static bool is_hidden(const char *path) {
    return *file_stem(path).start == '.' || strstr(path, "__MACOSX/");
}

static bool is_map_file(const char *path, size_t kind) {
    const char *database = strstr(path, ".gdb/");
    return text_ends_with(path, ENDINGS[kind]) && !is_hidden(path) &&
           !(database && database[strlen(".gdb/")]);
}

/* Each is called by its stem, and by its whole path where that is not enough. */
static EhlStatus list_members(char **paths, Candidates *list, EhlError *error) {
    EhlStatus status = EHL_OK;
    for (size_t kind = 0; !status && !list->count && kind < sizeof ENDINGS / sizeof *ENDINGS; kind++) {
        for (size_t i = 0; !status && paths && paths[i]; i++) {
            if (!is_map_file(paths[i], kind))
                continue;
            char *stem = strndup(file_stem(paths[i]).start, ehl_span_length(file_stem(paths[i])));
            status = stem ? choice_add(list, stem, paths[i], 0, false, error) : ehl_no_memory(error);
            free(stem);
        }
    }
    return status;
}

static EhlStatus name_member(const char *root, const char *path, EhlText *member, EhlError *error) {
    member->count = 0;
    ehl_text_print(member, "%s/%.*s", root, (int)(strlen(path) - text_ends_with(path, "/")), path);
    return member->is_cut_short ? ehl_no_memory(error) : EHL_OK;
}

/* What GDAL cannot open may be a format of the builder's own, so it stays in the running. */
static bool may_have_polygons(const char *member) {
    Dataset dataset = {0};
    bool failed = shapefile_prepare(member, NULL) || dataset_open(member, GDAL_OF_VECTOR, &dataset, NULL);
    bool result = failed || !dataset.handle || vector_has_polygons(&dataset);
    dataset_close(&dataset);
    (void)gdal_status(NULL);
    return result;
}

static EhlStatus choose(const char *root, Candidates *list, Layer *layer, EhlText *member, EhlError *error) {
    const Candidate *chosen = list->items;
    EhlStatus status = EHL_OK;
    for (size_t i = 0; !status && i < list->count; i++)
        if (choice_needs_polygons(list, layer, &list->items[i]) &&
            !(status = name_member(root, list->items[i].column, member, error)))
            list->items[i].has_polygons = may_have_polygons(member->items);
    if (!status && list->count > 1)
        status = choice_make(list, layer, &chosen, error);
    if (status)
        return status;
    if (list->count > 1)
        layer->table = NULL;
    layer->is_named = layer->table && choice_is_wanted(layer->table, chosen->table, chosen->column);
    report_note(layer->options, "%s: reading %s", layer->path, chosen->column);
    return name_member(root, chosen->column, member, error);
}

EhlStatus archive_choose(const char *name, FileKind kind, Layer *layer, EhlText *member, EhlError *error) {
    if (kind == FILE_GZIP && !text_ends_with(name, ".tar.gz .tgz")) {
        ehl_text_print(member, "/vsigzip/%s", name);
        return member->is_cut_short ? ehl_no_memory(error) : EHL_OK;
    }
    EhlText root = {0};
    if (kind == FILE_FOLDER)
        ehl_text_print(&root, "%s", name);
    else
        ehl_text_print(&root, "/vsi%s/{%s}", kind == FILE_ZIP ? "zip" : "tar", name);
    char **paths = root.is_cut_short
                       ? NULL
                       : (kind == FILE_FOLDER ? gdal.VSIReadDir : gdal.VSIReadDirRecursive)(root.items);
    Candidates list = {0};
    EhlStatus status = root.is_cut_short ? ehl_no_memory(error) : gdal_status(error);
    if (!status)
        status = list_members(paths, &list, error);
    if (!status && !list.count)
        status = ehl_fail(error, EHL_INVALID,
                          kind == FILE_FOLDER
                              ? "this is a folder, with no map that is known by its ending"
                              : "the archive is damaged, or holds no map that is known by its ending");
    if (!status)
        status = choose(root.items, &list, layer, member, error);
    choice_free(&list);
    gdal.CSLDestroy(paths);
    free(root.items);
    return status;
}
