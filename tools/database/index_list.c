#include "tools/database/index_list.h"

EhlStatus survey_open(const char *path, const char *name, Survey *survey, EhlError *error) {
    *survey = (Survey){.database = {.path = path, .patience = DATABASE_WAIT_SECONDS}};
    EhlStatus status = database_open_catalog(&survey->database, &survey->catalog, error);
    if (status)
        return status;
    survey->entries = survey->catalog.entries;
    survey->count = name ? 1 : survey->catalog.count;
    if (name)
        status = ehl_catalog_find(&survey->catalog, name, &survey->entries, error);
    return database_blame(&survey->database, NULL, status, error);
}

void survey_close(Survey *survey) {
    ehl_catalog_free(&survey->catalog);
    database_close(&survey->database);
}
