#include "tools/database/reader.h"

#include <stdlib.h>

#include "tools/database/index_list.h"

EhlStatus reader_outcome(const Reader *reader, int code, EhlError *error) {
    if (code == SQLITE_OK)
        return EHL_OK;
    if (code == SQLITE_NOMEM)
        return ehl_no_memory(error);
    return ehl_fail(error, EHL_INVALID, "%s: %s", reader->list->database.path, ehl_message(reader->handle));
}

static EhlStatus open_handle(Reader *reader, const char *name, EhlError *error) {
    /* With its schema, a name that holds a dot cannot be misread. */
    char *full_name = name ? sqlite3_mprintf("main.%s", name) : NULL;
    int code =
        name && !full_name ? SQLITE_NOMEM : ehl_open(reader->list->database.db, full_name, &reader->handle);
    sqlite3_free(full_name);
    if (code != SQLITE_OK)
        return reader_outcome(reader, code, error);
    const EhlReader *inner = ehl_handle_reader(reader->handle);
    reader->name = inner->entry.name;
    reader->source = ehl_store_source(inner->store);
    reader->index = inner->index;
    reader->query = inner->query;
    return ehl_store_options(inner->store, &reader->options, error);
}

EhlStatus reader_open(const char *path, const char *name, Reader *reader, EhlError *error) {
    *reader = (Reader){.list = malloc(sizeof *reader->list)};
    if (!reader->list)
        return ehl_no_memory(error);
    EhlStatus status = index_list_open(path, name, reader->list, error);
    if (!status)
        status = open_handle(reader, name, error);
    if (status)
        reader_close(reader);
    return status;
}

void reader_close(Reader *reader) {
    ehl_close(reader->handle);
    if (reader->list)
        index_list_close(reader->list);
    free(reader->list);
    free(reader->options);
    *reader = (Reader){0};
}
