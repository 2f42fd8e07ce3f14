/* The indexes that one statement has used. Each is looked up once, so all its rows come from one build. */
#ifndef EHL_EXT_CACHE_SCOPE_H
#define EHL_EXT_CACHE_SCOPE_H

#include <stdatomic.h>

#include "core/base/array.h"
#include "ext/cache/connection.h"

/* The number under which a statement keeps its scope as auxiliary data; see ehl_scope_choose_key. */
extern EHL_HIDDEN _Atomic int ehl_scope_key;

typedef struct {
    EhlPin pin;
    size_t name_at; /* in the scope's `names` */
    bool is_named;
} EhlUse;

typedef struct EhlScope {
    /* Short cuts for the next row. Each is NULL until there has been such a use. */
    EhlReader *unnamed;     /* the default index */
    EhlReader *first_named; /* the index whose name starts `names` */
    EhlConnection *connection;
    EHL_LIST(EhlUse) uses;
    EHL_LIST(char) names;
} EhlScope;

/* Called once the functions are registered. Returns SQLite's result code.
 *
 * SQLite keeps auxiliary data with a negative number for the whole statement, and shows it to every function
 * there. It does not promise to, so this tries it out. Failing that the number is 0, under which data lasts
 * while a call's first argument is constant: answers are as right, but slower, and two calls in one statement
 * may see two builds. */
int ehl_scope_choose_key(EhlConnection *connection);

/* The scope of the statement that is calling a scalar function, if it has one yet. */
static inline EhlScope *ehl_scope_if_any(sqlite3_context *context) {
    return sqlite3_get_auxdata(context, atomic_load_explicit(&ehl_scope_key, memory_order_relaxed));
}

/* NULL when memory runs out. */
EhlScope *ehl_scope_begin(EhlConnection *connection);

/* Takes NULL. Releases the scope's pins. */
void ehl_scope_end(EhlScope *scope);

/* Frees what ehl_scope_end keeps for the next statement. */
void ehl_scope_free_spare(EhlConnection *connection);

/* As ehl_scope_if_any, but begins a scope that ends with the statement. NULL when memory runs out. */
EhlScope *ehl_scope_of(sqlite3_context *context);

/* `name` is NULL for the default index. The reader lasts as long as the scope. */
EhlStatus ehl_scope_reader(EhlScope *scope, const char *name, EhlReader **reader, EhlError *error);

#endif
