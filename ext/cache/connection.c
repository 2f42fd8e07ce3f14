#include "ext/cache/connection.h"

#include <stdlib.h>
#include <string.h>

struct EhlDatabase {
    EhlDatabase *next;
    EhlWatch watch;
    EhlReader *readers; /* of the builds in the catalog, and of older ones that are still pinned */
    bool has_old_readers;
};

static void note_code(EhlConnection *connection, int code) {
    int kind = code & 0xFF;
    if (kind == SQLITE_BUSY || kind == SQLITE_LOCKED || kind == SQLITE_READONLY || kind == SQLITE_FULL)
        connection->error_code = code;
}

EhlStatus ehl_connection_failure(EhlConnection *connection, int code, EhlStatus fault, EhlError *error) {
    note_code(connection, code);
    return ehl_statement_failure(connection->db, code, fault, error);
}

EhlStatus ehl_connection_outcome(EhlConnection *connection, const EhlScript *script) {
    note_code(connection, script->code);
    return script->status;
}

/* sqlite3_is_interrupted came only with 3.41. Running any statement tells the same, in every version. */
bool ehl_connection_is_interrupted(EhlConnection *connection) {
    sqlite3_stmt **probe = &connection->interrupt_probe;
    int code = *probe ? SQLITE_OK : ehl_statement_prepare(connection->db, probe, "SELECT 1");
    if (code == SQLITE_OK) {
        sqlite3_step(*probe);
        code = sqlite3_reset(*probe);
    }
    return code == SQLITE_INTERRUPT;
}

static EhlStatus sql_failure(EhlConnection *connection, const char *name, int code, EhlError *error) {
    EhlStatus status = ehl_connection_failure(connection, code, EHL_DAMAGED, error);
    ehl_add_index_context(name ? name : EHL_DEFAULT_INDEX, status, error);
    return status;
}

static bool is_current(const EhlReader *reader, const EhlWatch *watch) {
    for (size_t i = 0; i < watch->catalog.count; i++)
        if (ehl_reader_is_of(reader, watch, &watch->catalog.entries[i]))
            return true;
    return false;
}

static void close_old_readers(EhlDatabase *database) {
    database->has_old_readers = false;
    for (EhlReader **link = &database->readers; *link;) {
        EhlReader *reader = *link;
        bool is_old = !is_current(reader, &database->watch);
        if (is_old && reader->pins == 0) {
            *link = reader->next;
            ehl_reader_close(reader);
        } else {
            database->has_old_readers |= is_old;
            link = &reader->next;
        }
    }
}

/* False when the database stays, because a statement is still using it. */
static bool forget(EhlDatabase **link) {
    EhlDatabase *database = *link;
    ehl_catalog_free(&database->watch.catalog);
    database->watch.is_committed = false;
    close_old_readers(database);
    if (database->readers)
        return false;
    *link = database->next;
    ehl_watch_destroy(&database->watch);
    free(database);
    return true;
}

static void forget_detached(EhlConnection *connection, const EhlDatabase *in_use) {
    for (EhlDatabase **link = &connection->databases; *link;)
        if (*link == in_use || ehl_is_attached(connection->db, (*link)->watch.schema) || !forget(link))
            link = &(*link)->next;
}

void ehl_connection_clear(EhlConnection *connection) {
    while (connection->databases && forget(&connection->databases))
        continue;
    ehl_statement_drop(connection->db, &connection->interrupt_probe);
    for (int i = 0; i < 2; i++)
        ehl_shapes_free(&connection->decoded[i].shapes);
}

void ehl_connection_release_statements(EhlConnection *connection) {
    if (connection->statement_keepers)
        return;
    ehl_statement_drop(connection->db, &connection->interrupt_probe);
    for (EhlDatabase *database = connection->databases; database; database = database->next) {
        ehl_watch_drop_statements(&database->watch);
        for (EhlReader *reader = database->readers; reader; reader = reader->next)
            ehl_store_drop_statements(reader->store);
    }
}

/* Naming a table-valued function connects it. Where that is refused, we only lose speed. */
static int connect_a_table(EhlConnection *connection) {
    sqlite3_stmt *statement;
    int code = ehl_statement_prepare(connection->db, &statement, "SELECT 1 FROM ehl_corners");
    if (code == SQLITE_NOMEM)
        return code;
    sqlite3_finalize(statement);
    return SQLITE_OK;
}

static int refresh(EhlConnection *connection, EhlDatabase *database) {
    int code = ehl_watch_refresh(&database->watch);
    if (code != SQLITE_OK)
        return code;
    close_old_readers(database);
    forget_detached(connection, database);
    return connection->statement_keepers ? SQLITE_OK : connect_a_table(connection);
}

static EhlStatus find_database(EhlConnection *connection, const char *schema, EhlDatabase **found,
                               EhlError *error) {
    for (*found = connection->databases; *found; *found = (*found)->next)
        if (sqlite3_stricmp((*found)->watch.schema, schema) == 0)
            return EHL_OK;
    EhlDatabase *database = calloc(1, sizeof *database);
    if (!database || !ehl_watch_init(&database->watch, connection->db, schema)) {
        free(database);
        return ehl_no_memory(error);
    }
    database->next = connection->databases;
    *found = connection->databases = database;
    return EHL_OK;
}

static EhlReader *find_reader(const EhlDatabase *database, const EhlEntry *entry) {
    EhlReader *reader = database->readers;
    while (reader && !ehl_reader_is_of(reader, &database->watch, entry))
        reader = reader->next;
    return reader;
}

static bool is_loaded(const EhlReader *reader) {
    return reader && ehl_index_is_loaded(reader->index);
}

static EhlReader *find_loaded_reader(const EhlDatabase *database, const char *name) {
    const EhlEntry *entry;
    if (ehl_catalog_find(&database->watch.catalog, name, &entry, NULL) != EHL_OK)
        return NULL;
    EhlReader *reader = find_reader(database, entry);
    return is_loaded(reader) ? reader : NULL;
}

static EhlStatus refuse_missing(const EhlDatabase *database, EhlError *error) {
    if (!database->watch.is_main || database->watch.catalog.count)
        return EHL_INVALID;
    EhlError cause = *error;
    return ehl_fail(error, EHL_INVALID, "%.600s (an index of an attached database is named 'schema.name')",
                    cause.message);
}

static bool is_interrupted(void *connection) {
    return ehl_connection_is_interrupted(connection);
}

static EhlStatus add_reader(EhlConnection *connection, EhlDatabase *database, const EhlEntry *entry,
                            EhlReader **reader, EhlError *error) {
    EhlStatus status = ehl_reader_open(&database->watch, entry, reader, error);
    if (status == EHL_OK) {
        ehl_query_set_interrupt((*reader)->query, is_interrupted, connection);
        (*reader)->next = database->readers;
        database->readers = *reader;
    }
    return status;
}

/* The database is held, so its catalog and its blobs are of one moment. */
static EhlStatus open_held(EhlConnection *connection, EhlDatabase *database, const char *name,
                           EhlReader **reader, EhlError *error) {
    int code = ehl_watch_is_fresh(&database->watch) ? SQLITE_OK : refresh(connection, database);
    if (code != SQLITE_OK)
        return sql_failure(connection, name, code, error);
    const EhlEntry *entry;
    if (ehl_catalog_find(&database->watch.catalog, name, &entry, error) != EHL_OK)
        return refuse_missing(database, error);
    *reader = find_reader(database, entry);
    EhlStatus status = *reader ? ehl_reader_read_ahead(*reader, error)
                               : add_reader(connection, database, entry, reader, error);
    ehl_add_index_context(entry->name, status, error);
    return status;
}

static void release_hold(EhlDatabase *database, EhlReader *reader) {
    /* Statements prepared for a deserialized database may not outlive it, and nothing tells when it goes. */
    if (reader && database->watch.is_deserialized)
        ehl_store_drop_statements(reader->store);
    else if (reader)
        ehl_store_release(reader->store);
    ehl_watch_release(&database->watch);
}

static EhlStatus pin_with_lock(EhlConnection *connection, const char *name, EhlPin *pin, EhlError *error) {
    int code = ehl_watch_hold(&pin->database->watch);
    if (code != SQLITE_OK)
        return sql_failure(connection, name, code, error);
    pin->reader = NULL;
    EhlStatus status = open_held(connection, pin->database, name, &pin->reader, error);
    pin->holds = status == EHL_OK && !is_loaded(pin->reader);
    if (!pin->holds)
        release_hold(pin->database, pin->reader);
    return status;
}

static EhlStatus pin_current(EhlConnection *connection, const char *name, EhlPin *pin, EhlError *error) {
    EhlDatabase *database = pin->database;
    pin->reader = find_loaded_reader(database, name);
    if (pin->reader && !ehl_watch_is_fresh(&database->watch)) {
        int code = refresh(connection, database);
        if (code != SQLITE_OK) {
            EhlStatus status = sql_failure(connection, name, code, error);
            if ((code & 0xFF) != SQLITE_BUSY || !ehl_watch_is_usable_while_locked(&database->watch))
                return status;
        }
        pin->reader = find_loaded_reader(database, name);
    }
    return pin->reader ? EHL_OK : pin_with_lock(connection, name, pin, error);
}

EhlStatus ehl_pin_acquire(EhlConnection *connection, const char *name, EhlPin *pin, EhlError *error) {
    *pin = (EhlPin){0};
    char schema[EHL_SCHEMA_BYTES];
    name = ehl_split_name(connection->db, name, schema);
    EhlStatus status = find_database(connection, schema, &pin->database, error);
    if (status == EHL_OK)
        status = pin_current(connection, name, pin, error);
    if (status != EHL_OK || !pin->reader) {
        ehl_connection_release_statements(connection);
        return status;
    }
    pin->reader->pins++;
    connection->error_code = 0;
    return EHL_OK;
}

EhlPin ehl_pin_copy(const EhlPin *pin) {
    pin->reader->pins++;
    pin->database->watch.holders += pin->holds;
    return *pin;
}

EhlStatus ehl_pin_load(EhlPin *pin, EhlError *error) {
    if (!pin->holds)
        return EHL_OK;
    EhlSource source = ehl_store_source(pin->reader->store);
    EhlStatus status = ehl_index_load(pin->reader->index, &source, SIZE_MAX, error);
    ehl_add_index_context(pin->reader->entry.name, status, error);
    pin->holds = status != EHL_OK;
    if (!pin->holds)
        release_hold(pin->database, pin->reader);
    return status;
}

void ehl_pin_release(EhlConnection *connection, const EhlPin *pin) {
    pin->reader->pins--;
    if (pin->holds)
        release_hold(pin->database, pin->reader);
    if (pin->database->has_old_readers)
        close_old_readers(pin->database);
    ehl_connection_release_statements(connection);
}
