#include "tools/builder/gdal/raster.h"

#include "tools/builder/report.h"

enum { RGBA = 4 };

static EhlStatus create_mask(const Dataset *dataset, Mask *mask, EhlError *error) {
    return mask_create(mask, (size_t)gdal.GDALGetRasterXSize(dataset->handle),
                       (size_t)gdal.GDALGetRasterYSize(dataset->handle), error);
}

static EhlStatus read_row(GDALRasterBandH band, size_t y, size_t width, double *row, EhlError *error) {
    CPLErr result =
        gdal.GDALRasterIO(band, GF_Read, 0, (int)y, (int)width, 1, row, (int)width, 1, GDT_Float64, 0, 0);
    EhlStatus status = gdal_status(error);
    if (!status && result >= CE_Failure)
        status = ehl_fail(error, EHL_INVALID, "the file is damaged or cut short");
    return report_at(status, error, "row", y + 1);
}

/* GDAL's mask band is 0 where there is no data, whether a value, an alpha band or a mask says so. */
static EhlStatus add_band(GDALRasterBandH band, const Layer *layer, Mask *mask, double *rows,
                          EhlError *error) {
    double *values = rows, *valid = rows + mask->width;
    EhlStatus status = EHL_OK;
    for (size_t y = 0; !status && y < mask->height; y++) {
        status = read_row(band, y, mask->width, values, error);
        if (!status)
            status = read_row(gdal.GDALGetMaskBand(band), y, mask->width, valid, error);
        for (size_t x = 0; !status && x < mask->width; x++)
            mask_row(mask, y)[x] |= valid[x] != 0 && values[x] != 0 && !isnan(values[x]);
        if (!status)
            status = report_progress(layer->options, "reading", (double)y / (double)mask->height, error);
    }
    return status;
}

static EhlStatus add_bands(const Dataset *dataset, Layer *layer, Mask *mask, EhlError *error) {
    int count = gdal.GDALGetRasterCount(dataset->handle);
    char *end = NULL;
    long chosen = layer->table ? strtol(layer->table, &end, 10) : 0;
    chosen = chosen >= 1 && chosen <= count && !*end ? chosen : 0;
    layer->is_named |= chosen > 0;
    double *rows = ehl_array(2 * mask->width, sizeof *rows);
    EhlStatus status = rows ? EHL_OK : ehl_no_memory(error);
    for (int number = 1; !status && number <= count; number++) {
        GDALRasterBandH band = gdal.GDALGetRasterBand(dataset->handle, number);
        if (chosen ? number == chosen
                   : count == 1 || gdal.GDALGetRasterColorInterpretation(band) != GCI_AlphaBand)
            status = add_band(band, layer, mask, rows, error);
    }
    free(rows);
    if (!status && count > 1 && !chosen)
        report_note(layer->options,
                    "%s: a cell counts if it is set in any of the %d bands (FILE:N to use band N)",
                    layer->path, count);
    return status;
}

static EhlStatus find_placement(const Dataset *dataset, Layer *layer, Placement *placement, EhlError *error) {
    double terms[6];
    OGRSpatialReferenceH system = gdal.GDALGetSpatialRef(dataset->handle);
    if (gdal.GDALGetGeoTransform(dataset->handle, terms) == CE_None) {
        *placement = (Placement){{terms[0], terms[3]},
                                 {terms[1], terms[4]},
                                 {terms[2], terms[5]},
                                 system ? gdal.OSRIsGeographic(system) : layer->srid_is_overruled};
        return dataset_take_system(system, layer, error);
    }
    (void)gdal_status(NULL);
    if (gdal.GDALGetGCPCount(dataset->handle))
        return ehl_fail(error, EHL_INVALID,
                        "the raster is placed by control points; apply them with gdalwarp");
    *placement = PLACEMENT_PLAIN;
    report_note(layer->options, "%s has no position: x counts its columns, and y its rows from the top",
                layer->path);
    return EHL_OK;
}

EhlStatus raster_read(const Dataset *dataset, Layer *layer, EhlError *error) {
    if (layer->where)
        return ehl_fail(error, EHL_INVALID, "--where needs attributes, which a raster does not have");
    Mask mask = {0};
    Placement placement;
    EhlStatus status = find_placement(dataset, layer, &placement, error);
    if (!status)
        status = create_mask(dataset, &mask, error);
    if (!status)
        status = add_bands(dataset, layer, &mask, error);
    if (!status)
        status = layer_add_mask(layer, &mask, placement, error);
    free(mask.cells);
    return status;
}

typedef struct {
    GDALRasterBandH bands[RGBA];
    int count; /* 1 is grey, 2 grey and alpha, 3 colour, and 4 colour and alpha */
    GDALColorTableH palette;
    bool palette_has_alpha;
    double white;
} Picture;

static Picture describe_picture(const Dataset *dataset) {
    Picture picture = {.count = gdal.GDALGetRasterCount(dataset->handle)};
    picture.count = picture.count < RGBA ? picture.count : RGBA;
    for (int i = 0; i < picture.count; i++)
        picture.bands[i] = gdal.GDALGetRasterBand(dataset->handle, i + 1);
    picture.palette = gdal.GDALGetRasterColorTable(picture.bands[0]);
    for (int i = 0; picture.palette && i < gdal.GDALGetColorEntryCount(picture.palette); i++)
        picture.palette_has_alpha |= gdal.GDALGetColorEntry(picture.palette, i)->c4 < 255;
    const char *bits = gdal.GDALGetMetadataItem(picture.bands[0], "NBITS", "IMAGE_STRUCTURE");
    picture.white = bits ? exp2(strtod(bits, NULL)) - 1
                    : gdal.GDALGetRasterDataType(picture.bands[0]) == GDT_UInt16 ? 65535
                                                                                 : 255;
    return picture;
}

/* `value` is the first band's, and the others follow at steps of `stride`. */
static bool judge_pixel(const Picture *picture, const double *value, size_t stride, PixelRule rule) {
    if (picture->palette) {
        const GDALColorEntry *colour =
            *value >= 0 && *value <= 65535 ? gdal.GDALGetColorEntry(picture->palette, (int)*value) : NULL;
        return colour && rule.is_set(rule.context, (colour->c1 + colour->c2 + colour->c3) / (3 * 255.0),
                                     picture->palette_has_alpha ? colour->c4 / 255.0 : -1);
    }
    double shade = picture->count < 3 ? *value : (value[0] + value[stride] + value[2 * stride]) / 3;
    double opacity = picture->count % 2 ? -1 : value[(size_t)(picture->count - 1) * stride] / picture->white;
    return rule.is_set(rule.context, shade / picture->white, opacity);
}

static EhlStatus judge_pixels(const Dataset *dataset, PixelRule rule, Mask *mask, EhlError *error) {
    Picture picture = describe_picture(dataset);
    double *rows = ehl_array(RGBA * mask->width, sizeof *rows);
    EhlStatus status = rows ? EHL_OK : ehl_no_memory(error);
    for (size_t y = 0; !status && y < mask->height; y++) {
        for (int i = 0; !status && i < picture.count; i++)
            status = read_row(picture.bands[i], y, mask->width, rows + (size_t)i * mask->width, error);
        for (size_t x = 0; !status && x < mask->width; x++)
            mask_row(mask, y)[x] = judge_pixel(&picture, rows + x, mask->width, rule);
    }
    free(rows);
    return status;
}

EhlStatus raster_read_picture(const char *path, PixelRule rule, Mask *mask, EhlError *error) {
    char *name = NULL;
    Dataset dataset = {0};
    *mask = (Mask){0};
    EhlStatus status = gdal_begin(path, &name, error);
    if (!status)
        status = dataset_open(name, GDAL_OF_RASTER, &dataset, error);
    if (!status && (!dataset.handle || !gdal.GDALGetRasterCount(dataset.handle)))
        status = ehl_fail(error, EHL_INVALID, "this is no image that GDAL reads");
    if (!status)
        status = create_mask(&dataset, mask, error);
    if (!status)
        status = judge_pixels(&dataset, rule, mask, error);
    dataset_close(&dataset);
    gdal_end(NULL);
    free(name);
    return status;
}
