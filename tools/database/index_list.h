/* Going through the indexes of a database, where one that is damaged must not hide the others. */
#ifndef EHL_TOOLS_DATABASE_INDEX_LIST_H
#define EHL_TOOLS_DATABASE_INDEX_LIST_H

#include "tools/database/database.h"

/* Must stay at one address while it is open. */
typedef struct {
    Database database;
    EhlCatalog catalog;
    const EhlEntry *entries; /* those to go through, within the catalog */
    size_t count;
} Survey;

/* Takes the index called `name`, or all for NULL. The caller closes the survey, after a failure too. */
EhlStatus survey_open(const char *path, const char *name, Survey *survey, EhlError *error);

void survey_close(Survey *survey);

#endif
