/* Read here because libspatialite gives the pond on an island to the wrong shell, does not find a set with
 * upper-case endings or with no .dbf, and follows a damaged file's counts out of its buffers. */
#include "tools/builder/formats/shapefile.h"

#include <ctype.h>
#include <stdio.h>

#include "tools/builder/formats/dbf.h"
#include "tools/builder/formats/nesting.h"
#include "tools/builder/report.h"

enum { FILE_HEADER = 100, RECORD_HEADER = 8, INDEX_ENTRY = 8, POINT_BYTES = 16, AFTER_BOX = 36 };
/* The types with Z and M add 10 and 20, and put those values after all that is read here. */
enum {
    SHAPE_NULL = 0,
    SHAPE_POINT = 1,
    SHAPE_LINES = 3,
    SHAPE_RINGS = 5,
    SHAPE_POINTS = 8,
    SHAPE_PATCHES = 31
};

static EhlStatus damaged(EhlError *error) {
    return ehl_fail(error, EHL_INVALID, "the Shapefile is damaged or cut short");
}

/* Headers give sizes and offsets in 16-bit words, big-endian. */
static size_t words_at(const char *bytes) {
    return 2 * bytes_number(bytes, 4, false);
}

static size_t number_at(const char *bytes) {
    return bytes_number(bytes, 4, true);
}

static EhlStatus add_part(Layer *layer, PartKind kind, const char *points, size_t count, EhlError *error) {
    EhlStatus status = EHL_OK;
    layer_begin(layer, kind);
    for (size_t i = 0; !status && i < count; i++, points += POINT_BYTES)
        status = layer_add(layer, bytes_double(points, true), bytes_double(points + 8, true), error);
    return status ? status : layer_end(layer, error);
}

static EhlStatus read_points(Span shape, Layer *layer, EhlError *error) {
    if (span_length(shape) < AFTER_BOX + 4)
        return damaged(error);
    size_t count = number_at(shape.start + AFTER_BOX);
    EhlStatus status = AFTER_BOX + 4 + count * POINT_BYTES <= span_length(shape) ? EHL_OK : damaged(error);
    for (size_t i = 0; !status && i < count; i++)
        status = add_part(layer, PART_POINT, shape.start + AFTER_BOX + 4 + i * POINT_BYTES, 1, error);
    return status;
}

static EhlStatus read_parts(Span shape, PartKind kind, Layer *layer, EhlError *error) {
    if (span_length(shape) < AFTER_BOX + 8)
        return damaged(error);
    size_t parts = number_at(shape.start + AFTER_BOX), count = number_at(shape.start + AFTER_BOX + 4);
    if (AFTER_BOX + 8 + 4 * parts + count * POINT_BYTES > span_length(shape))
        return damaged(error);
    const char *starts = shape.start + AFTER_BOX + 8, *points = starts + 4 * parts;
    EhlStatus status = EHL_OK;
    for (size_t i = 0; !status && i < parts; i++) {
        size_t start = number_at(starts + 4 * i), end = i + 1 < parts ? number_at(starts + 4 * i + 4) : count;
        status = start <= end && end <= count
                     ? add_part(layer, kind, points + start * POINT_BYTES, end - start, error)
                     : damaged(error);
    }
    return status || kind != PART_SHELL ? status : nest_rings(layer, error);
}

static EhlStatus read_shape(Span shape, Layer *layer, EhlError *error) {
    size_t type = number_at(shape.start), flat = type < 30 ? type % 10 : type;
    EhlStatus status = EHL_OK;
    if (flat == SHAPE_POINT && span_length(shape) >= 4 + POINT_BYTES)
        status = add_part(layer, PART_POINT, shape.start + 4, 1, error);
    else if (flat == SHAPE_POINTS)
        status = read_points(shape, layer, error);
    else if (flat == SHAPE_LINES || flat == SHAPE_RINGS)
        status = read_parts(shape, flat == SHAPE_LINES ? PART_LINE : PART_SHELL, layer, error);
    else if (type != SHAPE_NULL)
        status = type == SHAPE_PATCHES ? layer_refuse_type("MultiPatch", error) : damaged(error);
    layer_end_feature(layer, type == SHAPE_NULL);
    return status;
}

static bool find_shape(const Bytes *shp, size_t offset, Span *shape) {
    if (offset < FILE_HEADER || offset + RECORD_HEADER > shp->count)
        return false;
    size_t size = words_at(shp->items + offset + 4), start = offset + RECORD_HEADER;
    if (size < 4 || start + size > shp->count)
        return false;
    *shape = (Span){shp->items + start, shp->items + start + size};
    return true;
}

static bool is_whole(const Bytes *file) {
    return file->count >= FILE_HEADER && bytes_number(file->items, 4, false) == 9994 &&
           words_at(file->items + 24) <= file->count;
}

/* An editor may leave stale records in the .shp, so the .shx has the say if there is one. */
static EhlStatus read_records(const Shapefile *files, const Dbf *dbf, const Filter *filter, Layer *layer,
                              EhlError *error) {
    const Bytes *shp = &files->shp, *shx = &files->shx;
    size_t record = 0, deleted = 0, offset = FILE_HEADER, total = 0;
    for (; shx->items ? FILE_HEADER + (record + 1) * INDEX_ENTRY <= shx->count
                      : offset < words_at(shp->items + 24);
         record++) {
        Span shape;
        if (shx->items)
            offset = words_at(shx->items + FILE_HEADER + record * INDEX_ENTRY);
        /* Records that overlap would multiply the work. */
        if (!find_shape(shp, offset, &shape) || total + span_length(shape) > shp->count)
            return report_at(damaged(error), error, "record", record + 1);
        total += span_length(shape);
        offset = (size_t)(shape.end - shp->items);
        deleted += dbf_is_deleted(dbf, record);
        if (dbf_is_deleted(dbf, record) || !filter_passes(filter, record))
            continue;
        EhlStatus status = read_shape(shape, layer, error);
        if (status)
            return report_at(status, error, "record", record + 1);
    }
    if (layer->where && record != dbf->records)
        return ehl_fail(error, EHL_INVALID, "there are %zu shapes, but the .dbf file has %zu records", record,
                        dbf->records);
    if (deleted)
        report_note(layer->options, "%s: skipped %zu record%s marked as deleted", layer->path, deleted,
                    report_plural(deleted));
    return EHL_OK;
}

EhlStatus shapefile_decode(const Shapefile *files, Layer *layer, EhlError *error) {
    layer->may_name_system = true;
    if (!is_whole(&files->shp) || (files->shx.items && !is_whole(&files->shx)))
        return damaged(error);
    if (layer->where && !files->dbf.items)
        return ehl_fail(error, EHL_INVALID, "--where needs the .dbf file, which is missing");
    Dbf dbf = {0};
    Filter filter = {.where = layer->where};
    EhlStatus status = files->dbf.items ? dbf_open(&files->dbf, files->cpg.items, &dbf, error) : EHL_OK;
    if (!status && layer->where)
        status = dbf_filter(&dbf, &filter, error);
    if (!status)
        status = read_records(files, &dbf, &filter, layer, error);
    if (!status && files->prj.items && span_length(span_trim(span_of(files->prj.items))))
        status = layer_set_definition(layer, files->prj.items, error);
    filter_free(&filter);
    return status;
}

typedef EhlStatus Loader(const char *path, Bytes *bytes, EhlError *error);

static EhlStatus load_beside(const char *path, const char *ending, Loader *load, Bytes *bytes,
                             EhlError *error) {
    size_t stem = strlen(path) - (text_ends_with(path, ".shp") ? strlen(".shp") : 0),
           size = stem + strlen(ending) + 1;
    char *name = ehl_array(size, 1);
    if (!name)
        return ehl_no_memory(error);
    (void)snprintf(name, size, "%.*s%s", (int)stem, path, ending);
    if (!file_exists(name))
        for (char *letter = name + stem; *letter; letter++)
            *letter = (char)toupper(*letter);
    EhlStatus status = file_exists(name) ? report_in(load(name, bytes, error), error, name) : EHL_OK;
    free(name);
    return status;
}

EhlStatus shapefile_read(Layer *layer, EhlError *error) {
    Shapefile files = {0};
    const struct {
        const char *ending;
        Loader *load;
        Bytes *bytes;
    } others[] = {{".shx", file_load, &files.shx},
                  {".dbf", file_load, &files.dbf},
                  {".prj", text_load, &files.prj},
                  {".cpg", text_load, &files.cpg}};
    const size_t count = sizeof others / sizeof *others;
    EhlStatus status = file_load(layer->path, &files.shp, error);
    for (size_t i = 0; !status && i < count; i++)
        status = load_beside(layer->path, others[i].ending, others[i].load, others[i].bytes, error);
    if (!status)
        status = shapefile_decode(&files, layer, error);
    for (size_t i = 0; i < count; i++)
        free(others[i].bytes->items);
    free(files.shp.items);
    return status;
}
