#include "ext/store/savepoint.h"

#include <stddef.h>

/* A progress handler or a lack of memory may stop any one statement. */
enum { UNDO_ATTEMPTS = 4 };

EhlSavepoint ehl_savepoint_begin(EhlScript *script) {
    EhlSavepoint savepoint = {.began_transaction = sqlite3_get_autocommit(script->db),
                              .last_insert_rowid = sqlite3_last_insert_rowid(script->db)};
    savepoint.writer = ehl_script_prepare(script, "BEGIN IMMEDIATE");
    ehl_script_run(script, "SAVEPOINT ehl");
    /* An interrupt can fail the call after the statement has taken effect. */
    savepoint.is_open =
        script->status == EHL_OK || (savepoint.began_transaction && !sqlite3_get_autocommit(script->db));
    return savepoint;
}

/* sqlite3_interrupt lasts until the calling statement ends, and until then nothing can be prepared or run,
 * not even ROLLBACK. But SQLite itself rolls back the transaction of a writing statement that is interrupted,
 * so one was prepared beforehand. Were it to run, it would only fail, since a transaction is open. */
static void undo_while_interrupted(const EhlSavepoint *savepoint) {
    sqlite3_step(savepoint->writer);
    sqlite3_reset(savepoint->writer);
}

static void undo(sqlite3 *db, const EhlSavepoint *savepoint) {
    /* To release the outermost savepoint is to commit, which a lock may be what prevented. */
    const char *sql = savepoint->began_transaction ? "ROLLBACK" : "ROLLBACK TO ehl; RELEASE ehl";
    for (int attempt = 0; attempt < UNDO_ATTEMPTS && !sqlite3_get_autocommit(db); attempt++) {
        if (sqlite3_exec(db, sql, NULL, NULL, NULL) == SQLITE_OK)
            return;
        undo_while_interrupted(savepoint);
    }
}

void ehl_savepoint_end(EhlScript *script, EhlSavepoint *savepoint) {
    ehl_script_run(script, "RELEASE ehl");
    if (savepoint->is_open && script->status != EHL_OK)
        undo(script->db, savepoint);
    sqlite3_finalize(savepoint->writer);
    sqlite3_set_last_insert_rowid(script->db, savepoint->last_insert_rowid);
}
