#include "tools/commands/build_request.h"

#include "tools/cli/options.h"
#include "tools/database/database.h"

/* SQL reads `main.town` as the index `town` of the database `main`. Every connection has these two. */
static const char *read_new_name(const char *text, void *target) {
    if (ehl_span_starts_with(ehl_span_of(text), "main.") || ehl_span_starts_with(ehl_span_of(text), "temp."))
        return "a name that does not start with 'main.' or 'temp.', which SQL takes for a database";
    return read_text(text, target);
}

bool build_request_parse(int argc, char **argv, BuildRequest *request, int *exit_status) {
    *request = (BuildRequest){
        .settings = settings_defaults(),
        .destination = {.name = EHL_DEFAULT_INDEX, .wait_seconds = DATABASE_WAIT_SECONDS},
    };
    Destination *destination = &request->destination;
    request->files = file_sources(&destination->path);
    request->settings.input.sources = &request->files;
    const Operand operands[] = {
        {"INPUT", read_another, &request->settings.input.inputs}, {"DB", read_text, &destination->path}, {0}};
    Option options[SETTINGS_MAX_OPTIONS + 3] = {{"name", "NAME",
                                                 "the index's name (default); building again replaces it",
                                                 read_new_name, &destination->name}};
    size_t count = 1 + settings_options(&request->settings, options + 1);
    options[count] = (Option){"wait", "SECONDS",
                              "how long to wait for a locked DB (" VALUE_TEXT(DATABASE_WAIT_SECONDS) ")",
                              read_non_negative, &destination->wait_seconds};
    const Usage usage = {
        "build",
        "Indexes the obstacles of INPUT into the SQLite database DB, which is created if\n"
        "missing and may be an INPUT. Several inputs are one map, and each is FILE[:LAYER]:\n"
        "a GeoPackage or other SQLite database, GeoJSON, WKT or CSV, a Moving AI .map, a\n"
        "ROS map's .yaml, or what GDAL reads (Shapefile, zip, KML, DXF, OpenStreetMap, a\n"
        "raster). Lengths are in the data's units, and in metres for lon/lat data.",
        operands, options};
    return options_parse(&usage, argc, argv, exit_status);
}
