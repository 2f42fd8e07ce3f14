/* All that the extension and the builder library (ehl_builder.so) know of each other.
 *
 * The host may have a SQLite of its own, so no connection or statement crosses: the extension runs the
 * SELECTs and stores the result. Nor does memory change hands: what one side passes lasts until the call
 * returns. */
#ifndef EHL_EXT_BUILDER_INTERFACE_H
#define EHL_EXT_BUILDER_INTERFACE_H

#include "core/base/platform.h"
#include "core/base/version.h"
#include "core/format/image.h"

#define EHL_BUILDER_LIBRARY "ehl_builder" EHL_LIBRARY_ENDING
#define EHL_BUILDER_ENTRY "ehl_builder"
/* The number changes with this file. The release is part of it because an EhlImage crosses. */
#define EHL_BUILDER_VERSION "1/" EHL_VERSION

typedef enum { EHL_FIELD_NULL, EHL_FIELD_NUMBER, EHL_FIELD_TEXT, EHL_FIELD_BLOB } EhlFieldType;

/* One column of one row. */
typedef struct {
    const char *name;
    EhlFieldType type;
    double number;
    const void *bytes; /* of a blob, or of UTF-8 text that a NUL follows; may be NULL when `size` is 0 */
    size_t size;
} EhlField;

typedef EhlStatus EhlRowVisitor(void *visitor_context, const EhlField *fields, size_t count, EhlError *error);

/* Every function is called on the thread that started the build. */
typedef struct {
    void *context;
    /* Runs one of the caller's SELECTs and visits each row. Stops at a visit's failure, and returns it. */
    EhlStatus (*select)(void *context, const char *sql, EhlRowVisitor *visit, void *visitor_context,
                        EhlError *error);
    /* One line for the user, with no newline. May be NULL. */
    void (*note)(void *context, bool warning, const char *line);
    /* Called often. Returning false stops the build with EHL_INTERRUPTED. May be NULL. */
    bool (*progress)(void *context, const char *stage, double done);
    /* Called once, and last. `options` is the JSON to keep with the index. */
    EhlStatus (*store)(void *context, const EhlImage *image, const char *options, EhlError *error);
} EhlBuilderHost;

typedef struct EhlBuilder {
    /* EHL_BUILDER_VERSION. Always the first member; use no other unless it is the same. */
    const char *version;
    /* Indexes the geometries that `select` yields. `options` is a JSON object, or NULL. Besides the user's
     * SELECTs it asks the host for rows of spatial_ref_sys and gpkg_spatial_ref_sys, and takes EHL_INVALID to
     * mean that the table is not there. Builds may run on several threads at once. */
    EhlStatus (*build)(const EhlBuilderHost *host, const char *select, const char *options, EhlError *error);
} EhlBuilder;

/* The library's one exported symbol. */
EHL_EXPORT const EhlBuilder *ehl_builder(void); // NOLINT(*-redundant-declaration): ehl.h has it too

#endif
