#include "ext/functions/table.h"

#include "ext/extension.h"
#include "ext/values/failure.h"

typedef struct {
    sqlite3_vtab base;
    EhlConnection *connection;
    const EhlTableFunction *function;
} Table;

const EhlTableFunction *const *ehl_table_functions(void) {
    static const EhlTableFunction *const functions[] = {&ehl_path_points_function,
                                                        &ehl_matrix_function,
                                                        &ehl_nearest_function,
                                                        &ehl_via_labels_function,
                                                        &ehl_hub_labels_function,
                                                        &ehl_corners_function,
                                                        NULL};
    return functions;
}

static const EhlTableFunction *function_named(const char *name) {
    const EhlTableFunction *const *function = ehl_table_functions();
    while (*function && sqlite3_stricmp((*function)->name, name) != 0)
        function++;
    return *function;
}

/* The hidden columns have names that no table is likely to share: in `FROM trips, ehl_path_points(x1, ...)`
 * a hidden x1 would make the argument ambiguous. */
static int declare(sqlite3 *db, const EhlTableFunction *function) {
    char *sql = sqlite3_mprintf("CREATE TABLE x(%s, ehl_argument1 HIDDEN, ehl_argument2 HIDDEN,"
                                " ehl_argument3 HIDDEN, ehl_argument4 HIDDEN, ehl_argument5 HIDDEN)",
                                function->columns);
    int code = sql ? sqlite3_declare_vtab(db, sql) : SQLITE_NOMEM;
    sqlite3_free(sql);
    if (code != SQLITE_OK)
        return code;
    return sqlite3_vtab_config(db, function->runs_sql ? SQLITE_VTAB_DIRECTONLY : SQLITE_VTAB_INNOCUOUS);
}

int ehl_table_connect(sqlite3 *db, void *connection, int count, const char *const *words, sqlite3_vtab **base,
                      char **message) {
    (void)count;
    (void)message;
    const EhlTableFunction *function = function_named(words[0]);
    int code = function ? declare(db, function) : SQLITE_MISUSE;
    if (code != SQLITE_OK)
        return code;
    Table *table = malloc(sizeof *table);
    if (!table)
        return SQLITE_NOMEM;
    *table = (Table){.connection = connection, .function = function};
    table->connection->connected_tables++;
    /* SQLite may destroy a module that was replaced before it disconnects the module's table. */
    table->connection->references++;
    *base = &table->base;
    return SQLITE_OK;
}

int ehl_table_disconnect(sqlite3_vtab *base) {
    Table *table = (Table *)base;
    table->connection->connected_tables--;
    ehl_connection_release_statements(table->connection);
    ehl_connection_unreference(table->connection);
    free(table);
    return SQLITE_OK;
}

enum { ABSENT = -1, UNUSABLE = -2 };

/* Which constraint gives the column's value. */
static int find_equality(const sqlite3_index_info *plan, int column) {
    int found = ABSENT;
    for (int i = 0; i < plan->nConstraint; i++) {
        if (plan->aConstraint[i].iColumn != column || plan->aConstraint[i].op != SQLITE_INDEX_CONSTRAINT_EQ)
            continue;
        if (plan->aConstraint[i].usable)
            return i;
        found = UNUSABLE;
    }
    return found;
}

/* The plan's number is the count of arguments. A key, if there is one, is passed after them. */
int ehl_table_plan(sqlite3_vtab *base, sqlite3_index_info *plan) {
    const EhlTableFunction *function = ((Table *)base)->function;
    int count = 0;
    for (; count < EHL_MAX_ARGUMENTS; count++) {
        int constraint = find_equality(plan, function->column_count + count);
        if (constraint == UNUSABLE)
            return SQLITE_CONSTRAINT;
        if (constraint == ABSENT)
            break;
        plan->aConstraintUsage[constraint].argvIndex = count + 1;
        plan->aConstraintUsage[constraint].omit = 1;
    }
    int key = function->keyed_cost > 0 ? find_equality(plan, 0) : ABSENT;
    if (key >= 0)
        plan->aConstraintUsage[key].argvIndex = count + 1;
    plan->idxNum = count;
    plan->estimatedCost = key >= 0 ? function->keyed_cost : function->cost;
    plan->estimatedRows = (sqlite3_int64)(key >= 0 ? function->keyed_rows : function->rows);
    return SQLITE_OK;
}

int ehl_cursor_open(sqlite3_vtab *base, sqlite3_vtab_cursor **opened) {
    Table *table = (Table *)base;
    EhlCursor *cursor = calloc(1, table->function->cursor_size);
    if (!cursor)
        return SQLITE_NOMEM;
    cursor->function = table->function;
    cursor->scope = ehl_scope_begin(table->connection);
    if (!cursor->scope) {
        free(cursor);
        return SQLITE_NOMEM;
    }
    *opened = &cursor->base;
    return SQLITE_OK;
}

static void clear_arguments(EhlCursor *cursor) {
    for (int i = 0; i < EHL_MAX_ARGUMENTS; i++)
        ehl_value_clear(&cursor->arguments[i]);
}

int ehl_cursor_close(sqlite3_vtab_cursor *base) {
    EhlCursor *cursor = (EhlCursor *)base;
    if (cursor->function->clear)
        cursor->function->clear(cursor);
    clear_arguments(cursor);
    ehl_scope_end(cursor->scope);
    free(cursor);
    return SQLITE_OK;
}

static int conclude(EhlCursor *cursor, EhlStatus status, EhlError *error) {
    if (!ehl_failed(status))
        return SQLITE_OK;
    cursor->row_count = 0;
    Table *table = (Table *)cursor->base.pVtab;
    int code = ehl_failure_finish(table->connection, cursor->function->name, status, error);
    sqlite3_free(table->base.zErrMsg);
    table->base.zErrMsg = code == SQLITE_NOMEM ? NULL : sqlite3_mprintf("%s", error->message);
    return code;
}

static EhlStatus start(EhlCursor *cursor, int count, sqlite3_value **values, EhlError *error) {
    const EhlTableFunction *function = cursor->function;
    if (count < function->least_arguments || count > function->most_arguments)
        return ehl_fail(error, EHL_INVALID, "wrong number of arguments; it takes %s", function->usage);
    clear_arguments(cursor);
    for (int i = 0; i < count; i++)
        if (!ehl_value_keep(values[i], &cursor->arguments[i]))
            return ehl_no_memory(error);
    return function->start(cursor, count, values, error);
}

int ehl_cursor_filter(sqlite3_vtab_cursor *base, int count, const char *unused, int value_count,
                      sqlite3_value **values) {
    (void)unused;
    EhlCursor *cursor = (EhlCursor *)base;
    cursor->row = cursor->row_count = 0;
    cursor->rows_before = 0;
    /* Whether other types are equal depends on affinity and collation, which we leave to SQLite. */
    cursor->has_key = value_count > count && sqlite3_value_type(values[count]) == SQLITE_INTEGER;
    cursor->key = cursor->has_key ? sqlite3_value_int64(values[count]) : 0;
    EhlError error;
    return conclude(cursor, start(cursor, count, values, &error), &error);
}

static __attribute__((noinline)) int next_batch(EhlCursor *cursor) {
    cursor->rows_before += (int64_t)cursor->row_count;
    cursor->row = cursor->row_count = 0;
    EhlError error;
    return cursor->function->refill ? conclude(cursor, cursor->function->refill(cursor, &error), &error)
                                    : SQLITE_OK;
}

int ehl_cursor_next(sqlite3_vtab_cursor *base) {
    EhlCursor *cursor = (EhlCursor *)base;
    return ++cursor->row < cursor->row_count ? SQLITE_OK : next_batch(cursor);
}

int ehl_cursor_is_done(sqlite3_vtab_cursor *base) {
    return ((EhlCursor *)base)->row_count == 0;
}

int ehl_cursor_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid) {
    const EhlCursor *cursor = (EhlCursor *)base;
    *rowid = cursor->rows_before + (int64_t)cursor->row + 1;
    return SQLITE_OK;
}

int ehl_cursor_argument(sqlite3_vtab_cursor *base, sqlite3_context *context, int column) {
    const EhlCursor *cursor = (EhlCursor *)base;
    ehl_value_give(context, &cursor->arguments[column - cursor->function->column_count]);
    return SQLITE_OK;
}
