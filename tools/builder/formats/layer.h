/* The features of one input, as a reader found them. */
#ifndef EHL_TOOLS_BUILDER_FORMATS_LAYER_H
#define EHL_TOOLS_BUILDER_FORMATS_LAYER_H

#include "core/codec/decode.h"
#include "tools/builder/input.h"
#include "tools/builder/raster/mask.h"

/* Counts for the summary. */
typedef struct {
    size_t features; /* that --where let through */
    size_t missing;  /* features whose geometry is NULL */
    size_t empty;    /* features with no points */
    size_t unclosed; /* rings */
    size_t repeats;  /* vertices equal to the one before */
} Tally;

/* The operand or option that named a layer. */
typedef enum { ROLE_INPUT, ROLE_BOUNDARY, ROLE_WALLS, ROLE_PASSAGES, ROLE_COUNT } LayerRole;

typedef struct {
    /* What to read. */
    const char *path, *table, *where;
    char *owned_path; /* what `path` points to, unless that is someone else's */
    LayerRole role;
    bool srid_is_overruled;      /* by --srid */
    Mask *grid;                  /* if set, a `.map` goes here and not into `shapes` */
    const InputOptions *options; /* for notes; may be NULL */
    /* What was read. */
    Shapes shapes;
    Tally tally;
    int32_t srid;           /* 0 when the file names none */
    char *definitions[2];   /* of the system, the better first, or NULL; owned */
    bool lonlat_by_default; /* as in GeoJSON */
    bool is_named;          /* `table` is the name that the file gives itself */
    bool may_name_system;   /* its format has a place for one */
    bool is_grid;           /* the polygons are the free squares of a `.map` or a robot's map */
    /* The reader's place. */
    size_t feature_start; /* parts before this feature */
    EhlDecoded decoded;   /* room for one geometry */
} Layer;

/* All of one map, in one coordinate system. Only `input` is always there. */
typedef struct {
    Layer *input, *boundary, *walls, *passages;
} Layers;

/* A reader decodes each geometry into layer->decoded, adds it, and ends the feature. */
EhlStatus layer_add_decoded(Layer *layer, EhlError *error);
void layer_end_feature(Layer *layer, bool missing);

/* Refuses a point that is past the limits, and rounds a coordinate that is nearly 0 to it. */
EhlStatus layer_check_point(EhlPoint *p, EhlError *error);

/* Adds the outlines of the set cells as one feature, and uses the cells up. */
EhlStatus layer_add_mask(Layer *layer, Mask *mask, Placement placement, EhlError *error);

/* All features that have an SRID must agree on it. Numbers below 1 say nothing. */
EhlStatus layer_set_srid(Layer *layer, int64_t srid, EhlError *error);

/* WKT, a PROJ string, or a name such as EPSG:4326. A second is tried where the first is not understood. */
EhlStatus layer_add_definition(Layer *layer, const char *definition, EhlError *error);

void layer_forget_system(Layer *layer);

void layer_free(Layer *layer);

#endif
