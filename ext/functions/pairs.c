#include "ext/functions/pairs.h"

#include <string.h>

#include "core/codec/number.h"
#include "ext/values/arguments.h"
#include "ext/values/failure.h"

static const char *const roles[] = {"sources", "targets"};

void ehl_pairs_clear(EhlCursor *cursor) {
    EhlPairCursor *pairs = (EhlPairCursor *)cursor;
    if (pairs->set)
        ehl_targets_free(pairs->set);
    ehl_places_clear(&pairs->sources);
    ehl_places_clear(&pairs->targets);
    free(pairs->set_places.items);
    free(pairs->texts[0]);
    free(pairs->texts[1]);
    *pairs = (EhlPairCursor){.cursor = *cursor};
}

static EhlStatus poll_interrupt(const EhlPairCursor *pairs, EhlError *error) {
    return ehl_connection_is_interrupted(pairs->cursor.scope->connection)
               ? ehl_fail(error, EHL_INTERRUPTED, "interrupted")
               : EHL_OK;
}

static EhlStatus add_row_context(const EhlReader *reader, const char *role, size_t place, EhlStatus status,
                                 EhlError *error) {
    if (status != EHL_INVALID)
        return ehl_query_outcome(reader, status, error);
    return ehl_fail(error, status, "%s: row %zu: %.900s", role, place + 1, ehl_query_message(reader->query));
}

static EhlStatus gather_targets(EhlPairCursor *pairs, const EhlReader *reader, EhlError *error) {
    EhlTargets *set;
    EhlStatus status = ehl_query_outcome(reader, ehl_targets_new(reader->query, &set), error);
    if (status != EHL_OK)
        return status;
    pairs->set = set;
    for (size_t i = 0; i < pairs->targets.count; i++) {
        const EhlPlace *target = &pairs->targets.items[i];
        if (!target->is_given)
            continue;
        if (!EHL_PUSH(pairs->set_places, i))
            return ehl_no_memory(error);
        status =
            target->shapes ? ehl_targets_add_shapes(set, target->shapes) : ehl_targets_add(set, target->at);
        status = add_row_context(reader, roles[1], i, status, error);
        if (!ehl_failed(status))
            status = poll_interrupt(pairs, error);
        if (status != EHL_OK)
            return status;
    }
    return EHL_OK;
}

static EhlStatus load(EhlPairCursor *pairs, const EhlReader *reader, const char **texts, EhlError *error) {
    ehl_pairs_clear(&pairs->cursor);
    for (int i = 0; i < 2; i++) {
        pairs->texts[i] = strdup(texts[i]);
        if (!pairs->texts[i])
            return ehl_no_memory(error);
        EhlStatus status = ehl_places_read(pairs->cursor.scope->connection, pairs->texts[i], roles[i],
                                           reader->srid, i ? &pairs->targets : &pairs->sources, error);
        if (status != EHL_OK)
            return status;
    }
    EhlStatus status = gather_targets(pairs, reader, error);
    pairs->reader = status == EHL_OK ? reader : NULL;
    return status;
}

EhlStatus ehl_pairs_start(EhlPairCursor *pairs, sqlite3_value **values, sqlite3_value *index,
                          EhlError *error) {
    const char *texts[2];
    EhlReader *reader;
    EhlStatus status = ehl_argument_text(values[0], roles[0], &texts[0], error);
    if (status == EHL_OK)
        status = ehl_argument_text(values[1], roles[1], &texts[1], error);
    if (status == EHL_OK)
        status = ehl_argument_index(pairs->cursor.scope, index, &reader, error);
    if (status != EHL_OK)
        return status;
    pairs->next_source = 0;
    bool is_loaded = pairs->reader == reader && strcmp(pairs->texts[0], texts[0]) == 0 &&
                     strcmp(pairs->texts[1], texts[1]) == 0;
    return is_loaded ? EHL_OK : load(pairs, reader, texts, error);
}

static bool is_wanted(const EhlCursor *cursor, const EhlValue *id) {
    return !cursor->has_keys || id->type != SQLITE_INTEGER || ehl_cursor_has_key(cursor, id->integer);
}

/* An old SQLite drops such a source if the key came from IN, and does not say whether it did. */
static bool may_be_lost(const EhlCursor *cursor, const EhlValue *id) {
    if (!cursor->has_keys || id->type != SQLITE_TEXT || ehl_table_can_tell_in())
        return false;
    const char *text = (const char *)sqlite3_value_text(id->copy);
    double number;
    return text && ehl_number_parse(text, strlen(text), &number) && number == (double)cursor->keys.items[0];
}

EhlStatus ehl_pairs_next_source(EhlPairCursor *pairs, EhlError *error) {
    size_t next = pairs->next_source;
    while (next < pairs->sources.count && !is_wanted(&pairs->cursor, &pairs->sources.items[next].id))
        next++;
    pairs->source = next < pairs->sources.count ? &pairs->sources.items[next] : NULL;
    pairs->next_source = next + 1;
    pairs->cursor.rows_before = (int64_t)(next * pairs->targets.count);
    if (pairs->source && may_be_lost(&pairs->cursor, &pairs->source->id))
        return ehl_fail(
            error, EHL_INVALID,
            "sources: row %zu: before 3.38, SQLite cannot safely match an id held as text with a number; "
            "select CAST(id AS INTEGER)",
            next + 1);
    return poll_interrupt(pairs, error);
}

EhlStatus ehl_pairs_outcome(const EhlPairCursor *pairs, EhlStatus status, EhlError *error) {
    return add_row_context(pairs->reader, roles[0], pairs->next_source - 1, status, error);
}
