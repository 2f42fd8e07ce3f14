/* The entry point: registers the functions with a connection. */
#include "ext/ehl.h"

#include "core/base/platform.h"
#include "ext/extension.h"
#include "ext/functions/scalars.h"
#include "ext/functions/table.h"

/* The first that can keep ehl_matrix and ehl_nearest out of a foreign file's views and triggers. */
#define OLDEST_SQLITE 3031000
/* Not DETERMINISTIC: a rebuild changes the answers. */
#define SCALAR_FLAGS (SQLITE_UTF8 | SQLITE_INNOCUOUS)

#ifdef SQLITE_CORE

static bool adopt_api(const sqlite3_api_routines *api) {
    (void)api;
    return true;
}

static void leave_api(void) {}

#else

const sqlite3_api_routines *sqlite3_api;
static EhlMutex api_mutex = EHL_MUTEX_INITIALIZER;
static size_t api_users;

/* A process may hold two copies of SQLite. There is one sqlite3_api, so we serve one of them at a time. */
static bool adopt_api(const sqlite3_api_routines *api) {
    ehl_mutex_lock(&api_mutex);
    if (api_users == 0)
        sqlite3_api = api;
    bool is_ours = sqlite3_api == api;
    api_users += is_ours;
    ehl_mutex_unlock(&api_mutex);
    return is_ours;
}

static void leave_api(void) {
    ehl_mutex_lock(&api_mutex);
    api_users--;
    ehl_mutex_unlock(&api_mutex);
}

#endif

void ehl_connection_unreference(void *pointer) {
    EhlConnection *connection = pointer;
    if (--connection->references > 0)
        return;
    ehl_connection_clear(connection);
    ehl_scope_free_spare(connection);
    ehl_shapes_free(&connection->decoded.shapes);
    free(connection);
    leave_api();
}

/* SQLite calls the destructor also when a registration fails. */
static int register_all(EhlConnection *connection) {
    int code = SQLITE_OK;
    for (const EhlScalar *scalar = ehl_scalars(); scalar->name && code == SQLITE_OK; scalar++) {
        connection->references++;
        code = sqlite3_create_function_v2(connection->db, scalar->name, scalar->argument_count, SCALAR_FLAGS,
                                          connection, scalar->call, NULL, NULL, ehl_connection_unreference);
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
    for (const EhlScalar *scalar = ehl_scalars(); scalar->name; scalar++)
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
    if (code != SQLITE_OK)
        unregister_all(db);
    return code;
}

EHL_EXPORT int sqlite3_ehl_init(sqlite3 *db, char **message, const sqlite3_api_routines *api) {
    if (!adopt_api(api)) {
        if (message)
            *message = api->mprintf("ehl is in use by another copy of SQLite in this process; copy the "
                                    "extension's file to another folder and load it from there");
        return SQLITE_ERROR;
    }
    EhlConnection *connection = malloc(sizeof *connection);
    if (!connection) {
        leave_api();
        return SQLITE_NOMEM;
    }
    *connection = (EhlConnection){.db = db, .references = 1};
    int code = start(db, message, connection);
    ehl_connection_unreference(connection);
    return code;
}
