/* What `ehl info` and ehl_info() say of an index. */
#ifndef EHL_EXT_STORE_DESCRIPTION_H
#define EHL_EXT_STORE_DESCRIPTION_H

#include "core/codec/json.h"
#include "ext/store/store.h"

typedef struct {
    EhlSummary summary; /* complete, whatever the format */
    char *options;      /* as ehl_store_options gives them; the caller frees it, after a failure too */
} EhlDescription;

/* Reads no more than it must, and so describes an index that is too large to open. */
EhlStatus ehl_description_read(sqlite3 *db, const char *schema, const EhlEntry *entry,
                               EhlDescription *description, EhlError *error);

/* "planar" or "lon/lat". */
const char *ehl_coordinates_name(const EhlSummary *summary);

/* Adds the members of a JSON object, with `separator` between them and no braces, so that the caller can add
 * more. With no description, they are the name and the format. */
void ehl_description_write(const EhlEntry *entry, const EhlDescription *description, const char *separator,
                           EhlText *json);

/* Finds the index as ehl_catalog_find does, and adds its members on one line. */
EhlStatus ehl_describe_by_name(sqlite3 *db, const char *schema, const char *name, EhlText *json,
                               EhlError *error);

#endif
