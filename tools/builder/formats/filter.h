/* --where for files that are not databases: their attributes go into a table in memory, for SQLite to judge.
 */
#ifndef EHL_TOOLS_BUILDER_FORMATS_FILTER_H
#define EHL_TOOLS_BUILDER_FORMATS_FILTER_H

#include "tools/builder/formats/sql.h"

typedef enum { VALUE_NULL, VALUE_NUMBER, VALUE_TEXT } ValueKind;

typedef struct {
    char *name;
    sqlite3_stmt *store; /* NULL until a value has shown the column's type */
} FilterColumn;

/* Start from all zero but `where`. With `where` NULL, every feature passes. */
typedef struct {
    const char *where;
    sqlite3 *db;
    sqlite3_stmt *insert;
    EHL_LIST(FilterColumn) columns;
    size_t features;
    bool *passes;
} Filter;

/* Whether the condition may refer to this attribute. Others need not be set. */
bool filter_mentions(const Filter *filter, const char *name);

/* Starts the next feature, whose attributes follow. Those that are left out are NULL. */
EhlStatus filter_add_feature(Filter *filter, EhlError *error);
EhlStatus filter_set(Filter *filter, const char *name, ValueKind kind, Span value, EhlError *error);

/* Judges all the features, for filter_passes. */
EhlStatus filter_run(Filter *filter, EhlError *error);

/* Features count from 0. */
static inline bool filter_passes(const Filter *filter, size_t feature) {
    return !filter->where || (feature < filter->features && filter->passes[feature]);
}

void filter_free(Filter *filter);

#endif
