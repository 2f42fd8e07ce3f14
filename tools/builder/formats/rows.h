/* The rows of a database, whether the builder has opened it or its caller has. */
#ifndef EHL_TOOLS_BUILDER_FORMATS_ROWS_H
#define EHL_TOOLS_BUILDER_FORMATS_ROWS_H

#include "ext/builder_interface.h"
#include "tools/builder/formats/layer.h"
#include "tools/builder/text/text.h"

typedef struct {
    void *context;
    /* As EhlBuilderHost's. */
    EhlStatus (*select)(void *context, const char *sql, EhlRowVisitor *visit, void *visitor_context,
                        EhlError *error);
} Rows;

/* The bytes of text or a blob, trimmed; empty for any other field. */
Span field_text(const EhlField *field);

/* Whether it starts as a geometry does. */
bool field_is_geometry(const EhlField *field);

/* Adds a blob or WKT as one feature. */
EhlStatus field_read_geometry(const EhlField *field, Layer *layer, EhlError *error);

/* Gives the layer what the database says of its SRID, if anything. */
EhlStatus rows_define_srid(const Rows *rows, Layer *layer, EhlError *error);

#endif
