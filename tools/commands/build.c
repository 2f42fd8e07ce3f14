/* `ehl build`: the builder, with a console to talk to and a database file to store in. The database is open
 * only at the start, to look, and at the end. */
#include "tools/builder/builder.h"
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

static EhlStatus store(void *context, const EhlImage *image, const char *options, EhlError *error) {
    const Destination *destination = context;
    Console *console = destination->progress_context;
    const EhlSummary *summary = ehl_image_summary(image);
    signals_defer();
    EhlStatus status = writer_save(destination, image, options, error);
    if (status)
        return status;
    if (ehl_metric_is_lonlat(&summary->metric))
        console_note(console, false, "lon/lat: distances are metres, with a worst-case error of %s",
                     format_percent(summary->metric.error).text);
    bool has_regions = summary->tier == EHL_TIER_REGIONS;
    console_note(console, false, "built index '%s' in %s: %s corners, %s %s, %s of memory, %.1f s",
                 destination->name, destination->path, format_count(summary->corners).text,
                 format_count(has_regions ? summary->regions : summary->landmarks).text,
                 has_regions ? "regions" : "landmarks", format_bytes(summary->memory_bytes).text,
                 console_seconds(console));
    return EHL_OK;
}

static int run(BuildRequest *request) {
    InputOptions *input = &request->settings.input;
    Console console = console_start(input->quiet);
    input->note = on_note;
    input->progress = on_build_progress;
    request->destination.progress = on_write_progress;
    request->destination.stop = signals_pending;
    input->context = request->destination.progress_context = &console;

    EhlError error;
    EhlStatus status = writer_probe(&request->destination, &error);
    if (!status)
        status = builder_run(&request->settings, store, &request->destination, &error);
    console_clear(&console);
    int exit_status = exit_status_of(status, &error);
    /* A signal that came too late to stop the commit does not make the build a failure. */
    if (status)
        signals_deliver();
    return exit_status;
}

int command_build(int argc, char **argv) {
    BuildRequest request;
    int exit_status = 0;
    if (build_request_parse(argc, argv, &request, &exit_status))
        exit_status = run(&request);
    settings_free(&request.settings);
    return exit_status;
}
