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
        return ehl_fail(error, EHL_INVALID, "the SELECT has %d column%s; it must yield id, x, y or id, point",
                        columns, columns == 1 ? "" : "s");
    return EHL_OK;
}

static EhlStatus add_place(void *context, sqlite3_stmt *row, EhlError *error) {
    const Reading *reading = context;
    EhlPlaces *places = reading->places;
    int count = sqlite3_column_count(row) == 3 ? 2 : 1;
    sqlite3_value *values[] = {sqlite3_column_value(row, 1), sqlite3_column_value(row, count)};
    EhlPlace place = {0};
    bool is_empty = ehl_any_null(count, values);
    EhlStatus status = is_empty ? EHL_OK
                                : ehl_argument_point(reading->connection, count, values, reading->srid,
                                                     &place.at, &is_empty, error);
    if (status != EHL_OK) {
        EhlError cause = *error;
        return ehl_fail(error, status, "row %zu: %.900s", places->count + 1, cause.message);
    }
    place.has_point = !is_empty;
    if (!EHL_RESERVE(*places, places->count + 1) || !ehl_value_keep(sqlite3_column_value(row, 0), &place.id))
        return ehl_no_memory(error);
    places->items[places->count++] = place;
    return EHL_OK;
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
    for (size_t i = 0; i < places->count; i++)
        ehl_value_clear(&places->items[i].id);
    free(places->items);
    *places = (EhlPlaces){0};
}
