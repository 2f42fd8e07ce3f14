/* All that the extension keeps for one SQLite connection, whose mutex guards it. */
#ifndef EHL_EXT_CACHE_CONNECTION_H
#define EHL_EXT_CACHE_CONNECTION_H

#include "core/codec/decode.h"
#include "ext/cache/reader.h"
#include "ext/store/script.h"

/* One of the connection's databases. */
typedef struct EhlDatabase EhlDatabase;

typedef struct EhlConnection {
    sqlite3 *db;
    int64_t number;             /* unique in the process */
    struct EhlConnection *next; /* in the process's list */
    size_t references;          /* its functions, modules and connected tables; or its handle */
    /* sqlite3_close fails while a statement is unfinalized, so ours are kept from one call to the next only
     * while something is sure to finalize them in time: a connected table-valued function, which
     * sqlite3_close disconnects first, or a handle, which its owner closes first. This counts those. */
    size_t statement_keepers;
    EhlDatabase *databases;
    sqlite3_stmt *interrupt_probe;
    struct EhlScope *spare_scope; /* saves the next statement an allocation */
    int trial_key;                /* these two are for ehl_scope_choose_key */
    size_t scopes_begun;
    const void *not_single_call; /* the last call that ext/cache/single_call.h turned down; only a hint */
    int error_code;        /* SQLite's own for the last EHL_IO, if the caller can act on it; or else 0 */
    int nesting;           /* of the callers' SELECTs that are running */
    EhlDecoded decoded[2]; /* the last geometry arguments, whose room the next ones reuse */
} EhlConnection;

/* A statement's claim on one build. The build stays open, and readable, until the pin is released. */
typedef struct {
    EhlDatabase *database;
    EhlReader *reader;
    bool holds; /* a read transaction, because not every region is cached */
} EhlPin;

/* Closes every index, and frees all else that the connection holds. No pin may be left. */
void ehl_connection_clear(EhlConnection *connection);

/* Finalizes the statements that the connection keeps, unless it has statement_keepers. */
void ehl_connection_release_statements(EhlConnection *connection);

/* As ehl_statement_failure, and notes error_code. */
EhlStatus ehl_connection_failure(EhlConnection *connection, int code, EhlStatus fault, EhlError *error);

/* The script's status. Notes error_code. */
EhlStatus ehl_connection_outcome(EhlConnection *connection, const EhlScript *script);

/* Whether sqlite3_interrupt or the progress handler has stopped the running statement. Work that yields no
 * rows does not return to SQLite, which would notice, and so asks this now and then. */
bool ehl_connection_is_interrupted(EhlConnection *connection);

/* Pins the current build of `name`, which is NAME, SCHEMA.NAME, or NULL for the default index. */
EhlStatus ehl_pin_acquire(EhlConnection *connection, const char *name, EhlPin *pin, EhlError *error);

EhlPin ehl_pin_copy(const EhlPin *pin);

/* Reads the rest of the index, and ends the read transaction that the pin held for it. */
EhlStatus ehl_pin_load(EhlPin *pin, EhlError *error);

void ehl_pin_release(EhlConnection *connection, const EhlPin *pin);

#endif
