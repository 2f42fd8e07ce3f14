/* `ehl check` */
#include <stdlib.h>

#include "core/query/index.h"
#include "tools/cli/commands.h"
#include "tools/cli/options.h"
#include "tools/cli/print.h"
#include "tools/database/index_list.h"

/* The catalog repeats figures of the header blob for people who read it in SQL, with no checksum. */
static EhlStatus check_entry(Database *database, const EhlEntry *entry, const EhlSummary *summary,
                             EhlError *error) {
    const struct {
        const char *column;
        int64_t expected;
    } figures[] = {
        {"srid", summary->srid},
        {"budget_bytes", (int64_t)summary->budget_bytes},
        {"memory_bytes", (int64_t)summary->memory_bytes},
        {"corners", (int64_t)summary->corners},
        {"cells", (int64_t)summary->cells},
        {"regions", (int64_t)summary->regions},
        {"via_labels", (int64_t)summary->via_labels},
    };
    int64_t holds = 0;
    const char *column = "options";
    EhlStatus status = database_ask(database, &holds, error,
                                    "SELECT json_valid(options) FROM ehl_index WHERE id = %lld", entry->id);
    for (size_t i = 0; i < sizeof figures / sizeof *figures && !status && holds; i++) {
        column = figures[i].column;
        status = database_ask(database, &holds, error, "SELECT %s = %lld FROM ehl_index WHERE id = %lld",
                              column, figures[i].expected, entry->id);
    }
    if (status || holds)
        return status;
    ehl_describe(error, "the index is damaged: ehl_index.%s is wrong; build it again", column);
    return database_blame(database, entry->name, EHL_DAMAGED, error);
}

static EhlStatus check_index(Database *database, const EhlEntry *entry, EhlError *error) {
    EhlStore *store = NULL;
    EhlStatus status = ehl_store_open(database->db, "main", entry, &store, error);
    if (!status) {
        EhlSource source = ehl_store_source(store);
        status = ehl_index_check(&source, error);
    }
    status = database_blame(database, entry->name, status, error);
    if (!status)
        status = check_entry(database, entry, ehl_store_summary(store), error);
    ehl_store_close(store);
    return status;
}

static int check_indexes(Survey *survey) {
    EhlError error;
    int exit_status = EXIT_SUCCESS;
    if (survey->count == 0)
        return exit_status_of(ehl_fail(&error, EHL_INVALID, "%s holds no index", survey->database.path),
                              &error);
    for (size_t i = 0; i < survey->count; i++) {
        EhlStatus status = check_index(&survey->database, &survey->entries[i], &error);
        if (!status)
            printf("index '%s': ok\n", survey->entries[i].name);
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
    Survey survey;
    EhlError error;
    exit_status = exit_status_of(survey_open(path, name, &survey, &error), &error);
    if (!exit_status)
        exit_status = check_indexes(&survey);
    survey_close(&survey);
    return exit_status;
}
