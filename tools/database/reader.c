#include "tools/database/reader.h"

#include <stdlib.h>

#include "tools/database/index_list.h"

typedef struct ReaderState {
    IndexList list;
    EhlStore *store;
} ReaderState;

static EhlStatus open_entry(Reader *reader, const EhlEntry *entry, EhlError *error) {
    ReaderState *state = reader->state;
    reader->name = entry->name;
    EhlStatus status = ehl_store_open(state->list.database.db, "main", entry, &state->store, error);
    if (status)
        return status;
    reader->source = ehl_store_source(state->store);
    status = ehl_index_open(&reader->source, &reader->index, error);
    if (!status)
        status = ehl_store_options(state->store, &reader->options, error);
    return status ? status : ehl_query_new(reader->index, &reader->source, &reader->query, error);
}

EhlStatus reader_open(const char *path, const char *name, Reader *reader, EhlError *error) {
    ReaderState *state = calloc(1, sizeof *state);
    *reader = (Reader){.state = state};
    if (!state)
        return ehl_no_memory(error);
    Database *database = &state->list.database;
    const EhlEntry *entry = NULL;
    EhlStatus status = index_list_open(path, NULL, &state->list, error);
    if (!status)
        status = database_add_context(database, NULL,
                                      ehl_catalog_find(&state->list.catalog, name, &entry, error), error);
    if (!status)
        status = database_add_context(database, entry->name, open_entry(reader, entry, error), error);
    if (status)
        reader_close(reader);
    return status;
}

void reader_close(Reader *reader) {
    if (reader->query)
        ehl_query_free(reader->query);
    if (reader->index)
        ehl_index_close(reader->index);
    if (reader->state) {
        ehl_store_close(reader->state->store);
        index_list_close(&reader->state->list);
        free(reader->state);
    }
    free(reader->options);
    *reader = (Reader){0};
}
