/* One build of one index, as one connection queries it. */
#ifndef EHL_EXT_CACHE_READER_H
#define EHL_EXT_CACHE_READER_H

#include "core/query/query.h"
#include "ext/cache/watch.h"

typedef struct EhlReader {
    EhlQuery *query;
    EhlIndex *index; /* shared with other connections */
    int32_t srid;
    EhlStore *store;
    EhlEntry entry; /* the catalog's row; the name is the reader's own */
    EhlFileId file;
    size_t pins;              /* statements that are using it */
    size_t locked_statements; /* so far, that needed a transaction for it */
    struct EhlReader *next;
} EhlReader;

/* The watch must be holding its database, and `entry` be from its fresh catalog. */
EhlStatus ehl_reader_open(const EhlWatch *watch, const EhlEntry *entry, EhlReader **reader, EhlError *error);

/* Makes `view` a reader of the same build with further obstacles. It owns only its query, which must be freed
 * before `base` is closed. A failure is explained by the query of `base`. */
EhlStatus ehl_reader_avoiding(const EhlReader *base, const EhlShapes *added, EhlReader *view);

void ehl_reader_close(EhlReader *reader);

bool ehl_reader_is_of(const EhlReader *reader, const EhlWatch *watch, const EhlEntry *entry);

/* Called for each statement that holds the database. Once there have been many, it caches a few more regions
 * each time, so that in the end statements need no lock. */
EhlStatus ehl_reader_read_ahead(EhlReader *reader, EhlError *error);

#endif
