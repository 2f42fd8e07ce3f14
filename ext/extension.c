/* The entry point, which registers the functions with a connection, and the list of connections. */
#include "ext/extension.h"

#include "ext/api.h"
#include "ext/functions/scalars.h"
#include "ext/functions/table.h"

/* The first that can keep the functions which run SQL out of a foreign file's views and triggers. */
#define OLDEST_SQLITE 3031000

/* Guards the list, and the choice of sqlite3_api. */
static EhlMutex mutex = EHL_MUTEX_INITIALIZER;
static EhlConnection *connections;
static int64_t last_number;

#ifdef SQLITE_CORE

static bool adopt_api(const sqlite3_api_routines *api) {
    (void)api;
    return true;
}

#else

const sqlite3_api_routines *sqlite3_api;

/* A process may hold two copies of SQLite. There is one sqlite3_api, so we serve one of them at a time. NULL
 * stands for whichever that is. */
static bool adopt_api(const sqlite3_api_routines *api) {
    if (!connections && api)
        sqlite3_api = api;
    return api ? sqlite3_api == api : sqlite3_api != NULL;
}

#endif

static EhlStatus add_connection(sqlite3 *db, const sqlite3_api_routines *api, EhlConnection **added) {
    EhlConnection *connection = malloc(sizeof *connection);
    if (!connection)
        return EHL_NO_MEMORY;
    ehl_mutex_lock(&mutex);
    bool is_served = adopt_api(api);
    if (is_served) {
        *connection =
            (EhlConnection){.db = db, .references = 1, .number = ++last_number, .next = connections};
        *added = connections = connection;
    }
    ehl_mutex_unlock(&mutex);
    if (!is_served)
        free(connection);
    return is_served ? EHL_OK : EHL_INVALID;
}

EhlStatus ehl_connection_new(sqlite3 *db, EhlConnection **connection, EhlError *error) {
    EhlStatus status = add_connection(db, NULL, connection);
    if (status == EHL_INVALID)
        return ehl_fail(error, status, "load the extension into a connection first, or link libehl.a");
    return status == EHL_OK ? EHL_OK : ehl_no_memory(error);
}

void ehl_connection_unreference(void *pointer) {
    EhlConnection *connection = pointer;
    if (--connection->references > 0)
        return;
    ehl_scope_free_spare(connection);
    ehl_connection_clear(connection);
    ehl_mutex_lock(&mutex);
    EhlConnection **link = &connections;
    while (*link != connection)
        link = &(*link)->next;
    *link = connection->next;
    ehl_mutex_unlock(&mutex);
    free(connection);
}

sqlite3 *ehl_find_connection(sqlite3_int64 number) {
    ehl_mutex_lock(&mutex);
    const EhlConnection *connection = connections;
    while (connection && connection->number != number)
        connection = connection->next;
    sqlite3 *db = connection ? connection->db : NULL;
    ehl_mutex_unlock(&mutex);
    return db;
}

static const EhlScalar *const scalar_lists[] = {ehl_question_scalars, ehl_avoiding_scalars,
                                                ehl_management_scalars, NULL};

/* SQLite calls the destructor also when a registration fails. */
static int register_all(EhlConnection *connection) {
    int code = SQLITE_OK;
    for (const EhlScalar *const *list = scalar_lists; *list; list++)
        for (const EhlScalar *scalar = *list; scalar->name && code == SQLITE_OK; scalar++) {
            connection->references++;
            code = sqlite3_create_function_v2(connection->db, scalar->name, scalar->argument_count,
                                              SQLITE_UTF8 | scalar->flags, connection, scalar->call,
                                              scalar->step, scalar->finish, ehl_connection_unreference);
        }
    for (const EhlTableFunction *const *each = ehl_table_functions(); *each && code == SQLITE_OK; each++) {
        connection->references++;
        code = sqlite3_create_module_v2(connection->db, (*each)->name, &(*each)->module, connection,
                                        ehl_connection_unreference);
    }
    return code;
}

/* SQLite unloads an extension that fails to start, so nothing may be left pointing into it. */
static void unregister_all(sqlite3 *db) {
    for (const EhlScalar *const *list = scalar_lists; *list; list++)
        for (const EhlScalar *scalar = *list; scalar->name; scalar++)
            sqlite3_create_function(db, scalar->name, scalar->argument_count, SQLITE_UTF8, NULL, NULL, NULL,
                                    NULL);
    for (const EhlTableFunction *const *each = ehl_table_functions(); *each; each++)
        sqlite3_create_module(db, (*each)->name, NULL, NULL);
}

static int start(sqlite3 *db, char **message, EhlConnection *connection) {
    if (sqlite3_libversion_number() < OLDEST_SQLITE) {
        if (message)
            *message =
                sqlite3_mprintf("ehl needs SQLite 3.31 or later, and this is %s", sqlite3_libversion());
        return SQLITE_ERROR;
    }
    int code = register_all(connection);
    /* A function cannot be replaced while a statement runs: this is a second SELECT load_extension(). */
    if (code == SQLITE_BUSY && connection->references == 1)
        return SQLITE_OK;
    if (code == SQLITE_OK)
        code = ehl_scope_choose_key(connection);
    if (code != SQLITE_OK)
        unregister_all(db);
    return code;
}

int sqlite3_ehl_init(sqlite3 *db, char **message, const sqlite3_api_routines *api) {
    EhlConnection *connection;
    EhlStatus status = add_connection(db, api, &connection);
    if (status == EHL_INVALID && api && message)
        *message = api->mprintf("ehl is in use by another copy of SQLite in this process; copy the "
                                "extension's file to another folder and load it from there");
    if (status != EHL_OK)
        return status == EHL_NO_MEMORY ? SQLITE_NOMEM : SQLITE_ERROR;
    int code = start(db, message, connection);
    ehl_connection_unreference(connection);
    return code;
}
