/* `ehl check` */
#include <stdlib.h>

#include "tools/cli/commands.h"
#include "tools/cli/options.h"
#include "tools/cli/print.h"
#include "tools/database/index_list.h"

static EhlStatus check_index(Database *database, const EhlEntry *entry, EhlError *error) {
    EhlStore *store = NULL;
    EhlStatus status = ehl_store_open(database->db, "main", entry, &store, error);
    if (!status)
        status = ehl_store_check(store, error);
    ehl_store_close(store);
    return database_add_context(database, entry->name, status, error);
}

static int check_indexes(IndexList *list) {
    EhlError error;
    int exit_status = EXIT_SUCCESS;
    if (list->count == 0)
        return exit_status_of(ehl_fail(&error, EHL_INVALID, "%s holds no index", list->database.path),
                              &error);
    for (size_t i = 0; i < list->count; i++) {
        EhlStatus status = check_index(&list->database, &list->entries[i], &error);
        if (!status)
            printf("index '%s': ok\n", list->entries[i].name);
        exit_status |= exit_status_of(status, &error);
    }
    return exit_status;
}

int command_check(int argc, char **argv) {
    const char *path = NULL, *name = NULL;
    const Operand operands[] = {{"DB", read_text, &path}, {0}};
    const Option options[] = {{"name", "NAME", "check only this index", read_text, &name}, {0}};
    const Usage usage = {"check", "Verifies every stored byte of the indexes in DB, and names what is wrong.",
                         operands, options};
    int exit_status = 0;
    if (!options_parse(&usage, argc, argv, &exit_status))
        return exit_status;
    IndexList list;
    EhlError error;
    exit_status = exit_status_of(index_list_open(path, name, &list, &error), &error);
    if (!exit_status)
        exit_status = check_indexes(&list);
    index_list_close(&list);
    return exit_status;
}
