#include "tools/builder/workload/trip_text.h"

#include "tools/builder/report.h"

/* A scenario's row: bucket, map, width, height, x1, y1, x2, y2, distance. The map's name may hold spaces. */
enum { SCENARIO_FIELDS = 9, SCENARIO_X1_FROM_END = 5 };

typedef struct {
    Lines lines;
    CsvRow row;
    char delimiter;
    TripColumns columns;
    CsvMarks marks;
} Table;

static size_t count_numbers(const CsvRow *row) {
    size_t count = 0;
    double value = 0;
    for (size_t i = 0; i < row->count; i++)
        count += csv_number(row->items[i], &value);
    return count;
}

/* A first row with a slip in it must not pass for a title, nor a title with a year in it for a row. */
static bool looks_like_data(const CsvRow *row) {
    size_t numbers = count_numbers(row);
    return numbers >= 2 && 2 * numbers >= row->count;
}

/* A spreadsheet's #N/A at the start of a row is no comment. */
static bool is_comment(EhlSpan line, const CsvRow *row) {
    line = span_trim(line);
    return ehl_span_starts_with(line, "# ") || (ehl_span_starts_with(line, "#") && !looks_like_data(row));
}

/* Leaves table->lines before the first row of data. Above it may be titles, and last of all a header. */
static EhlStatus find_layout(Table *table, EhlError *error) {
    EhlSpan line;
    size_t half_header = 0; /* the line of one with too few known names */
    EhlError lack;
    for (Lines before = table->lines; text_next_line(&table->lines, &line); before = table->lines) {
        table->delimiter = csv_delimiter(line);
        if (!csv_split(&table->lines, line, table->delimiter, &table->row))
            return ehl_no_memory(error);
        size_t names = trip_count_names(&table->row), number = before.number + 1;
        bool comment = is_comment(line, &table->row);
        if (names && !(comment && table->delimiter == ' ') && !looks_like_data(&table->row)) {
            if (!trip_find_columns(&table->row, &table->columns, &lack))
                return EHL_OK;
            half_header = comment || (names < 2 && table->delimiter == ' ') ? half_header : number;
        }
        if (comment || !looks_like_data(&table->row))
            continue;
        if (half_header)
            return ehl_fail(error, EHL_INVALID, "line %zu: %s", half_header, lack.message);
        table->lines = before;
        return report_at(trip_find_columns(&table->row, &table->columns, error), error, "line", number);
    }
    return ehl_fail(error, EHL_INVALID, "found no row of numbers x1, y1, x2, y2");
}

static EhlStatus add_row(Table *table, Trips *trips, EhlError *error) {
    if (table->row.count > table->columns.count)
        return ehl_fail(error, EHL_INVALID, "found %zu columns, not %zu%s", table->row.count,
                        table->columns.count,
                        table->delimiter == ',' ? "; decimal commas need semicolons between columns" : "");
    double values[TRIP_ROLES];
    EhlStatus status = EHL_OK;
    for (int role = 0; !status && role < TRIP_ROLES; role++) {
        size_t column = table->columns.of[role];
        EhlSpan field = column < table->row.count ? table->row.items[column] : ehl_span_of("");
        status = trip_read_value((TripRole)role, field, &values[role], error);
        if (!status)
            status = csv_note_mark(&table->marks, field, table->lines.number, error);
    }
    return status ? status : trip_add(trips, values, error);
}

static EhlStatus add_scenario_row(Table *table, Trips *trips, EhlError *error) {
    if (!trips->count && ehl_span_is(table->row.items[0], "version"))
        return EHL_OK;
    if (table->row.count < SCENARIO_FIELDS)
        return ehl_fail(error, EHL_INVALID, "found %zu of a scenario's %d columns", table->row.count,
                        SCENARIO_FIELDS);
    size_t x1 = table->row.count - SCENARIO_X1_FROM_END;
    table->columns = (TripColumns){{x1, x1 + 1, x1 + 2, x1 + 3, TRIP_NO_COLUMN}, table->row.count};
    return add_row(table, trips, error);
}

EhlStatus trip_text_read(const char *text, bool is_scenario, Trips *trips, EhlError *error) {
    Table table = {.lines = {text, 0}, .delimiter = ' '};
    EhlSpan line = span_trim(ehl_span_of(text));
    is_scenario |= ehl_span_starts_with(line, "version 1\n") || ehl_span_starts_with(line, "version 1.0\n");
    EhlStatus status = is_scenario ? EHL_OK : find_layout(&table, error);
    while (!status && text_next_line(&table.lines, &line)) {
        size_t number = table.lines.number;
        if (!csv_split(&table.lines, line, table.delimiter, &table.row))
            status = ehl_no_memory(error);
        else if (table.row.count && !is_comment(line, &table.row))
            status = is_scenario ? add_scenario_row(&table, trips, error) : add_row(&table, trips, error);
        status = report_at(status, error, "line", number);
    }
    free(table.row.items);
    /* Between semicolons, commas are decimal. */
    return status || table.delimiter == ';' ? status : csv_check_marks(&table.marks, "line", error);
}
