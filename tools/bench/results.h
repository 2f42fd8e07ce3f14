/* What `ehl bench` found, as a table or as JSON. */
#ifndef EHL_TOOLS_BENCH_RESULTS_H
#define EHL_TOOLS_BENCH_RESULTS_H

#include "tools/bench/sql_timing.h"
#include "tools/bench/timing.h"

typedef struct {
    size_t queries;
    EhlKernel kernel;
    uint64_t memory_bytes;
    CoreTimes core;
    bool has_sql;
    uint64_t threads; /* below 2: `sql` holds no rates */
    SqlTimes sql[SQL_STYLE_COUNT];
} Results;

void results_print_table(const Results *results);

void results_print_json(const Results *results);

#endif
