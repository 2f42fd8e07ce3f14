/* The indexes that one statement has used. Each is looked up once, so all its rows come from one build. */
#ifndef EHL_EXT_CACHE_SCOPE_H
#define EHL_EXT_CACHE_SCOPE_H

#include <stdatomic.h>

#include "core/base/array.h"
#include "ext/cache/connection.h"
#include "ext/values/value.h"

/* The number under which a statement keeps its scope as auxiliary data; see ehl_scope_choose_key. */
extern EHL_HIDDEN _Atomic int ehl_scope_key;

typedef struct {
    EhlPin pin;
    size_t name_at; /* in the scope's `names` */
    bool is_named;
} EhlUse;

/* A value of ehl_avoiding, prepared. */
typedef struct {
    uint64_t fingerprint;
    uint64_t used_at; /* by the scope's count of uses; 0 when the slot is empty */
    EhlReader view;
} EhlPrepared;

/* What one call of ehl_avoiding in the statement was last given, and made of it. */
typedef struct {
    const void *site; /* tells the calls apart; only a hint */
    int count;
    EhlValue arguments[2];
    void *result; /* NULL when there is none */
    size_t result_size;
} EhlLastCall;

/* A statement may make a new value for every row, so only the most recently used are kept. */
enum { EHL_PREPARED_SLOTS = 8, EHL_LAST_CALL_SLOTS = 8 };

typedef struct EhlScope {
    /* Short cuts for the next row. Each is NULL until there has been such a use. */
    EhlReader *unnamed;     /* the default index */
    EhlReader *first_named; /* the index whose name starts `names` */
    EhlConnection *connection;
    EHL_LIST(EhlUse) uses;
    EHL_LIST(char) names;
    uint64_t prepared_uses;
    EhlPrepared prepared[EHL_PREPARED_SLOTS];
    size_t last_call_count;
    EhlLastCall last_calls[EHL_LAST_CALL_SLOTS];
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

/* NULL if the scope has no such value prepared. The reader outlasts at least the next
 * ehl_scope_prepare. */
EhlReader *ehl_scope_find_prepared(EhlScope *scope, uint64_t fingerprint);

/* As ehl_reader_avoiding, for a reader of this scope. */
EhlStatus ehl_scope_prepare(EhlScope *scope, uint64_t fingerprint, const EhlReader *base,
                            const EhlShapes *added, EhlReader **view);

/* NULL when every slot is taken. */
EhlLastCall *ehl_scope_last_call(EhlScope *scope, const void *site);

void ehl_last_call_clear(EhlLastCall *call);

#endif
