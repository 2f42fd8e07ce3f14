#include "ext/cache/scope.h"

#include <string.h>

/* It only has to differ from other extensions' numbers. */
#define STATEMENT_KEY (-0x45484C31)

_Atomic int ehl_scope_key;

EhlScope *ehl_scope_begin(EhlConnection *connection) {
    EhlScope *scope = connection->spare_scope ? connection->spare_scope : calloc(1, sizeof *scope);
    connection->spare_scope = NULL;
    if (scope)
        scope->connection = connection;
    return scope;
}

void ehl_scope_free_spare(EhlConnection *connection) {
    EhlScope *scope = connection->spare_scope;
    if (!scope)
        return;
    free(scope->uses.items);
    free(scope->names.items);
    free(scope);
    connection->spare_scope = NULL;
}

static void empty_slot(EhlPrepared *slot) {
    if (slot->used_at)
        ehl_query_free(slot->view.query);
    slot->used_at = 0;
}

void ehl_last_call_clear(EhlLastCall *call) {
    for (int i = 0; i < 2; i++)
        ehl_value_clear(&call->arguments[i]);
    free(call->result);
    call->result = NULL;
}

void ehl_scope_end(EhlScope *scope) {
    if (!scope)
        return;
    for (size_t i = 0; i < EHL_PREPARED_SLOTS && scope->prepared_uses; i++)
        empty_slot(&scope->prepared[i]);
    scope->prepared_uses = 0;
    while (scope->last_call_count)
        ehl_last_call_clear(&scope->last_calls[--scope->last_call_count]);
    for (size_t i = 0; i < scope->uses.count; i++)
        ehl_pin_release(scope->connection, &scope->uses.items[i].pin);
    scope->unnamed = scope->first_named = NULL;
    scope->uses.count = scope->names.count = 0;
    ehl_scope_free_spare(scope->connection);
    scope->connection->spare_scope = scope;
}

static void end_with_statement(void *scope) {
    ehl_scope_end(scope);
}

EhlScope *ehl_scope_of(sqlite3_context *context) {
    EhlConnection *connection = sqlite3_user_data(context);
    int key = connection->trial_key ? connection->trial_key : ehl_scope_key;
    EhlScope *scope = sqlite3_get_auxdata(context, key);
    if (scope)
        return scope;
    scope = ehl_scope_begin(connection);
    if (!scope)
        return NULL;
    connection->scopes_begun++;
    sqlite3_set_auxdata(context, key, scope, end_with_statement);
    return sqlite3_get_auxdata(context, key); /* NULL if SQLite could not keep it */
}

int ehl_scope_choose_key(EhlConnection *connection) {
    if (ehl_scope_key == STATEMENT_KEY)
        return SQLITE_OK;
    /* Two functions over two rows must share one scope, which ends with them. NULL needs no index. */
    static const char trial[] = "SELECT ehl_is_free(column1), ehl_snap(column1) FROM (VALUES (NULL), (NULL))";
    connection->trial_key = STATEMENT_KEY;
    int code = sqlite3_exec(connection->db, trial, NULL, NULL, NULL);
    connection->trial_key = 0;
    if (code == SQLITE_OK && connection->scopes_begun == 1 && connection->spare_scope)
        ehl_scope_key = STATEMENT_KEY;
    return code == SQLITE_NOMEM ? code : SQLITE_OK;
}

/* A statement may spell one index in several ways. They all get the build that the first one got. */
static void keep_to_first_build(EhlScope *scope, EhlPin *pin) {
    for (size_t i = 0; i < scope->uses.count; i++) {
        const EhlPin *first = &scope->uses.items[i].pin;
        if (first->database == pin->database &&
            strcmp(first->reader->entry.name, pin->reader->entry.name) == 0) {
            ehl_pin_release(scope->connection, pin);
            *pin = ehl_pin_copy(first);
            return;
        }
    }
}

static EhlStatus add_use(EhlScope *scope, const char *name, EhlReader **reader, EhlError *error) {
    size_t name_size = name ? strlen(name) + 1 : 0;
    if (!EHL_RESERVE(scope->uses, scope->uses.count + 1) ||
        !EHL_RESERVE(scope->names, scope->names.count + name_size))
        return ehl_no_memory(error);
    EhlUse use = {.name_at = scope->names.count, .is_named = name != NULL};
    EhlStatus status = ehl_pin_acquire(scope->connection, name, &use.pin, error);
    if (status != EHL_OK)
        return status;
    keep_to_first_build(scope, &use.pin);
    if (name)
        memcpy(scope->names.items + use.name_at, name, name_size);
    else
        scope->unnamed = use.pin.reader;
    if (name && !scope->first_named)
        scope->first_named = use.pin.reader;
    scope->names.count += name_size;
    scope->uses.items[scope->uses.count++] = use;
    *reader = use.pin.reader;
    return EHL_OK;
}

EhlStatus ehl_scope_reader(EhlScope *scope, const char *name, EhlReader **reader, EhlError *error) {
    for (size_t i = 0; i < scope->uses.count; i++) {
        const EhlUse *use = &scope->uses.items[i];
        if (name ? use->is_named && strcmp(scope->names.items + use->name_at, name) == 0 : !use->is_named) {
            *reader = use->pin.reader;
            return EHL_OK;
        }
    }
    return add_use(scope, name, reader, error);
}

EhlReader *ehl_scope_find_prepared(EhlScope *scope, uint64_t fingerprint) {
    for (EhlPrepared *slot = scope->prepared; slot < scope->prepared + EHL_PREPARED_SLOTS; slot++)
        if (slot->used_at && slot->fingerprint == fingerprint) {
            slot->used_at = ++scope->prepared_uses;
            return &slot->view;
        }
    return NULL;
}

EhlStatus ehl_scope_prepare(EhlScope *scope, uint64_t fingerprint, const EhlReader *base,
                            const EhlShapes *added, EhlReader **view) {
    EhlPrepared *oldest = scope->prepared;
    for (EhlPrepared *slot = oldest + 1; slot < scope->prepared + EHL_PREPARED_SLOTS; slot++)
        oldest = slot->used_at < oldest->used_at ? slot : oldest;
    empty_slot(oldest);
    EhlStatus status = ehl_reader_avoiding(base, added, &oldest->view);
    if (status == EHL_OK) {
        oldest->fingerprint = fingerprint;
        oldest->used_at = ++scope->prepared_uses;
        *view = &oldest->view;
    }
    return status;
}

EhlLastCall *ehl_scope_last_call(EhlScope *scope, const void *site) {
    for (size_t i = 0; i < scope->last_call_count; i++)
        if (scope->last_calls[i].site == site)
            return &scope->last_calls[i];
    if (scope->last_call_count == EHL_LAST_CALL_SLOTS)
        return NULL;
    scope->last_calls[scope->last_call_count].site = site;
    return &scope->last_calls[scope->last_call_count++];
}
