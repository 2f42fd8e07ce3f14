/* The text of ehl_matrix's sources: no pragma, transaction or attachment gets as far as SQLite's compiler. */
#include <string.h>

#include "ext/values/places.h"

/* Refusing all but plain SELECTs keeps the time on our code, and every input finite. */
static int authorize(void *unused, int action, const char *first, const char *second, const char *schema,
                     const char *trigger) {
    (void)unused, (void)first, (void)second, (void)schema, (void)trigger;
    if (action == SQLITE_PRAGMA || action == SQLITE_TRANSACTION || action == SQLITE_ATTACH)
        abort();
    return action == SQLITE_SELECT ? SQLITE_OK : SQLITE_DENY;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static EhlConnection connection;
    if (!connection.db && (sqlite3_open(":memory:", &connection.db) != SQLITE_OK ||
                           sqlite3_set_authorizer(connection.db, authorize, NULL) != SQLITE_OK))
        abort();
    char *sql = strndup((const char *)data, size < 256 ? size : 256);
    EhlPlaces places = {0};
    EhlError error;
    if (sql)
        ehl_places_read(&connection, sql, "sources", 4326, &places, &error);
    ehl_places_clear(&places);
    free(sql);
    return 0;
}
