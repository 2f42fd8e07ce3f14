#include "tools/builder/workload/trip_rows.h"

#include "tools/builder/report.h"

typedef struct {
    TripColumns columns;
    Trips *trips;
    CsvMarks marks;
} Table;

static EhlStatus find_columns(const EhlField *fields, size_t count, TripColumns *columns, EhlError *error) {
    CsvRow names = {0};
    EhlStatus status = EHL_OK;
    for (size_t i = 0; !status && i < count; i++)
        if (!EHL_PUSH(names, ehl_span_of(fields[i].name)))
            status = ehl_no_memory(error);
    if (!status)
        status = trip_find_columns(&names, columns, error);
    free(names.items);
    return status;
}

/* Numbers may be held as text, as the shell's .import leaves them. */
static EhlStatus read_value(Table *table, TripRole role, const EhlField *field, double *value,
                            EhlError *error) {
    if (field->type == EHL_FIELD_NUMBER) {
        *value = field->number;
        return EHL_OK;
    }
    EhlStatus status = trip_read_value(role, field_text(field), value, error);
    return status ? status : csv_note_mark(&table->marks, field_text(field), table->trips->count + 1, error);
}

static EhlStatus add_row(void *context, const EhlField *fields, size_t count, EhlError *error) {
    Table *table = context;
    EhlStatus status = table->trips->count ? EHL_OK : find_columns(fields, count, &table->columns, error);
    if (status)
        return status;
    double values[TRIP_ROLES];
    for (int role = 0; !status && role < TRIP_ROLES; role++) {
        size_t column = table->columns.of[role];
        status = read_value(table, (TripRole)role, column < count ? &fields[column] : &(EhlField){0},
                            &values[role], error);
    }
    if (!status)
        status = trip_add(table->trips, values, error);
    return report_at(status, error, "row", table->trips->count + 1);
}

EhlStatus trip_rows_read(const Rows *rows, const char *select, Trips *trips, EhlError *error) {
    Table table = {.trips = trips};
    EhlStatus status = rows->select(rows->context, select, add_row, &table, error);
    return status ? status : csv_check_marks(&table.marks, "row", error);
}
