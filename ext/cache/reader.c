#include "ext/cache/reader.h"

#include <stdlib.h>
#include <string.h>

#include "core/codec/json.h"

/* A few long statements pay for one lock each, and should not pay for regions that they do not use. */
enum { STATEMENTS_BEFORE_READING_AHEAD = 32, REGIONS_READ_AHEAD = 64 };

/* An obstacle that is an end of a path is reached where its clearance begins, and the blobs do not say how
 * wide that is. */
static EhlStatus read_clearance(EhlReader *reader, EhlError *error) {
    char *options;
    EhlStatus status = ehl_store_options(reader->store, &options, error);
    const char *clearance = ehl_json_member(options, "clearance");
    if (ehl_json_is_number(clearance) && ehl_json_number(clearance) > 0)
        ehl_query_set_clearance(reader->query, ehl_json_number(clearance));
    free(options);
    return status;
}

static EhlStatus fill(EhlReader *reader, const EhlWatch *watch, EhlError *error) {
    const EhlEntry *entry = &reader->entry;
    if (!entry->name)
        return ehl_no_memory(error);
    EhlStatus status = ehl_store_open(watch->db, watch->schema, entry, &reader->store, error);
    if (status != EHL_OK)
        return status;
    EhlSource source = ehl_store_source(reader->store);
    status = ehl_cache_acquire(watch->file, entry->name, entry->build_id, &source, &reader->index, error);
    ehl_store_drop_statements(reader->store);
    if (status != EHL_OK)
        return status;
    reader->srid = ehl_index_summary(reader->index)->srid;
    EhlQuery *query;
    status = ehl_query_new(reader->index, &source, &query, error);
    if (status != EHL_OK)
        return status;
    reader->query = query;
    return read_clearance(reader, error);
}

EhlStatus ehl_reader_open(const EhlWatch *watch, const EhlEntry *entry, EhlReader **reader, EhlError *error) {
    EhlReader *opened = malloc(sizeof *opened);
    if (!opened)
        return ehl_no_memory(error);
    *opened = (EhlReader){.entry = *entry, .file = watch->file};
    opened->entry.name = strdup(entry->name);
    EhlStatus status = fill(opened, watch, error);
    if (status == EHL_OK)
        *reader = opened;
    else
        ehl_reader_close(opened);
    return status;
}

EhlStatus ehl_reader_avoiding(const EhlReader *base, const EhlShapes *added, EhlReader *view) {
    EhlQuery *query;
    EhlStatus status = ehl_query_new_avoiding(base->query, added, &query);
    if (status == EHL_OK) {
        *view = *base;
        view->query = query;
    }
    return status;
}

void ehl_reader_close(EhlReader *reader) {
    if (reader->query)
        ehl_query_free(reader->query);
    ehl_cache_release(reader->index);
    ehl_store_close(reader->store);
    free(reader->entry.name);
    free(reader);
}

bool ehl_reader_is_of(const EhlReader *reader, const EhlWatch *watch, const EhlEntry *entry) {
    return reader->entry.build_id == entry->build_id && reader->entry.id == entry->id &&
           reader->entry.format_version == entry->format_version &&
           ehl_same_file(reader->file, watch->file) && strcmp(reader->entry.name, entry->name) == 0;
}

EhlStatus ehl_reader_read_ahead(EhlReader *reader, EhlError *error) {
    if (++reader->locked_statements <= STATEMENTS_BEFORE_READING_AHEAD)
        return EHL_OK;
    EhlSource source = ehl_store_source(reader->store);
    EhlStatus status = ehl_index_load(reader->index, &source, REGIONS_READ_AHEAD, error);
    ehl_store_release(reader->store);
    if (status != EHL_DAMAGED)
        return status;
    /* A damaged region fails only the queries that need it. */
    reader->locked_statements = 0;
    return EHL_OK;
}
