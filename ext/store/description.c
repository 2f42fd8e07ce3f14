#include "ext/store/description.h"

#include <stdlib.h>

EhlStatus ehl_description_read(sqlite3 *db, const char *schema, const EhlEntry *entry,
                               EhlDescription *description, EhlError *error) {
    description->options = NULL;
    EhlStore *store;
    EhlStatus status = ehl_store_open(db, schema, entry, &store, error);
    if (status != EHL_OK)
        return status;
    EhlSource source = ehl_store_source(store);
    description->summary = *ehl_store_summary(store);
    status = ehl_summary_complete(&source, &description->summary, error);
    if (status == EHL_OK)
        status = ehl_store_options(store, &description->options, error);
    ehl_store_close(store);
    return status;
}

const char *ehl_coordinates_name(const EhlSummary *summary) {
    return ehl_metric_is_lonlat(&summary->metric) ? "lon/lat" : "planar";
}

typedef struct {
    EhlText *json;
    const char *separator;
} Members;

static void put_json(Members members, const char *key, const char *json) {
    ehl_text_print(members.json, "%s\"%s\": %s", members.separator, key, json);
}

static void put_count(Members members, const char *key, uint64_t count) {
    put_json(members, key, "");
    ehl_text_print(members.json, "%" PRIu64, count);
}

static void put_number(Members members, const char *key, double number) {
    put_json(members, key, "");
    ehl_json_add_number(members.json, number);
}

static void put_text(Members members, const char *key, const char *text) {
    put_json(members, key, "");
    ehl_json_add_string(members.json, text);
}

static void put_summary(Members members, const EhlSummary *summary) {
    put_json(members, "build_id", "");
    ehl_text_print(members.json, "\"" EHL_BUILD_ID_FORMAT "\"", summary->build_id);
    put_text(members, "tier", ehl_tier_name(summary->tier));
    put_number(members, "srid", summary->srid);
    put_text(members, "coordinates", ehl_coordinates_name(summary));
    put_text(members, "surface", ehl_metric_surface(&summary->metric) == EHL_SPHERE ? "sphere" : "plane");
    put_number(members, "worst_case_error", summary->metric.error);
    put_number(members, "ground_scale", summary->ground_scale > 0 ? summary->ground_scale : NAN);
    put_json(members, "bounded", summary->bounded ? "true" : "false");
    put_count(members, "areas", summary->areas);
    put_count(members, "budget_bytes", summary->budget_bytes);
    put_count(members, "memory_bytes", summary->memory_bytes);
    put_count(members, "unmerged_bytes", summary->unmerged_bytes);
    put_count(members, "vertices", summary->vertices);
    put_count(members, "corners", summary->corners);
    put_count(members, "landmarks", summary->landmarks);
    put_count(members, "hub_labels", summary->hub_labels);
    put_count(members, "cells", summary->cells);
    put_number(members, "cell_size", summary->cells ? summary->cell_size : 0);
    put_count(members, "regions", summary->regions);
    put_count(members, "via_labels", summary->via_labels);
    put_text(members, "merge", ehl_merge_rule_name(summary->merge));
    put_json(members, "workload", summary->has_workload ? "true" : "false");
}

void ehl_description_write(const EhlEntry *entry, const EhlDescription *description, const char *separator,
                           EhlText *json) {
    Members members = {json, separator};
    put_text((Members){json, ""}, "name", entry->name);
    put_count(members, "format_version", (uint64_t)entry->format_version);
    if (!description)
        return;
    put_summary(members, &description->summary);
    put_json(members, "options", description->options ? description->options : "null");
}

EhlStatus ehl_describe_by_name(sqlite3 *db, const char *schema, const char *name, EhlText *json,
                               EhlError *error) {
    EhlCatalog catalog;
    const EhlEntry *entry = NULL;
    EhlDescription description = {0};
    EhlStatus status = ehl_catalog_read(db, schema, &catalog, error);
    if (status == EHL_OK)
        status = ehl_catalog_find(&catalog, name, &entry, error);
    if (status == EHL_OK)
        status = ehl_description_read(db, schema, entry, &description, error);
    if (status == EHL_OK)
        ehl_description_write(entry, &description, ", ", json);
    else if (entry)
        ehl_add_index_context(entry->name, status, error);
    free(description.options);
    ehl_catalog_free(&catalog);
    return status;
}
