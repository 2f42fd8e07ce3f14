/* Making a script's changes all or nothing from inside an SQL function, within the caller's transaction if
 * there is one. */
#ifndef EHL_EXT_STORE_SAVEPOINT_H
#define EHL_EXT_STORE_SAVEPOINT_H

#include "ext/store/script.h"

typedef struct {
    bool is_open, began_transaction;
    sqlite3_int64 last_insert_rowid; /* the caller's, which our rows must not replace */
    sqlite3_stmt *writer;            /* see undo_while_interrupted */
} EhlSavepoint;

/* Always followed by ehl_savepoint_end. */
EhlSavepoint ehl_savepoint_begin(EhlScript *script);

/* Keeps the changes if the script has not failed, and else undoes them. As with any write in SQLite, an
 * interrupt or a full disk may undo the caller's whole transaction. */
void ehl_savepoint_end(EhlScript *script, EhlSavepoint *savepoint);

#endif
