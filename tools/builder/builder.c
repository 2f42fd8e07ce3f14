#include "tools/builder/builder.h"

#include "tools/builder/report.h"
#include "tools/builder/settings_json.h"
#include "tools/builder/sources.h"

static bool on_progress(void *input, const char *stage, double done) {
    return report_progress(input, stage, done, NULL) == EHL_OK;
}

static void on_note(void *input, bool is_warning, const char *text) {
    (is_warning ? report_warning : report_note)(input, "%s", text);
}

static void report_workload(const InputOptions *input, size_t rows, size_t outside) {
    if (outside == 0)
        report_note(input, "workload rows: %zu", rows);
    else
        report_warning(input, "%zu of %zu workload rows have an end outside the map, which is left out%s",
                       outside, rows, outside == rows ? "; are they in the map's coordinates?" : "");
}

static EhlStatus make_image(const BuildSettings *settings, EhlImage **image, EhlError *error) {
    const InputOptions *input = &settings->input;
    EhlBuildOptions options = settings->build;
    const char *regions_option = settings_regions_option(settings);
    if (regions_option && options.tier == EHL_TIER_SEARCH)
        return ehl_fail(error, EHL_INVALID, "%s shapes regions, and --tier search has none", regions_option);
    options.tier = regions_option ? EHL_TIER_REGIONS : options.tier;
    options.progress = on_progress;
    options.note = on_note;
    options.progress_context = (void *)input;
    EhlTrip *trips = NULL;
    EhlScene scene = {0};
    EhlBuildReport report = {0};
    EhlStatus status = report_progress(input, "reading", 0, error);
    if (!status && settings->workload)
        status = input->sources->read_trips(input->sources->context, settings->workload, &trips,
                                            &options.trip_count, error);
    options.trips = trips;
    if (!status)
        status = input_read_scene(input, &scene, error);
    if (!status) {
        status = ehl_build(&scene, &options, image, &report, error);
        free(scene.walls);
    }
    if (!status && settings->workload)
        report_workload(input, options.trip_count, report.trips_outside);
    free(trips);
    return status;
}

EhlStatus builder_run(const BuildSettings *settings, BuilderStore *store, void *context, EhlError *error) {
    EhlImage *image = NULL;
    char *options = settings_to_json(settings);
    EhlStatus status = options ? make_image(settings, &image, error) : ehl_no_memory(error);
    if (!status) {
        status = store(context, image, options, error);
        ehl_image_free(image);
    }
    free(options);
    return status;
}
