/* The features of one input, as a reader found them. */
#ifndef EHL_TOOLS_BUILDER_FORMATS_LAYER_H
#define EHL_TOOLS_BUILDER_FORMATS_LAYER_H

#include "tools/builder/formats/grid_map.h"
#include "tools/builder/input.h"
#include "tools/builder/shapes/geos.h"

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
    GridMap *grid;               /* if set, a `.map` goes here and not into `shapes` */
    const InputOptions *options; /* for notes; may be NULL */
    /* What was read. */
    Shapes shapes;
    Tally tally;
    int32_t srid;           /* 0 when the file names none */
    char *definition;       /* the system as text that PROJ reads, or NULL; owned */
    bool lonlat_by_default; /* as in GeoJSON */
    bool is_named;          /* `table` is the name that the file gives itself */
    bool may_name_system;   /* its format has a place for one */
    bool is_grid;           /* the polygons are the free squares of a `.map` */
    /* The reader's place. */
    size_t feature_start; /* parts before this feature */
    size_t part_size;     /* points given for this part */
    bool shell_is_empty;
    EhlPoint first, last;
    Geos geos; /* opened on first use */
} Layer;

/* All of one map, in one coordinate system. Only `input` is always there. */
typedef struct {
    Layer *input, *boundary, *walls, *passages;
} Layers;

/* A reader calls begin, add and end for each part of a feature, and then layer_end_feature. */
void layer_begin(Layer *layer, PartKind kind);
EhlStatus layer_add(Layer *layer, double x, double y, EhlError *error);
EhlStatus layer_end(Layer *layer, EhlError *error);
void layer_end_feature(Layer *layer, bool missing);

EhlStatus layer_open_geos(Layer *layer, EhlError *error);

/* Adds every part of `geometry` and destroys it. NULL stands for a failure of layer->geos. */
EhlStatus layer_add_geos(Layer *layer, GEOSGeometry *geometry, EhlError *error);

/* All features that have an SRID must agree on it. Numbers below 1 say nothing. */
EhlStatus layer_set_srid(Layer *layer, int64_t srid, EhlError *error);
EhlStatus layer_set_definition(Layer *layer, const char *definition, EhlError *error);

/* Refuses a geometry type that is not made of straight edges in the plane. */
EhlStatus layer_refuse_type(const char *name, EhlError *error);

/* How the user names the wanted one of several layers in a file. */
const char *layer_how_to_choose(const Layer *layer);

void layer_free(Layer *layer);

#endif
