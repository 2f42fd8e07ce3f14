/* input_read_trips: finding a workload, and reading one that is a table. */
#include "tools/builder/input.h"

#include "tools/builder/formats/sql.h"
#include "tools/builder/report.h"
#include "tools/builder/workload/trip_text.h"

static EhlStatus find_columns(sqlite3_stmt *rows, TripColumns *columns, EhlError *error) {
    CsvRow names = {0};
    EhlStatus status = EHL_OK;
    for (int i = 0; !status && i < sqlite3_column_count(rows); i++) {
        const char *name = sqlite3_column_name(rows, i);
        if (!name || !EHL_PUSH(names, span_of(name)))
            status = ehl_no_memory(error);
    }
    if (!status)
        status = trip_find_columns(&names, columns, error);
    free(names.items);
    return status;
}

/* Numbers may be held as text, as the shell's .import leaves them. */
static EhlStatus add_row(sqlite3_stmt *row, const TripColumns *columns, Trips *trips, EhlError *error) {
    double values[TRIP_ROLES];
    EhlStatus status = EHL_OK;
    for (int role = 0; !status && role < TRIP_ROLES; role++) {
        bool present = columns->of[role] < (size_t)sqlite3_column_count(row);
        int column = present ? (int)columns->of[role] : 0,
            type = present ? sqlite3_column_type(row, column) : SQLITE_NULL;
        if (type == SQLITE_INTEGER || type == SQLITE_FLOAT)
            values[role] = sqlite3_column_double(row, column);
        else
            status = trip_read_value((TripRole)role, span_trim(span_of(present ? sql_text(row, column) : "")),
                                     &values[role], error);
    }
    return status ? status : trip_add(trips, values, error);
}

static EhlStatus read_table(const char *path, const char *table, Trips *trips, EhlError *error) {
    sqlite3 *db = NULL;
    sqlite3_stmt *row = NULL;
    TripColumns columns = {0};
    EhlStatus status = sql_open(path, &db, error);
    if (!status)
        status = sql_prepare(db, &row, error, "SELECT * FROM \"%w\"", table);
    if (!status)
        status = find_columns(row, &columns, error);
    while (sql_next(row, &status, error)) {
        status = add_row(row, &columns, trips, error);
        status = report_at(status, error, "row", trips->count + 1);
    }
    sqlite3_finalize(row);
    sqlite3_close(db);
    return status;
}

static EhlStatus read_file(const char *path, Trips *trips, EhlError *error) {
    FileKind kind = file_kind(path);
    if (kind == FILE_DATABASE)
        return ehl_fail(error, EHL_INVALID, "this is a database; name the table as FILE:TABLE");
    if (kind == FILE_ARCHIVE)
        return ehl_fail(error, EHL_INVALID, "this is an archive or a workbook; unpack it, or save it as CSV");
    Bytes text;
    EhlStatus status = text_load(path, &text, error);
    if (!status)
        status = trip_text_read(text.items, text_ends_with(path, ".scen"), trips, error);
    free(text.items);
    return status;
}

static EhlStatus read_source(const char *path, const char *table, const char *database, Trips *trips,
                             EhlError *error) {
    if (table)
        return read_table(path, table, trips, error);
    if (file_exists(path))
        return read_file(path, trips, error);
    if (!database || !file_exists(database))
        return ehl_fail(error, EHL_IO, "no such file or table");
    EhlStatus status = read_table(database, path, trips, error);
    if (status)
        report_place(error, "no such file, so taken as a table of %s", database);
    return status;
}

EhlStatus input_read_trips(const char *source, const char *database, EhlTrip **trips, size_t *count,
                           EhlError *error) {
    const char *table = NULL;
    char *path = file_and_table(source, &table);
    Trips all = {0};
    EhlStatus status = path ? read_source(path, table, database, &all, error) : ehl_no_memory(error);
    if (!status && !all.count)
        status = ehl_fail(error, EHL_INVALID, "the workload has no rows");
    if (status) {
        free(all.items);
        all = (Trips){0};
    }
    *trips = all.items;
    *count = all.count;
    free(path);
    return report_in(status, error, source);
}
