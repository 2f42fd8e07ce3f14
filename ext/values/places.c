#include "ext/values/places.h"

#include "ext/values/arguments.h"
#include "ext/values/select.h"

typedef struct {
    EhlConnection *connection;
    int32_t srid;
    EhlPlaces *places;
} Reading;

static EhlStatus check_columns(sqlite3_stmt *select, EhlError *error) {
    int columns = sqlite3_column_count(select);
    if (columns != 2 && columns != 3)
        return ehl_fail(error, EHL_INVALID,
                        "the SELECT has %d column%s; it must yield id, x, y or id, geometry", columns,
                        columns == 1 ? "" : "s");
    return EHL_OK;
}

static EhlStatus add_place(void *context, sqlite3_stmt *row, EhlError *error) {
    const Reading *reading = context;
    EhlPlaces *places = reading->places;
    int count = sqlite3_column_count(row) == 3 ? 2 : 1;
    sqlite3_value *values[] = {sqlite3_column_value(row, 1), sqlite3_column_value(row, count)};
    EhlDecoded *decoded = &reading->connection->decoded[0];
    EhlPlace place = {0};
    EhlEndKind kind = EHL_END_EMPTY;
    EhlStatus status = ehl_any_null(count, values)
                           ? EHL_OK
                           : ehl_argument_end(count, values, reading->srid, decoded, &place.at, &kind, error);
    if (status != EHL_OK) {
        EhlError cause = *error;
        return ehl_fail(error, status, "row %zu: %.900s", places->count + 1, cause.message);
    }
    place.is_given = kind != EHL_END_EMPTY;
    if (!EHL_PUSH(*places, place))
        return ehl_no_memory(error);
    /* From here on the list owns what the place holds. */
    EhlPlace *added = &places->items[places->count - 1];
    bool has_memory = ehl_value_keep(sqlite3_column_value(row, 0), &added->id);
    if (has_memory && kind == EHL_END_SHAPES) {
        added->shapes = calloc(1, sizeof *added->shapes);
        has_memory = added->shapes && ehl_shapes_append(added->shapes, &decoded->shapes);
    }
    return has_memory ? EHL_OK : ehl_no_memory(error);
}

EhlStatus ehl_places_read(EhlConnection *connection, const char *sql, const char *what, int32_t srid,
                          EhlPlaces *places, EhlError *error) {
    EhlRowTaker taker = {"SELECT id, x, y FROM places", check_columns, add_place,
                         &(Reading){connection, srid, places}};
    EhlStatus status = ehl_select_run(connection, sql, &taker, error);
    if (status == EHL_OK || status == EHL_INTERRUPTED)
        return status;
    EhlError cause = *error;
    return ehl_fail(error, status, "%s: %.950s", what, cause.message);
}

void ehl_places_clear(EhlPlaces *places) {
    for (size_t i = 0; i < places->count; i++) {
        EhlPlace *place = &places->items[i];
        ehl_value_clear(&place->id);
        if (place->shapes)
            ehl_shapes_free(place->shapes);
        free(place->shapes);
    }
    free(places->items);
    *places = (EhlPlaces){0};
}
