#include "tools/builder/summary.h"

#include "tools/builder/report.h"

static void tell(const Layer *layer, const char *verb, size_t count, const char *one, const char *many) {
    if (count && !layer->is_grid)
        report_note(layer->options, "%s: %s %zu %s", layer->path, verb, count, count == 1 ? one : many);
}

static bool uses_lines(const Layer *layer) {
    return layer->role == ROLE_INPUT ? layer->options->rooms || layer->options->clearance > 0
                                     : layer->role != ROLE_BOUNDARY;
}

void summary_of_reading(const Layer *layer, size_t copies) {
    const Tally *tally = &layer->tally;
    if (layer->where)
        tell(layer, "--where chose", tally->features, "feature", "features");
    tell(layer, "skipped", tally->missing, "NULL geometry", "NULL geometries");
    tell(layer, "skipped", tally->empty, "empty geometry", "empty geometries");
    tell(layer, "skipped", copies, "repeated geometry", "repeated geometries");
    tell(layer, "skipped", tally->repeats, "repeated vertex", "repeated vertices");
    tell(layer, "closed", tally->unclosed, "unclosed ring", "unclosed rings");
    size_t lines = shapes_count(&layer->shapes, PART_LINE), points = shapes_count(&layer->shapes, PART_POINT);
    if (layer->role == ROLE_WALLS && layer->options->clearance == 0)
        tell(layer, "skipped", points, "point; --clearance makes it an obstacle",
             "points; --clearance makes them obstacles");
    else if (lines + points && !uses_lines(layer))
        report_note(layer->options, "%s: skipped %zu line%s and %zu point%s; %s", layer->path, lines,
                    report_plural(lines), points, report_plural(points),
                    layer->role == ROLE_BOUNDARY ? "a boundary is made of polygons"
                                                 : "--clearance makes them obstacles");
}

void summary_of_repairs(const Layer *layer, const Repairs *repairs) {
    tell(layer, "repaired", repairs->invalid,
         "invalid polygon (self-crossing or self-touching, or with a stray hole)",
         "invalid polygons (self-crossing or self-touching, or with a stray hole)");
    if (!uses_lines(layer))
        tell(layer, "skipped", repairs->collapsed, "polygon with no area", "polygons with no area");
    else
        tell(layer, "took", repairs->collapsed, "polygon with no area as a line",
             "polygons with no area as lines");
    bool keeps_outlines = layer->role == ROLE_INPUT && layer->options->rooms;
    if (repairs->pieces < repairs->polygons && !layer->is_grid && !keeps_outlines)
        report_note(layer->options, "%s: united %zu polygons into %zu, where they overlap or share walls",
                    layer->path, repairs->polygons, repairs->pieces);
}
