/* The life of an EhlConnection. */
#ifndef EHL_EXT_EXTENSION_H
#define EHL_EXT_EXTENSION_H

#include "ext/cache/connection.h"

/* With one reference. EHL_INVALID in a loadable extension that no SQLite has loaded. */
EhlStatus ehl_connection_new(sqlite3 *db, EhlConnection **connection, EhlError *error);

/* Gives up one of its references, and frees it with the last. A destructor as SQLite takes them. */
void ehl_connection_unreference(void *pointer);

#endif
