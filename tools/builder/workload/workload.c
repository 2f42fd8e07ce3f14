/* input_read_trips: finding a workload among files and tables. */
#include "tools/builder/input.h"

#include "tools/builder/formats/sql.h"
#include "tools/builder/report.h"
#include "tools/builder/workload/trip_rows.h"
#include "tools/builder/workload/trip_text.h"

static EhlStatus read_table(const char *path, const char *table, Trips *trips, EhlError *error) {
    sqlite3 *db = NULL;
    char *select = sqlite3_mprintf("SELECT * FROM \"%w\"", table);
    EhlStatus status = select ? sql_open(path, &db, error) : ehl_no_memory(error);
    if (!status)
        status = trip_rows_read(&(Rows){db, sql_select}, select, trips, error);
    sqlite3_free(select);
    sqlite3_close(db);
    return status;
}

static EhlStatus read_file(const char *path, Trips *trips, EhlError *error) {
    FileKind kind = file_kind(path);
    if (kind == FILE_DATABASE)
        return ehl_fail(error, EHL_INVALID, "this is a database; name the table as FILE:TABLE");
    if (kind >= FILE_ZIP && kind <= FILE_OTHER_ARCHIVE)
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
    free(path);
    return report_in(trip_hand_over(status, &all, trips, count, error), error, source);
}
