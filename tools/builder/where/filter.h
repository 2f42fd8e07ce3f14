/* --where for files that are not databases: each feature in turn is the one row of a table in memory, for
 * SQLite to judge. */
#ifndef EHL_TOOLS_BUILDER_WHERE_FILTER_H
#define EHL_TOOLS_BUILDER_WHERE_FILTER_H

#include "tools/builder/formats/sql.h"
#include "tools/builder/where/spatial.h"

typedef enum { VALUE_NULL, VALUE_NUMBER, VALUE_TEXT } ValueKind;

/* A name in the condition. */
typedef struct {
    char *name;
    bool is_plain;  /* no keyword, literal or function */
    bool is_ranked; /* followed by <, > or BETWEEN, and a number */
} FilterWord;

/* An attribute whose name is in the condition, in some letter case. */
typedef struct {
    char *name;
    unsigned kinds; /* a bit for each ValueKind that it has */
    int parameter;  /* of `insert`, or 0 where the condition means another spelling */
    bool was_set, had_loose_accent;
} FilterColumn;

/* Must stay at one address while it is open. */
typedef struct {
    const Layer *layer;
    EHL_LIST(FilterWord) words;
    EHL_LIST(FilterColumn) columns;
    int geometry_parameter; /* 0 when the condition does not ask for the geometry */
    const char *encoding;   /* of text, as text_convert takes it */
    Bytes converted;
    sqlite3 *db;
    sqlite3_stmt *insert, *test;
    Spatial spatial;
} Filter;

/* For a layer with a condition. Open, declare every attribute, and prepare; then set and judge each feature.
 * The caller closes the filter, also after a failure. A filter that is all zero may be closed too. */
EhlStatus filter_open(Filter *filter, const Layer *layer, EhlError *error);

/* Declare an attribute again for each kind of value that it has. */
EhlStatus filter_declare(Filter *filter, const char *name, ValueKind kind, EhlError *error);

/* For tags, which have no list: makes text of every name in the condition that is not yet declared. */
EhlStatus filter_declare_rest(Filter *filter, EhlError *error);

/* The geometry is called geom or geometry, unless an attribute is. */
EhlStatus filter_prepare(Filter *filter, EhlError *error);

/* NULL for an attribute that the condition does not use. */
FilterColumn *filter_find(const Filter *filter, const char *name);

/* Numbers are given as text too, in a terminated string. What is not set is NULL. */
EhlStatus filter_set(Filter *filter, FilterColumn *column, EhlSpan value, EhlError *error);

/* `geometry` is looked at only if filter->geometry_parameter is set. */
EhlStatus filter_judge(Filter *filter, const EhlField *geometry, bool *passes, EhlError *error);

void filter_close(Filter *filter);

#endif
