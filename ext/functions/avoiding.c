/* ehl_avoiding, and ehl_collect to feed it from a table. They only pack their arguments: the function that is
 * given the value finds the index, and prepares the obstacles. */
#include "ext/functions/scalars.h"
#include "ext/values/arguments.h"
#include "ext/values/failure.h"
#include "ext/values/results.h"

/* NULL reads as an empty geometry. The result is the connection's, until its next geometry argument. */
static EhlStatus read_geometry(sqlite3_context *context, sqlite3_value *value, EhlDecoded **decoded,
                               EhlError *error) {
    *decoded = &((EhlConnection *)sqlite3_user_data(context))->decoded[0];
    ehl_shapes_clear(&(*decoded)->shapes);
    return ehl_any_null(1, &value) ? EHL_OK : ehl_argument_geometry(value, *decoded, error);
}

static EhlStatus make_value(sqlite3_context *context, int count, sqlite3_value **values, EhlLastCall *call,
                            EhlError *error) {
    EhlAvoiding avoiding = {0};
    EhlDecoded *added;
    ehl_last_call_clear(call);
    EhlStatus status = count == 2 ? ehl_argument_avoiding(values[0], &avoiding, error) : EHL_OK;
    if (status == EHL_OK)
        status = read_geometry(context, values[count - 1], &added, error);
    if (status == EHL_OK)
        status = ehl_avoiding_add(&avoiding, &added->shapes, added->srid, error);
    for (int i = 0; i < count && status == EHL_OK; i++)
        status = ehl_value_keep(values[i], &call->arguments[i]) ? EHL_OK : EHL_NO_MEMORY;
    if (status == EHL_OK)
        call->result = ehl_avoiding_encode(&avoiding, &call->result_size);
    ehl_avoiding_clear(&avoiding);
    return status == EHL_OK && !call->result ? EHL_NO_MEMORY : status;
}

static bool is_repeat(const EhlLastCall *call, int count, sqlite3_value **values) {
    bool is_same = call->result != NULL && call->count == count;
    for (int i = 0; i < count && is_same; i++)
        is_same = ehl_value_is(&call->arguments[i], values[i]);
    return is_same;
}

/* SQLite calls this once for constant arguments, but for every row where one is a subquery or a column. */
static void sql_avoiding(sqlite3_context *context, int count, sqlite3_value **values) {
    if (count == 2 && ehl_any_null(1, values))
        return;
    EhlScope *scope = ehl_scope_of(context);
    EhlLastCall unkept = {0}, *kept = scope ? ehl_scope_last_call(scope, context) : NULL,
                *call = kept ? kept : &unkept;
    EhlError error;
    EhlStatus status = EHL_OK;
    if (count != 1 && count != 2)
        status = ehl_fail(&error, EHL_INVALID, "wrong number of arguments; it takes ([index,] geometry)");
    else if (!is_repeat(call, count, values))
        status = make_value(context, count, values, call, &error);
    call->count = count;
    if (status == EHL_OK)
        sqlite3_result_blob64(context, call->result, call->result_size,
                              SQLITE_TRANSIENT); // NOLINT(*-int-to-ptr)
    else
        ehl_failure_give(context, "ehl_avoiding", status, &error);
    ehl_last_call_clear(&unkept);
}

static void collect_row(sqlite3_context *context, int count, sqlite3_value **values) {
    (void)count;
    EhlDecoded *all = sqlite3_aggregate_context(context, sizeof *all), *row;
    EhlError error;
    EhlStatus status = all ? read_geometry(context, values[0], &row, &error) : EHL_NO_MEMORY;
    if (status == EHL_OK)
        status = ehl_geometry_append(&all->shapes, &all->srid, &row->shapes, row->srid, &error);
    if (status != EHL_OK)
        ehl_failure_give(context, "ehl_collect", status, &error);
}

/* SQLite calls this after a failure too. */
static void collect_finish(sqlite3_context *context) {
    EhlDecoded *all = sqlite3_aggregate_context(context, 0);
    if (!all)
        return;
    EhlEncodable collection = ehl_encodable(EHL_TYPE_COLLECTION, all->srid, &all->shapes);
    if (collection.part_count &&
        ehl_result_geometry(context, EHL_AS_SPATIALITE, &collection, false) != EHL_OK)
        sqlite3_result_error_nomem(context);
    ehl_shapes_free(&all->shapes);
}

const EhlScalar ehl_avoiding_scalars[] = {
    {"ehl_avoiding", -1, SQLITE_INNOCUOUS | SQLITE_DETERMINISTIC, .call = sql_avoiding},
    {"ehl_collect", 1, SQLITE_INNOCUOUS | SQLITE_DETERMINISTIC, .step = collect_row,
     .finish = collect_finish},
    {0},
};
