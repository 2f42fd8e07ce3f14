/* The bottom layer: regions, told apart by colour or shaded by their number of via-labels. */
#include "core/base/array.h"
#include "tools/cli/print.h"
#include "tools/plot/bitmap.h"
#include "tools/plot/colouring.h"
#include "tools/plot/layers.h"

enum { SHADES = 8 };

/* Regions of fewer pixels than this, on average, read as noise and hide the map. */
enum { LEGIBLE_PIXELS = 150 };

/* Light, so that obstacles and paths stand out. */
static const uint32_t hues[REGION_COLOURS] = {0xA9CDEB, 0xF7C59A, 0xB2DDA8, 0xF3B1BE,
                                              0xCDBBE6, 0xF6E79C, 0x9FDDD3, 0xDDD3C4};
/* Steadily darker, so that the order survives in grey and for colour-blind readers. */
static const uint32_t shades[SHADES] = {0xFCF9DC, 0xE8F3BC, 0xC6E7B2, 0x9BD7B7,
                                        0x6EC4C0, 0x4AADC6, 0x3B8FC0, 0x3F6FB5};

/* Counts the labels of the regions in sight, and marks those with 1 in `colours`. */
static EhlStatus count_labels(const Reader *reader, const Raster *raster, size_t *counts, uint8_t *colours,
                              EhlError *error) {
    for (size_t at = 0; at < raster->width * raster->height; at++) {
        uint32_t region = raster->regions[at];
        if (region == NO_REGION || colours[region])
            continue;
        EhlStatus status = ehl_explore_label_count(reader->query, region, &counts[region]);
        if (status != EHL_OK)
            return ehl_fail(error, status, "%s", ehl_query_message(reader->query));
        colours[region] = 1;
    }
    return EHL_OK;
}

/* The shades are evenly spaced in the square root of the count: a few crowded regions would otherwise leave
 * all the rest in the lightest. */
static void assign_shades(Canvas *canvas, const size_t *counts, size_t region_count, uint8_t *colours) {
    double least = INFINITY, most = 0;
    for (size_t region = 0; region < region_count; region++) {
        if (colours[region]) {
            least = ehl_min(least, (double)counts[region]);
            most = ehl_max(most, (double)counts[region]);
        }
    }
    least = ehl_min(least, most);
    double step = most > least ? (sqrt(most) - sqrt(least)) / SHADES : 1;
    for (size_t region = 0; region < region_count; region++)
        if (colours[region])
            colours[region] +=
                (uint8_t)ehl_min((sqrt((double)counts[region]) - sqrt(least)) / step, SHADES - 1);
    legend_add(&canvas->legend, SYMBOL_PATCH, shades, SHADES, "%s to %s via-labels a region",
               format_count((uint64_t)least).text, format_count((uint64_t)most).text);
}

static EhlStatus choose_colours(Canvas *canvas, Shade shade, const Raster *raster, uint8_t *colours,
                                EhlError *error) {
    size_t region_count = ehl_index_summary(canvas->reader->index)->regions;
    if (shade == SHADE_REGIONS) {
        legend_add(&canvas->legend, SYMBOL_PATCH, hues, 4, "regions");
        return colour_regions(raster, region_count, colours) ? EHL_OK : ehl_no_memory(error);
    }
    size_t *counts = ehl_array(region_count, sizeof *counts);
    EhlStatus status =
        counts ? count_labels(canvas->reader, raster, counts, colours, error) : ehl_no_memory(error);
    if (status == EHL_OK)
        assign_shades(canvas, counts, region_count, colours);
    free(counts);
    return status;
}

static EhlStatus draw_raster(Canvas *canvas, Shade shade, const Raster *raster, EhlError *error) {
    size_t size = raster->width * raster->height;
    uint8_t *colours = ehl_array(ehl_index_summary(canvas->reader->index)->regions, 1);
    Bitmap bitmap = {raster->width, raster->height, ehl_array(size, 1), hues, REGION_COLOURS};
    if (shade == SHADE_LABELS) {
        bitmap.colours = shades;
        bitmap.colour_count = SHADES;
    }
    EhlStatus status = colours && bitmap.pixels ? choose_colours(canvas, shade, raster, colours, error)
                                                : ehl_no_memory(error);
    if (status == EHL_OK) {
        for (size_t at = 0; at < size; at++)
            bitmap.pixels[at] = raster->regions[at] == NO_REGION ? 0 : colours[raster->regions[at]];
        (void)fputs("<g id=\"regions\">\n", canvas->out);
        status = bitmap_write(canvas->out, &bitmap) ? EHL_OK : ehl_no_memory(error);
        (void)fputs("</g>\n", canvas->out);
    }
    free(bitmap.pixels);
    free(colours);
    return status;
}

static EhlStatus draw_if_legible(Canvas *canvas, const Raster *raster, EhlError *error) {
    bool *in_sight = ehl_array(ehl_index_summary(canvas->reader->index)->regions, sizeof *in_sight);
    if (!in_sight)
        return ehl_no_memory(error);
    size_t pixels = 0, regions = 0;
    for (size_t at = 0; at < raster->width * raster->height; at++) {
        if (raster->regions[at] != NO_REGION) {
            pixels++;
            regions += !in_sight[raster->regions[at]];
            in_sight[raster->regions[at]] = true;
        }
    }
    free(in_sight);
    if (pixels >= regions * LEGIBLE_PIXELS)
        return draw_raster(canvas, SHADE_REGIONS, raster, error);
    legend_add(&canvas->legend, SYMBOL_NONE, NULL, 0, "regions show in a smaller --window");
    return EHL_OK;
}

EhlStatus draw_regions(Canvas *canvas, Shade shade, EhlError *error) {
    bool has_regions = ehl_index_summary(canvas->reader->index)->tier != EHL_TIER_SEARCH;
    if (shade == SHADE_NONE || (shade == SHADE_AUTO && !has_regions))
        return EHL_OK;
    if (!has_regions)
        return ehl_fail(error, EHL_INVALID, "index '%s' is of the search tier, which has no regions to shade",
                        canvas->reader->name);
    EhlCellRow *cells = NULL;
    size_t count = 0;
    EhlStatus status = ehl_explore_cells(canvas->reader->index, &cells, &count, error);
    if (status != EHL_OK)
        return status;
    Raster raster;
    bool painted = raster_paint(&canvas->view, cells, count, &raster);
    free(cells);
    if (!painted)
        return ehl_no_memory(error);
    status = shade == SHADE_AUTO ? draw_if_legible(canvas, &raster, error)
                                 : draw_raster(canvas, shade, &raster, error);
    free(raster.regions);
    return status;
}
