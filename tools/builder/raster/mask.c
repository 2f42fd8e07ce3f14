#include "tools/builder/raster/mask.h"

#include "tools/builder/input_limits.h"

typedef EHL_LIST(EhlWall) Walls;

EhlStatus mask_create(Mask *mask, size_t width, size_t height, EhlError *error) {
    *mask = (Mask){width, height, NULL};
    if ((double)width * (double)height > INPUT_MAX_GRID_SQUARES)
        return ehl_fail(error, EHL_LIMIT, "the map has more than the limit of %d squares",
                        INPUT_MAX_GRID_SQUARES);
    mask->cells = ehl_array(height + 2, width + 2);
    return mask->cells ? EHL_OK : ehl_no_memory(error);
}

/* Ends the wall that began at *start, if one is under way, and begins the next at `at`. */
static bool turn(Walls *walls, bool under_way, EhlPoint *start, EhlPoint at) {
    EhlWall wall = {*start, at};
    *start = at;
    return !under_way || EHL_PUSH(*walls, wall);
}

/* A wall runs for as long as the same side of it is free, so walls end where cells touch diagonally. */
static EhlStatus trace(const Mask *mask, EhlPoint *column_starts, Walls *walls, EhlError *error) {
    size_t stride = mask->width + 2;
    for (size_t y = 0; y <= mask->height; y++) {
        const uint8_t *above = mask->cells + y * stride, *below = above + stride;
        EhlPoint row_start = {0, 0};
        for (size_t x = 0; x <= mask->width; x++) {
            int left = above[x] - below[x], right = above[x + 1] - below[x + 1];
            EhlPoint at = {(double)x, (double)y};
            if (left != right && (!turn(walls, left != 0, &row_start, at) ||
                                  !turn(walls, above[x] != above[x + 1], &column_starts[x], at)))
                return ehl_no_memory(error);
            if (walls->count > EHL_MAX_VERTICES)
                return shapes_too_many(error);
        }
    }
    return EHL_OK;
}

EhlStatus mask_to_scene(const Mask *mask, EhlScene *scene, EhlError *error) {
    Walls walls = {0};
    EhlPoint *column_starts = ehl_array(mask->width + 1, sizeof *column_starts);
    EhlStatus status = column_starts ? trace(mask, column_starts, &walls, error) : ehl_no_memory(error);
    free(column_starts);
    if (!status && !walls.count)
        status = ehl_fail(error, EHL_INVALID, "the map has no free square (., G or S)");
    if (status) {
        free(walls.items);
        return status;
    }
    scene->walls = walls.items;
    scene->wall_count = walls.count;
    scene->bounded = true;
    return EHL_OK;
}
