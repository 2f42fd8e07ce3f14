/* A new database that gets its name only when it is whole, so that not even SIGKILL leaves half of one. */
#ifndef EHL_TOOLS_DATABASE_NEW_FILE_H
#define EHL_TOOLS_DATABASE_NEW_FILE_H

#include "tools/database/database.h"

typedef struct Draft Draft;

/* Opens `database` on an empty draft in the folder of database->path. The caller discards the draft, after a
 * failure too, and only after closing the database. */
EhlStatus draft_open(Database *database, Draft **result, EhlError *error);

/* Flushes the draft to the disk and names it. When another file has taken the name in the meantime, that
 * one is left alone and *taken is set. */
EhlStatus draft_publish(Draft *draft, bool *taken, EhlError *error);

/* Takes NULL. A published file stays. */
void draft_discard(Draft *draft);

#endif
