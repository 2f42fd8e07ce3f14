/* Shapes on a coarse grid, which touch and overlap in every way, under every option. Whatever the cleaning
 * accepts must make a mesh.
 *
 * The first byte switches the options, and the second lays the grid. Then each part is a byte for its layer,
 * kind and size, and a byte for each point. */
#include "core/geometry/mesh.h"
#include "tools/builder/clean/clean.h"
#include "tools/builder/shapes/vector.h"

enum { MOST_BYTES = 48 };

typedef struct {
    EhlPoint origin, across, up;
    double radius; /* of the globe, or 0. Walls round a small one are cut into fewer arcs */
    double width;  /* for the options */
} Grid;

static const Grid GRIDS[] = {
    {{0, 0}, {1, 0}, {0, 1}, 0, 1},
    {{5e5, 5e6}, {0.6, 0.8}, {-0.8, 0.6}, 0, 1},
    {{179.992, -17}, {0.001, 0}, {0, 0.001}, 6378137, 100},
    {{-180, 90}, {24, 0}, {0, -0.00001}, 6378137, 1},
    {{-180, -90}, {24, 0}, {0, 12}, 6378, 30},
};

static EhlPoint grid_point(const Grid *grid, uint8_t byte) {
    return vector_step(vector_step(grid->origin, grid->across, byte & 15), grid->up, byte >> 4);
}

static void read_parts(const uint8_t *data, size_t size, const Grid *grid, Layer layers[ROLE_COUNT]) {
    for (size_t at = 0; at + 1 < size;) {
        uint8_t head = data[at++];
        Shapes *shapes = &layers[head & 3].shapes;
        PartKind kind = (PartKind)(head >> 2 & 3);
        bool follows_ring = shapes->parts.count && part_is_ring(shapes->parts.items[shapes->parts.count - 1]);
        shapes_begin(shapes, kind == PART_HOLE && !follows_ring ? PART_SHELL : kind);
        for (int left = kind == PART_POINT ? 1 : 2 + (head >> 4 & 3); left && at < size; left--)
            shapes_add(shapes, grid_point(grid, data[at++]));
        shapes_end(shapes);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < 2 || size > MOST_BYTES)
        return 0;
    const Grid *grid = &GRIDS[data[1] % (sizeof GRIDS / sizeof *GRIDS)];
    InputOptions options = {.walkable = data[0] & 3,
                            .rooms = data[0] & 2,
                            .clearance = data[0] & 4 ? grid->width / 4 : 0,
                            .min_gap = data[0] & 8 ? grid->width : 0,
                            .join = data[0] & 16 ? grid->width / 2 : 0,
                            .passage_width = data[0] & 32 ? grid->width : 0};
    Layer *layers = ehl_array(ROLE_COUNT, sizeof *layers), *given[ROLE_COUNT];
    if (!layers)
        abort();
    for (LayerRole role = ROLE_INPUT; role < ROLE_COUNT; role++)
        layers[role] = (Layer){.path = "fuzz", .role = role, .options = &options};
    read_parts(data + 2, size - 2, grid, layers);
    for (LayerRole role = ROLE_INPUT; role < ROLE_COUNT; role++)
        given[role] = role == ROLE_INPUT || layers[role].shapes.parts.count ? &layers[role] : NULL;
    Layers all = {given[ROLE_INPUT], given[ROLE_BOUNDARY], given[ROLE_WALLS], given[ROLE_PASSAGES]};
    EhlScene scene;
    EhlMesh mesh = {0};
    Crs crs = {.lonlat = grid->radius > 0, .ellipsoid = {grid->radius, 0.003}};
    if (!clean_scene(&options, &crs, &all, &scene, NULL)) {
        if (ehl_mesh_build(&scene, &(EhlThreadPool){.threads = 1}, &mesh))
            abort();
        free(scene.walls);
    }
    ehl_mesh_free(&mesh);
    for (LayerRole role = ROLE_INPUT; role < ROLE_COUNT; role++)
        layer_free(&layers[role]);
    free(layers);
    return 0;
}
