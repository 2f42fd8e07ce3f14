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
    table->connection->statement_keepers++;
    /* SQLite may destroy a module that was replaced before it disconnects the module's table. */
    table->connection->references++;
    *base = &table->base;
    return SQLITE_OK;
}

int ehl_table_disconnect(sqlite3_vtab *base) {
    Table *table = (Table *)base;
    table->connection->statement_keepers--;
    ehl_connection_release_statements(table->connection);
    ehl_connection_unreference(table->connection);
    free(table);
    return SQLITE_OK;
}

enum { ABSENT = -1, UNUSABLE = -2 };

/* A plan's number is the count of arguments, and these flags. A key is passed after the arguments. */
enum { COUNT_BITS = 0xFF, KEY_IS_LIST = 0x100, LACKS_ARGUMENTS = 0x200 };

#define FIRST_TO_TELL_IN 3038000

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

bool ehl_table_can_tell_in(void) {
    return SQLITE_VERSION_NUMBER >= FIRST_TO_TELL_IN && sqlite3_libversion_number() >= FIRST_TO_TELL_IN;
}

/* Where a function takes the values of an IN one at a time, SQLite compares each with the column as it is,
 * and forgets the affinity: the text '1' is then not IN a column of integers that holds 1. Where the function
 * takes the whole list, SQLite checks the IN itself. */
static bool take_whole_list(sqlite3_index_info *plan, int constraint) {
#if SQLITE_VERSION_NUMBER >= FIRST_TO_TELL_IN
    return ehl_table_can_tell_in() && sqlite3_vtab_in(plan, constraint, 1);
#else
    (void)plan, (void)constraint;
    return false;
#endif
}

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
    plan->idxNum = key >= 0 && function->has_ids && take_whole_list(plan, key) ? count | KEY_IS_LIST : count;
    /* The query has given an argument that SQLite does not hand over, as 3.40 does to the right of RIGHT
     * JOIN. To go on without would ask the default index in silence. */
    if (plan->colUsed >> (function->column_count + count))
        plan->idxNum |= LACKS_ARGUMENTS;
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
    free(cursor->keys.items);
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

/* Whether values of other types are equal depends on affinity and collation, which we leave to SQLite. */
static int add_key(EhlCursor *cursor, sqlite3_value *key) {
    cursor->has_keys &= sqlite3_value_type(key) == SQLITE_INTEGER;
    return !cursor->has_keys || EHL_PUSH(cursor->keys, sqlite3_value_int64(key)) ? SQLITE_OK : SQLITE_NOMEM;
}

static int compare_keys(const void *left, const void *right) {
    int64_t a = *(const int64_t *)left, b = *(const int64_t *)right;
    return (a > b) - (a < b);
}

static int add_key_list(EhlCursor *cursor, sqlite3_value *list) {
    int code = SQLITE_DONE;
#if SQLITE_VERSION_NUMBER >= FIRST_TO_TELL_IN
    sqlite3_value *key;
    for (code = sqlite3_vtab_in_first(list, &key); code == SQLITE_OK; code = sqlite3_vtab_in_next(list, &key))
        if (add_key(cursor, key) != SQLITE_OK)
            return SQLITE_NOMEM;
#else
    (void)list;
#endif
    if (cursor->keys.count)
        qsort(cursor->keys.items, cursor->keys.count, sizeof(int64_t), compare_keys);
    return code == SQLITE_DONE ? SQLITE_OK : code;
}

bool ehl_cursor_has_key(const EhlCursor *cursor, int64_t key) {
    if (cursor->keys.count <= 1)
        return cursor->keys.count && cursor->keys.items[0] == key;
    return bsearch(&key, cursor->keys.items, cursor->keys.count, sizeof key, compare_keys) != NULL;
}

int ehl_cursor_filter(sqlite3_vtab_cursor *base, int plan, const char *unused, int value_count,
                      sqlite3_value **values) {
    (void)unused;
    EhlCursor *cursor = (EhlCursor *)base;
    int count = plan & COUNT_BITS;
    cursor->row = cursor->row_count = cursor->keys.count = 0;
    cursor->rows_before = 0;
    cursor->has_keys = value_count > count;
    int code = !cursor->has_keys    ? SQLITE_OK
               : plan & KEY_IS_LIST ? add_key_list(cursor, values[count])
                                    : add_key(cursor, values[count]);
    if (code != SQLITE_OK)
        return code;
    EhlError error;
    EhlStatus status = plan & LACKS_ARGUMENTS
                           ? ehl_fail(&error, EHL_INVALID,
                                      "this SQLite passes no arguments to the right side of a RIGHT JOIN; "
                                      "swap the sides and write LEFT JOIN")
                           : start(cursor, count, values, &error);
    return conclude(cursor, status, &error);
}

static __attribute__((noinline)) int next_batch(EhlCursor *cursor) {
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
