#include "tools/plot/picture.h"

#include <stdlib.h>

#include "tools/cli/output.h"
#include "tools/cli/print.h"

/* In pixels. A narrow map still leaves room for the words. */
enum { MARGIN = 14, HEADING = 56, NARROWEST = 510, ABOVE_LEGEND = 8 };

/* The caller frees *map, also on failure. */
static EhlStatus draw_map(const Picture *picture, Canvas *canvas, char **map, EhlError *error) {
    size_t size = 0;
    canvas->out = open_memstream(map, &size);
    if (!canvas->out)
        return ehl_no_memory(error);
    EhlStatus status = draw_regions(canvas, picture->shade, error);
    draw_reaches(canvas, picture->marks);
    if (status == EHL_OK)
        status = draw_obstacles(canvas, error);
    draw_closures(canvas, picture->marks);
    if (status == EHL_OK && !picture->hide_workload)
        status = draw_workload(canvas, error);
    draw_paths(canvas, picture->marks);
    bool failed = ferror(canvas->out);
    failed |= fclose(canvas->out) != 0 || !*map;
    return failed && status == EHL_OK ? ehl_no_memory(error) : status;
}

static void write_heading(FILE *out, const char *title, const EhlSummary *summary) {
    (void)fputs("<title>", out);
    write_xml_text(out, title);
    (void)fputs("</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n", out);
    (void)fprintf(out, "<text x=\"%d\" y=\"26\" font-size=\"16\" font-weight=\"bold\">", MARGIN);
    write_xml_text(out, title);
    (void)fprintf(out, "</text>\n<text x=\"%d\" y=\"45\">corners: %s, ", MARGIN,
                  format_count(summary->corners).text);
    if (summary->tier == EHL_TIER_SEARCH)
        (void)fprintf(out, "landmarks: %u", summary->landmarks);
    else
        (void)fprintf(out, "regions: %s, via-labels: %s", format_count(summary->regions).text,
                      format_count(summary->via_labels).text);
    (void)fprintf(out, ", memory: %s</text>\n", format_bytes(summary->memory_bytes).text);
}

static void write_document(FILE *out, const char *title, const Canvas *canvas, const char *map) {
    const EhlSummary *summary = ehl_index_summary(canvas->reader->index);
    const View *view = &canvas->view;
    int inner = view->width > NARROWEST ? view->width : NARROWEST, width = inner + 2 * MARGIN;
    int legend_top = HEADING + view->height + ABOVE_LEGEND;
    int height = legend_top + legend_write(NULL, &canvas->legend, view, inner) + ABOVE_LEGEND;

    (void)fprintf(out,
                  "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" "
                  "width=\"%d\" height=\"%d\" viewBox=\"0 0 %d %d\" font-family=\"sans-serif\" "
                  "font-size=\"12\" fill=\"#222\">\n",
                  width, height, width, height);
    write_heading(out, title, summary);
    /* An inner svg element clips what lies outside it. */
    (void)fprintf(out, "<svg id=\"map\" x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\">\n%s", MARGIN, HEADING,
                  view->width, view->height, map);
    (void)fprintf(out, "<rect width=\"%d\" height=\"%d\" fill=\"none\" stroke=\"#888\"/>\n</svg>\n",
                  view->width, view->height);
    (void)fprintf(out, "<g id=\"legend\" transform=\"translate(%d %d)\">\n", MARGIN, legend_top);
    legend_write(out, &canvas->legend, view, inner);
    (void)fputs("</g>\n</svg>\n", out);
}

EhlStatus picture_save(const Picture *picture, const Reader *reader, const char *path, EhlError *error) {
    Canvas canvas = {.reader = reader, .view = picture->view};
    char *map = NULL;
    FILE *out = NULL;
    EhlStatus status = draw_map(picture, &canvas, &map, error);
    if (status == EHL_OK)
        status = output_open(path, &out, error);
    if (status == EHL_OK) {
        write_document(out, picture->title, &canvas, map);
        status = output_close(path, out, error);
    }
    free(map);
    return status;
}
