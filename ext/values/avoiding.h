/* The value of ehl_avoiding: a blob that holds an index's name and the added obstacles.
 *
 * A pointer would not outlive a subquery, a sorter or a table, where it turns into NULL. A blob goes wherever
 * a name does, and its fingerprint lets a statement recognise it without reading the rest. It is in this
 * machine's byte order, and is no storage format. */
#ifndef EHL_EXT_VALUES_AVOIDING_H
#define EHL_EXT_VALUES_AVOIDING_H

#include "core/base/error.h"
#include "core/geometry/shapes.h"

/* All zero for the default index with nothing added. Owns what it points to. */
typedef struct {
    char *name;   /* NULL for the default index */
    int32_t srid; /* of the shapes; 0 for none */
    EhlShapes shapes;
} EhlAvoiding;

/* False if the bytes are no such value. Equal fingerprints mean equal values, but for a chance of 2^-64. */
bool ehl_avoiding_fingerprint(const void *blob, size_t size, uint64_t *fingerprint);

/* `avoiding` starts as all zero, and the caller clears it, after a failure too. */
EhlStatus ehl_avoiding_decode(const void *blob, size_t size, EhlAvoiding *avoiding, EhlError *error);

/* Adds shapes that ehl_geometry_read has given, and may change them. */
EhlStatus ehl_avoiding_add(EhlAvoiding *avoiding, EhlShapes *shapes, int32_t srid, EhlError *error);

/* The caller frees the blob. NULL when memory runs out. */
void *ehl_avoiding_encode(const EhlAvoiding *avoiding, size_t *size);

void ehl_avoiding_clear(EhlAvoiding *avoiding);

#endif
