/* `ehl info` */
#include <stdlib.h>

#include "tools/builder/settings.h"
#include "tools/cli/commands.h"
#include "tools/cli/options.h"
#include "tools/cli/print.h"
#include "tools/database/index_list.h"

static bool is_lonlat(const EhlSummary *summary) {
    return summary->metric.kind == EHL_METRIC_LONLAT;
}

static void print_text(const EhlEntry *entry, const EhlSummary *summary, const char *options) {
    printf("index '%s'\n", entry->name);
    printf("  format       %" PRId64 ", build " EHL_BUILD_ID_FORMAT "\n", entry->format_version,
           summary->build_id);
    printf("  coordinates  %s, SRID %" PRId32 ", %s\n", is_lonlat(summary) ? "lon/lat" : "planar",
           summary->srid, summary->bounded ? "inside a boundary" : "no boundary");
    if (is_lonlat(summary))
        printf("  distances    metres, with a worst-case error of %s\n",
               format_percent(summary->metric.error).text);
    printf("  memory       %s of a budget of %s (unmerged: %s)\n", format_bytes(summary->memory_bytes).text,
           format_bytes(summary->budget_bytes).text, format_bytes(summary->unmerged_bytes).text);
    printf("  corners      %s of %s vertices\n", format_count(summary->corners).text,
           format_count(summary->vertices).text);
    printf("  hub labels   %s\n", format_count(summary->hub_labels).text);
    printf("  cells        %s, the smallest of side %g\n", format_count(summary->cells).text,
           summary->cell_size);
    printf("  regions      %s, merged by %s%s\n", format_count(summary->regions).text,
           merge_rule_name(summary->merge), summary->has_workload ? " for a workload" : "");
    printf("  via-labels   %s\n", format_count(summary->via_labels).text);
    printf("  options      %s\n", options);
}

static void put_count(const char *key, uint64_t count) {
    printf(",\n    \"%s\": %" PRIu64, key, count);
}

static void put_json(const char *key, const char *json) {
    printf(",\n    \"%s\": %s", key, json);
}

static void put_number(const char *key, double number) {
    put_json(key, isfinite(number) ? format_number(number).text : "null");
}

static void put_text(const char *key, const char *text) {
    put_json(key, "");
    print_json_string(stdout, text);
}

static void print_json(const EhlSummary *summary, const char *options) {
    printf(",\n    \"build_id\": \"" EHL_BUILD_ID_FORMAT "\"", summary->build_id);
    put_number("srid", summary->srid);
    put_text("coordinates", is_lonlat(summary) ? "lon/lat" : "planar");
    put_number("worst_case_error", summary->metric.error);
    put_json("bounded", summary->bounded ? "true" : "false");
    put_count("budget_bytes", summary->budget_bytes);
    put_count("memory_bytes", summary->memory_bytes);
    put_count("unmerged_bytes", summary->unmerged_bytes);
    put_count("vertices", summary->vertices);
    put_count("corners", summary->corners);
    put_count("hub_labels", summary->hub_labels);
    put_count("cells", summary->cells);
    put_number("cell_size", summary->cell_size);
    put_count("regions", summary->regions);
    put_count("via_labels", summary->via_labels);
    put_text("merge", merge_rule_name(summary->merge));
    put_json("workload", summary->has_workload ? "true" : "false");
    put_json("options", options);
}

static EhlStatus print_stored(Database *database, const EhlEntry *entry, const EhlSummary *summary,
                              bool as_json, EhlError *error) {
    char *options = NULL;
    EhlStatus status = database_read_options(database, entry, &options, error);
    if (status)
        return status;
    if (as_json)
        print_json(summary, options ? options : "null");
    else
        print_text(entry, summary, options ? options : "unreadable");
    free(options);
    return EHL_OK;
}

static int print_index(Database *database, const EhlEntry *entry, bool as_json) {
    if (as_json) {
        printf("\n  {\n    \"name\": ");
        print_json_string(stdout, entry->name);
        put_count("format_version", (uint64_t)entry->format_version);
    }
    EhlError error;
    EhlStore *store = NULL;
    EhlStatus status = ehl_store_open(database->db, "main", entry, &store, &error);
    status = database_blame(database, entry->name, status, &error);
    if (!status)
        status = print_stored(database, entry, ehl_store_summary(store), as_json, &error);
    ehl_store_close(store);
    if (as_json && status)
        put_text("error", error.message);
    if (as_json)
        printf("\n  }");
    return exit_status_of(status, &error);
}

static int print_indexes(Survey *survey, bool as_json) {
    int exit_status = EXIT_SUCCESS;
    if (as_json)
        printf("[");
    else if (survey->count == 0)
        printf("%s holds no index; 'ehl build' makes one\n", survey->database.path);
    for (size_t i = 0; i < survey->count; i++) {
        if (i)
            printf(as_json ? "," : "\n");
        exit_status |= print_index(&survey->database, &survey->entries[i], as_json);
    }
    if (as_json)
        printf("%s]\n", survey->count ? "\n" : "");
    return exit_status;
}

int command_info(int argc, char **argv) {
    const char *path = NULL, *name = NULL;
    bool as_json = false;
    const Operand operands[] = {{"DB", read_text, &path}, {0}};
    const Option options[] = {
        {"name", "NAME", "describe only this index", read_text, &name},
        {"json", NULL, "print an array with one object for each index", NULL, &as_json},
        {0},
    };
    const Usage usage = {"info", "Describes the indexes in DB.", operands, options};
    int exit_status = 0;
    if (!options_parse(&usage, argc, argv, &exit_status))
        return exit_status;
    Survey survey;
    EhlError error;
    exit_status = exit_status_of(survey_open(path, name, &survey, &error), &error);
    if (!exit_status)
        exit_status = print_indexes(&survey, as_json);
    survey_close(&survey);
    return exit_status;
}
