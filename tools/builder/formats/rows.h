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
EhlSpan field_text(const EhlField *field);

/* Whether it is meant as a geometry, damaged or not. A name such as "Triangle (park)" is not. */
bool field_is_geometry(const EhlField *field);
bool text_is_geometry(EhlSpan text);

/* A blob, or text that is WKT, GeoJSON or a blob in hexadecimal. NULL and blank text have no parts. */
EhlStatus field_decode(const EhlField *field, EhlDecoded *decoded, EhlError *error);

/* Adds it as one feature. */
EhlStatus field_read_geometry(const EhlField *field, Layer *layer, EhlError *error);

/* Gives the layer what the database says of its SRID, if anything. */
EhlStatus rows_define_srid(const Rows *rows, Layer *layer, EhlError *error);

#endif
