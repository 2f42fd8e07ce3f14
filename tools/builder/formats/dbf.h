/* The dBASE table of a Shapefile's attributes. */
#ifndef EHL_TOOLS_BUILDER_FORMATS_DBF_H
#define EHL_TOOLS_BUILDER_FORMATS_DBF_H

#include "tools/builder/formats/filter.h"

/* A view of the caller's bytes. */
typedef struct {
    const char *bytes;
    size_t header_size, record_size, records;
    char encoding[32]; /* for iconv; empty when not declared */
} Dbf;

/* `code_page` is the text of the .cpg file, or NULL. */
EhlStatus dbf_open(const Bytes *bytes, const char *code_page, Dbf *dbf, EhlError *error);

bool dbf_is_deleted(const Dbf *dbf, size_t record);

/* Gives the filter every record, and runs it. */
EhlStatus dbf_filter(const Dbf *dbf, Filter *filter, EhlError *error);

#endif
