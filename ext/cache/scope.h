/* The indexes that one statement has used. Each is looked up once, so all its rows come from one build. */
#ifndef EHL_EXT_CACHE_SCOPE_H
#define EHL_EXT_CACHE_SCOPE_H

#include "core/base/array.h"
#include "ext/cache/connection.h"

/* SQLite keeps auxiliary data with a negative number for the whole statement, and shows it to every function
 * there. The number only has to differ from other extensions'. */
#define EHL_SCOPE_KEY (-0x45484C31)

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

/* NULL when memory runs out. */
EhlScope *ehl_scope_begin(EhlConnection *connection);

/* Takes NULL. Releases the scope's pins. */
void ehl_scope_end(EhlScope *scope);

/* Frees what ehl_scope_end keeps for the next statement. */
void ehl_scope_free_spare(EhlConnection *connection);

/* The scope of the statement that is calling a scalar function. It ends with the statement. NULL when memory
 * runs out. */
EhlScope *ehl_scope_of(sqlite3_context *context);

/* `name` is NULL for the default index. The reader lasts as long as the scope. */
EhlStatus ehl_scope_reader(EhlScope *scope, const char *name, EhlReader **reader, EhlError *error);

#endif
