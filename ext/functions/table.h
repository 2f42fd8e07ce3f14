/* What the table-valued functions share: SQLite's virtual-table protocol, with the arguments as hidden
 * columns. A function makes its rows in batches, so that stepping within one costs only an increment. */
#ifndef EHL_EXT_FUNCTIONS_TABLE_H
#define EHL_EXT_FUNCTIONS_TABLE_H

#include "ext/cache/scope.h"
#include "ext/values/value.h"

enum { EHL_MAX_ARGUMENTS = 5 };

typedef struct EhlTableFunction EhlTableFunction;

/* The first member of each function's own cursor, which starts as all zero. */
typedef struct {
    sqlite3_vtab_cursor base;
    size_t row, row_count; /* in the current batch; an empty batch is the end */
    int64_t rows_before;   /* added to `row` for a rowid; see `refill` */
    const EhlTableFunction *function;
    EhlScope *scope;
    EhlValue arguments[EHL_MAX_ARGUMENTS];
    /* The query keeps only the rows whose first column equals one of the keys, which are sorted. It checks
     * that itself, so a function may leave the other rows out but need not. */
    bool has_keys;
    EHL_LIST(int64_t) keys;
} EhlCursor;

struct EhlTableFunction {
    const char *name;
    const char *usage;   /* its arguments, for a message */
    const char *columns; /* as in CREATE TABLE */
    int column_count, least_arguments, most_arguments;
    bool runs_sql;                             /* which bars it from views and triggers */
    double cost, rows, keyed_cost, keyed_rows; /* for the planner; the last two are 0 if it takes no key */
    bool has_ids;                              /* its first column has no type, and holds values of any */
    size_t cursor_size;
    /* Sets row_count, which is 0 on entry. A join calls it again and again on one cursor. */
    EhlStatus (*start)(EhlCursor *cursor, int count, sqlite3_value **values, EhlError *error);
    /* The same for each later batch; NULL when there is only one. It also sets rows_before. RIGHT JOIN, FULL
     * JOIN and OR know a row by its rowid, so a row must get the same one whatever the keys leave out. */
    EhlStatus (*refill)(EhlCursor *cursor, EhlError *error);
    /* Frees what the function's own part of the cursor holds. May be NULL. */
    void (*clear)(EhlCursor *cursor);
    sqlite3_module module; /* EHL_MODULE */
};

/* SQLite calls `column` directly, which passes on to ehl_cursor_argument what is past its own columns. */
#define EHL_MODULE(column)                                                                                   \
    {                                                                                                        \
        .xConnect = ehl_table_connect, .xBestIndex = ehl_table_plan, .xDisconnect = ehl_table_disconnect,    \
        .xOpen = ehl_cursor_open, .xClose = ehl_cursor_close, .xFilter = ehl_cursor_filter,                  \
        .xNext = ehl_cursor_next, .xEof = ehl_cursor_is_done, .xColumn = (column),                           \
        .xRowid = ehl_cursor_rowid                                                                           \
    }

bool ehl_cursor_has_key(const EhlCursor *cursor, int64_t key);

/* Whether this SQLite tells a function that its keys come from IN. */
bool ehl_table_can_tell_in(void);

int ehl_cursor_argument(sqlite3_vtab_cursor *base, sqlite3_context *context, int column);

/* The module's client data is the EhlConnection. */
int ehl_table_connect(sqlite3 *db, void *connection, int count, const char *const *words, sqlite3_vtab **base,
                      char **message);
int ehl_table_plan(sqlite3_vtab *base, sqlite3_index_info *plan);
int ehl_table_disconnect(sqlite3_vtab *base);
int ehl_cursor_open(sqlite3_vtab *base, sqlite3_vtab_cursor **opened);
int ehl_cursor_close(sqlite3_vtab_cursor *base);
int ehl_cursor_filter(sqlite3_vtab_cursor *base, int plan, const char *unused, int value_count,
                      sqlite3_value **values);
int ehl_cursor_next(sqlite3_vtab_cursor *base);
int ehl_cursor_is_done(sqlite3_vtab_cursor *base);
int ehl_cursor_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid);

extern const EhlTableFunction ehl_path_points_function, ehl_matrix_function, ehl_nearest_function,
    ehl_via_labels_function, ehl_hub_labels_function, ehl_corners_function;

/* Ends with NULL. */
const EhlTableFunction *const *ehl_table_functions(void);

#endif
