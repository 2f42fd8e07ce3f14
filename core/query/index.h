/* An open index: the cache of its blobs. Any number of threads may share one. */
#ifndef EHL_QUERY_INDEX_H
#define EHL_QUERY_INDEX_H

#include "core/format/summary.h"

typedef struct EhlIndex EhlIndex;

/* Reads and verifies all that queries need but the regions and the hub labels, which are read on first use.
 * The index keeps no reference to `source`. */
EhlStatus ehl_index_open(const EhlSource *source, EhlIndex **index, EhlError *error);

void ehl_index_close(EhlIndex *index);

const EhlSummary *ehl_index_summary(const EhlIndex *index);

/* Reads up to `most` of the regions that are not cached yet, or about as many bytes of hub labels. */
EhlStatus ehl_index_load(EhlIndex *index, const EhlSource *source, size_t most, EhlError *error);

/* Whether every region and hub label is cached, so that no query will read from a source again. */
bool ehl_index_is_loaded(const EhlIndex *index);

/* Verifies every blob of every part. The message names the first that is wrong. */
EhlStatus ehl_index_check(const EhlSource *source, EhlError *error);

#endif
