/* Going through the indexes of a database, where one that is damaged must not hide the others. */
#ifndef EHL_TOOLS_DATABASE_INDEX_LIST_H
#define EHL_TOOLS_DATABASE_INDEX_LIST_H

#include "tools/database/database.h"

/* Must stay at one address while it is open. */
typedef struct IndexList {
    Database database;
    EhlCatalog catalog;
    const EhlEntry *entries; /* those to go through, within the catalog */
    size_t count;
} IndexList;

/* Opens the file, in a transaction that lasts until the list is closed. Takes the index called `name`, or all
 * for NULL. The caller closes the list, after a failure too. */
EhlStatus index_list_open(const char *path, const char *name, IndexList *list, EhlError *error);

void index_list_close(IndexList *list);

#endif
