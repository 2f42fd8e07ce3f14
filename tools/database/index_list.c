#include "tools/database/index_list.h"

EhlStatus index_list_open(const char *path, const char *name, IndexList *list, EhlError *error) {
    *list = (IndexList){.database = {.path = path, .wait_seconds = DATABASE_WAIT_SECONDS}};
    Database *database = &list->database;
    EhlStatus status = database_open(database, error);
    if (status)
        return status;
    EhlScript script = database_script(database, error);
    ehl_script_run(&script, "BEGIN; SELECT 1 FROM sqlite_master LIMIT 1");
    if (!script.status)
        script.status = ehl_catalog_read(database->db, "main", &list->catalog, error);
    list->entries = list->catalog.entries;
    list->count = name ? 1 : list->catalog.count;
    if (!script.status && name)
        script.status = ehl_catalog_find(&list->catalog, name, &list->entries, error);
    return database_outcome(database, &script);
}

void index_list_close(IndexList *list) {
    ehl_catalog_free(&list->catalog);
    database_close(&list->database);
}
