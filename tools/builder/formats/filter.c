#include "tools/builder/formats/filter.h"

#include "tools/builder/report.h"

/* A name that no attribute is likely to have. */
#define KEY "\"ehl feature\""

bool filter_mentions(const Filter *filter, const char *name) {
    for (Span rest = span_of(filter->where); *name && span_length(rest); rest.start++)
        if (span_starts_with(rest, name))
            return true;
    return false;
}

static EhlStatus execute(sqlite3_stmt *statement, EhlError *error) {
    EhlStatus status = EHL_OK;
    (void)sql_next(statement, &status, error);
    sqlite3_reset(statement);
    return status;
}

EhlStatus filter_add_feature(Filter *filter, EhlError *error) {
    if (!filter->db && (sqlite3_open(":memory:", &filter->db) ||
                        sqlite3_exec(filter->db, "BEGIN; CREATE TABLE features(" KEY " INTEGER PRIMARY KEY)",
                                     NULL, NULL, NULL) ||
                        sqlite3_prepare_v2(filter->db, "INSERT INTO features(" KEY ") VALUES (?)", -1,
                                           &filter->insert, NULL)))
        return sql_failure(filter->db, error);
    sqlite3_bind_int64(filter->insert, 1, (sqlite3_int64)filter->features++);
    return execute(filter->insert, error);
}

/* The type makes 5 and '5' compare as they would in a GeoPackage of the same data. */
static EhlStatus create_column(Filter *filter, FilterColumn *column, ValueKind kind, EhlError *error) {
    sqlite3_stmt *alter = NULL;
    EhlStatus status = sql_prepare(filter->db, &alter, error, "ALTER TABLE features ADD \"%w\" %s",
                                   column->name, kind == VALUE_NUMBER ? "NUMERIC" : "TEXT");
    if (!status)
        status = execute(alter, error);
    sqlite3_finalize(alter);
    return status ? status
                  : sql_prepare(filter->db, &column->store, error,
                                "UPDATE features SET \"%w\" = ? WHERE " KEY " = ?", column->name);
}

static FilterColumn *find_column(Filter *filter, const char *name) {
    for (size_t i = 0; i < filter->columns.count; i++)
        if (sqlite3_stricmp(filter->columns.items[i].name, name) == 0)
            return &filter->columns.items[i];
    char *copy = strdup(name);
    if (copy && EHL_PUSH(filter->columns, (FilterColumn){copy, NULL}))
        return &filter->columns.items[filter->columns.count - 1];
    free(copy);
    return NULL;
}

EhlStatus filter_set(Filter *filter, const char *name, ValueKind kind, Span value, EhlError *error) {
    FilterColumn *column = find_column(filter, name);
    if (!column)
        return ehl_no_memory(error);
    if (kind == VALUE_NULL)
        return EHL_OK;
    EhlStatus status = column->store ? EHL_OK : create_column(filter, column, kind, error);
    if (status)
        return status;
    if (sqlite3_bind_text64(column->store, 1, value.start, span_length(value), SQLITE_STATIC, SQLITE_UTF8))
        return sql_failure(filter->db, error);
    sqlite3_bind_int64(column->store, 2, (sqlite3_int64)filter->features - 1);
    return execute(column->store, error);
}

EhlStatus filter_run(Filter *filter, EhlError *error) {
    if (!filter->features)
        return EHL_OK;
    filter->passes = ehl_array(filter->features, sizeof *filter->passes);
    EhlStatus status = filter->passes ? EHL_OK : ehl_no_memory(error);
    for (size_t i = 0; !status && i < filter->columns.count; i++)
        if (!filter->columns.items[i].store)
            status = create_column(filter, &filter->columns.items[i], VALUE_NULL, error);
    sqlite3_stmt *row = NULL;
    if (!status)
        status = sql_prepare_where(filter->db, "SELECT " KEY " FROM features", filter->where, &row, error);
    if (status)
        return status;
    while (sql_next(row, &status, error))
        if ((size_t)sqlite3_column_int64(row, 0) < filter->features)
            filter->passes[sqlite3_column_int64(row, 0)] = true;
    sqlite3_finalize(row);
    return report_in(status, error, "--where");
}

void filter_free(Filter *filter) {
    for (size_t i = 0; i < filter->columns.count; i++) {
        free(filter->columns.items[i].name);
        sqlite3_finalize(filter->columns.items[i].store);
    }
    free(filter->columns.items);
    free(filter->passes);
    sqlite3_finalize(filter->insert);
    sqlite3_close(filter->db);
}
