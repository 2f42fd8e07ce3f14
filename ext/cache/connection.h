/* All that the extension keeps for one SQLite connection, whose mutex guards it. */
#ifndef EHL_EXT_CACHE_CONNECTION_H
#define EHL_EXT_CACHE_CONNECTION_H

#include "core/codec/decode.h"
#include "ext/cache/reader.h"

/* One of the connection's databases. */
typedef struct EhlDatabase EhlDatabase;

typedef struct {
    sqlite3 *db;
    size_t references; /* its functions, modules and connected tables */
    /* Connected table-valued functions. sqlite3_close disconnects them before it looks for unfinalized
     * statements, so ours are kept from one call to the next only while there is one. */
    size_t connected_tables;
    EhlDatabase *databases;
    struct EhlScope *spare_scope; /* saves the next statement an allocation */
    const void *not_single_call;  /* the last call that ext/cache/single_call.h turned down; only a hint */
    int error_code;               /* SQLite's own for the last EHL_IO, if it was a lock; or else 0 */
    int nesting;                  /* of the callers' SELECTs that are running */
    EhlDecoded decoded;           /* the last geometry argument, whose room the next one reuses */
} EhlConnection;

/* A statement's claim on one build. The build stays open, and readable, until the pin is released. */
typedef struct {
    EhlDatabase *database;
    EhlReader *reader;
    bool holds; /* a read transaction, because not every region is cached */
} EhlPin;

/* Closes every index. No pin may be left. */
void ehl_connection_clear(EhlConnection *connection);

/* Finalizes the statements that the connection keeps, unless it has a connected table. */
void ehl_connection_release_statements(EhlConnection *connection);

/* As ehl_statement_failure, and notes error_code. */
EhlStatus ehl_connection_failure(EhlConnection *connection, int code, EhlStatus fault, EhlError *error);

/* Pins the current build of `name`, which is NAME, SCHEMA.NAME, or NULL for the default index. */
EhlStatus ehl_pin_acquire(EhlConnection *connection, const char *name, EhlPin *pin, EhlError *error);

EhlPin ehl_pin_copy(const EhlPin *pin);

void ehl_pin_release(EhlConnection *connection, const EhlPin *pin);

/* Puts the index's name, and the remedy for damage, around the message of a failure to read it. */
void ehl_add_index_context(const char *name, EhlStatus status, EhlError *error);

#endif
