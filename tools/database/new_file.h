/* A new database that gets its name only when it is whole, so that not even SIGKILL leaves half of one. */
#ifndef EHL_TOOLS_DATABASE_NEW_FILE_H
#define EHL_TOOLS_DATABASE_NEW_FILE_H

#include "tools/database/database.h"

typedef struct NewFile NewFile;

/* Opens `database` on an empty, nameless file in the folder of database->path. The caller discards it, after
 * a failure too, and only after closing the database. */
EhlStatus new_file_open(Database *database, NewFile **result, EhlError *error);

/* Flushes the file to the disk and names it. When another file has taken the name in the meantime, that
 * one is left alone and *taken is set. */
EhlStatus new_file_publish(NewFile *new_file, bool *taken, EhlError *error);

/* Takes NULL. A published file stays. */
void new_file_discard(NewFile *new_file);

#endif
