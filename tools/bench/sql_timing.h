/* Times through SQLite, with the extension's code linked into the tool. */
#ifndef EHL_TOOLS_BENCH_SQL_TIMING_H
#define EHL_TOOLS_BENCH_SQL_TIMING_H

#include "tools/bench/generate.h"

/* One statement over a table of all queries; or a prepared statement run once for each, in autocommit or
 * inside BEGIN. */
typedef enum { SQL_SCAN, SQL_AUTOCOMMIT, SQL_IN_TRANSACTION, SQL_STYLE_COUNT } SqlStyle;

/* The empty question only adds the four coordinates. */
typedef enum { SQL_EMPTY, SQL_DISTANCE, SQL_PATH, SQL_QUESTION_COUNT } SqlQuestion;

typedef struct {
    const char *database;
    const char *name; /* NULL: the functions are called without one */
    Trips trips;
    uint64_t passes;
    uint64_t threads; /* below 2: no rates are measured */
} SqlPlan;

typedef struct {
    double mean[SQL_QUESTION_COUNT]; /* nanoseconds a query, in the fastest pass */
    double one_rate, all_rate;       /* distances a second, on one thread and on all */
    double empty_ratio;              /* of the same two rates for the empty question: SQLite's own gain */
} SqlTimes;

/* No other connection of this process should hold the database open: its lock would make ours cheaper. */
EhlStatus time_sql(const SqlPlan *plan, SqlTimes times[SQL_STYLE_COUNT], EhlError *error);

#endif
