/* `ehl build`: input, scene, image, tables. The database is open only at the start, to look, and at the end.
 */
#include <stdlib.h>

#include "tools/cli/commands.h"
#include "tools/cli/console.h"
#include "tools/cli/print.h"
#include "tools/cli/signals.h"
#include "tools/commands/build_request.h"

static void on_note(void *console, bool warning, const char *line) {
    console_note(console, warning, "%s", line);
}

static bool on_build_progress(void *console, const char *stage, double done) {
    console_progress(console, stage, done);
    return true;
}

static void on_write_progress(void *console, double done) {
    console_progress(console, "writing", done);
}

static void report_workload(Console *console, size_t rows, size_t outside) {
    if (rows == 0)
        console_note(console, true, "the workload has no rows");
    else if (outside == 0)
        console_note(console, false, "workload rows: %zu", rows);
    else
        console_note(console, true,
                     "%zu of %zu workload rows have an end outside the map, which is left out%s", outside,
                     rows, outside == rows ? "; are they in the map's coordinates?" : "");
}

static EhlStatus make_image(const BuildRequest *request, Console *console, EhlImage **image,
                            EhlError *error) {
    EhlBuildOptions options = request->build;
    EhlTrip *trips = NULL;
    EhlScene scene = {0};
    EhlBuildReport report = {0};
    EhlStatus status = EHL_OK;
    console_progress(console, "reading", 0);
    if (request->workload)
        status = input_read_trips(request->workload, request->destination.path, &trips, &options.trip_count,
                                  error);
    if (status)
        return status;
    options.trips = trips;
    status = input_read_scene(&request->input, &scene, error);
    if (!status) {
        status = ehl_build(&scene, &options, image, &report, error);
        free(scene.walls);
    }
    if (!status && request->workload)
        report_workload(console, options.trip_count, report.trips_outside);
    free(trips);
    return status;
}

static EhlStatus save(const BuildRequest *request, const EhlImage *image, EhlError *error) {
    char *options = build_request_json(request);
    if (!options)
        return ehl_no_memory(error);
    signals_defer();
    EhlStatus status = writer_save(&request->destination, image, options, error);
    free(options);
    return status;
}

static void report_index(Console *console, const Destination *destination, const EhlSummary *summary) {
    if (summary->metric.kind == EHL_METRIC_LONLAT)
        console_note(console, false, "lon/lat: distances are metres, with a worst-case error of %s",
                     format_percent(summary->metric.error).text);
    console_note(console, false, "built index '%s' in %s: %s corners, %s regions, %s of memory, %.1f s",
                 destination->name, destination->path, format_count(summary->corners).text,
                 format_count(summary->regions).text, format_bytes(summary->memory_bytes).text,
                 console_seconds(console));
}

int command_build(int argc, char **argv) {
    BuildRequest request;
    int exit_status = 0;
    if (!build_request_parse(argc, argv, &request, &exit_status))
        return exit_status;
    Console console = console_start(request.quiet);
    request.input.note = on_note;
    request.build.progress = on_build_progress;
    request.destination.progress = on_write_progress;
    request.destination.stop = signals_pending;
    request.input.note_context = request.build.progress_context = request.destination.progress_context =
        &console;

    EhlError error;
    EhlImage *image = NULL;
    EhlStatus status = writer_probe(&request.destination, &error);
    if (!status)
        status = make_image(&request, &console, &image, &error);
    if (!status) {
        status = save(&request, image, &error);
        if (!status)
            report_index(&console, &request.destination, ehl_image_summary(image));
        ehl_image_free(image);
    }
    console_clear(&console);
    exit_status = exit_status_of(status, &error);
    /* A signal that came too late to stop the commit does not make the build a failure. */
    if (status)
        signals_deliver();
    return exit_status;
}
