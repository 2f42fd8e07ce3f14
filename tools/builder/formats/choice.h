/* Which of the layers in a file, or of the files in an archive, is meant. */
#ifndef EHL_TOOLS_BUILDER_FORMATS_CHOICE_H
#define EHL_TOOLS_BUILDER_FORMATS_CHOICE_H

#include "tools/builder/formats/layer.h"

typedef struct {
    char *table, *column; /* owned */
    int64_t tag;          /* the lister's own, such as an SRID or a position */
    bool has_polygons;
} Candidate;

typedef EHL_LIST(Candidate) Candidates;

/* Features looked at to tell what a layer holds. */
enum { SAMPLE_ROWS = 1000 };

EhlStatus choice_add(Candidates *list, const char *table, const char *column, int64_t tag, bool has_polygons,
                     EhlError *error);

/* `wanted` is TABLE or TABLE.COLUMN, and NULL wants any. A NULL column stands for any of the table's. */
bool choice_is_wanted(const char *wanted, const char *table, const char *column);

/* Whether has_polygons can sway the choice for or against this candidate. */
bool choice_needs_polygons(const Candidates *list, const Layer *layer, const Candidate *candidate);

/* The one that layer->table names or, of several, the one with polygons. *chosen points into the list. */
EhlStatus choice_make(const Candidates *list, const Layer *layer, const Candidate **chosen, EhlError *error);

void choice_free(Candidates *list);

#endif
