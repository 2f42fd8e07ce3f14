#include "tools/database/reader.h"

#include <stdlib.h>

#include "tools/database/database.h"

typedef struct ReaderState {
    Database database;
    EhlCatalog catalog;
    EhlStore *store;
} ReaderState;

static EhlStatus open_entry(Reader *reader, const EhlEntry *entry, EhlError *error) {
    ReaderState *state = reader->state;
    reader->name = entry->name;
    EhlStatus status = ehl_store_open(state->database.db, "main", entry, &state->store, error);
    if (status)
        return status;
    reader->source = ehl_store_source(state->store);
    status = ehl_index_open(&reader->source, &reader->index, error);
    return status ? status : ehl_query_new(reader->index, &reader->source, &reader->query, error);
}

EhlStatus reader_open(const char *path, const char *name, Reader *reader, EhlError *error) {
    ReaderState *state = calloc(1, sizeof *state);
    *reader = (Reader){.state = state};
    if (!state)
        return ehl_no_memory(error);
    Database *database = &state->database;
    *database = (Database){.path = path, .patience = DATABASE_WAIT_SECONDS};
    const EhlEntry *entry = NULL;
    EhlStatus status = database_open_catalog(database, &state->catalog, error);
    if (!status)
        status =
            database_blame(database, NULL, ehl_catalog_find(&state->catalog, name, &entry, error), error);
    if (!status)
        status = database_blame(database, entry->name, open_entry(reader, entry, error), error);
    if (!status)
        status = database_read_options(database, entry, &reader->options, error);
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
        ehl_catalog_free(&reader->state->catalog);
        database_close(&reader->state->database);
        free(reader->state);
    }
    free(reader->options);
    *reader = (Reader){0};
}
