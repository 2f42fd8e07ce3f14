/* `ehl info` */
#include <stdlib.h>

#include "ext/store/description.h"
#include "tools/cli/commands.h"
#include "tools/cli/options.h"
#include "tools/cli/print.h"
#include "tools/database/index_list.h"

static void print_regions(const EhlSummary *summary) {
    printf("  hub labels   %s\n", format_count(summary->hub_labels).text);
    printf("  cells        %s, the smallest of side %g\n", format_count(summary->cells).text,
           summary->cell_size);
    printf("  regions      %s, merged by %s%s\n", format_count(summary->regions).text,
           ehl_merge_rule_name(summary->merge), summary->has_workload ? " for a workload" : "");
    printf("  via-labels   %s\n", format_count(summary->via_labels).text);
}

static void print_text(const EhlEntry *entry, const EhlDescription *description) {
    const EhlSummary *summary = &description->summary;
    bool has_regions = summary->tier == EHL_TIER_REGIONS;
    printf("index '%s'\n", entry->name);
    printf("  format       %" PRId64 ", build " EHL_BUILD_ID_FORMAT "\n", entry->format_version,
           summary->build_id);
    printf("  tier         %s\n", ehl_tier_name(summary->tier));
    printf("  coordinates  %s, SRID %" PRId32 ", %s\n", ehl_coordinates_name(summary), summary->srid,
           summary->bounded ? "inside a boundary" : "no boundary");
    if (ehl_metric_is_lonlat(&summary->metric))
        printf("  distances    metres, routed on %s, with a worst-case error of %s\n",
               ehl_metric_surface(&summary->metric) == EHL_SPHERE ? "the sphere" : "a local plane",
               format_percent(summary->metric.error).text);
    else if (summary->ground_scale > 0)
        printf("  scale        a ground metre is %.4f map metres at the centre\n", summary->ground_scale);
    printf("  free areas   %s\n", format_count(summary->areas).text);
    printf("  memory       %s of a budget of %s", format_bytes(summary->memory_bytes).text,
           format_bytes(summary->budget_bytes).text);
    if (has_regions)
        printf(" (unmerged: %s)", format_bytes(summary->unmerged_bytes).text);
    printf("\n  corners      %s of %s vertices\n", format_count(summary->corners).text,
           format_count(summary->vertices).text);
    if (has_regions)
        print_regions(summary);
    else
        printf("  landmarks    %s\n", format_count(summary->landmarks).text);
    printf("  options      %s\n", description->options ? description->options : "unreadable");
}

/* `error` holds the message of `status`, if that is a failure. */
static EhlStatus print_json(const EhlEntry *entry, const EhlDescription *description, EhlStatus status,
                            EhlError *error) {
    static const char separator[] = ",\n    ";
    EhlText json = {0};
    ehl_description_write(entry, status ? NULL : description, separator, &json);
    if (status) {
        ehl_text_print(&json, "%s\"error\": ", separator);
        ehl_json_add_string(&json, error->message);
    }
    printf("\n  {\n    %s\n  }", json.is_cut_short ? "" : json.items);
    free(json.items);
    return json.is_cut_short ? ehl_no_memory(error) : status;
}

static int print_index(Database *database, const EhlEntry *entry, bool as_json) {
    EhlError error;
    EhlDescription description;
    EhlStatus status = ehl_description_read(database->db, "main", entry, &description, &error);
    status = database_add_context(database, entry->name, status, &error);
    if (as_json)
        status = print_json(entry, &description, status, &error);
    else if (!status)
        print_text(entry, &description);
    free(description.options);
    return exit_status_of(status, &error);
}

static int print_indexes(IndexList *list, bool as_json) {
    int exit_status = EXIT_SUCCESS;
    if (as_json)
        printf("[");
    else if (list->count == 0)
        printf("%s holds no index; 'ehl build' makes one\n", list->database.path);
    for (size_t i = 0; i < list->count; i++) {
        if (i)
            printf(as_json ? "," : "\n");
        exit_status |= print_index(&list->database, &list->entries[i], as_json);
    }
    if (as_json)
        printf("%s]\n", list->count ? "\n" : "");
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
    IndexList list;
    EhlError error;
    exit_status = exit_status_of(index_list_open(path, name, &list, &error), &error);
    if (!exit_status)
        exit_status = print_indexes(&list, as_json);
    index_list_close(&list);
    return exit_status;
}
