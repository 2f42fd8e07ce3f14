#include "tests/core/support_blocks.h"

#include "core/base/random.h"
#include "tests/support/unit.h"

EhlScene blocks_scene(int side, double size, double jitter) {
    EhlScene scene = {.walls = calloc(4 * (size_t)side * side, sizeof(EhlWall))};
    uint64_t seed = 1;
    assert_non_null(scene.walls);
    for (int row = 0; row < side; row++) {
        for (int column = 0; column < side; column++) {
            double x = column + jitter * (double)(ehl_random(&seed) % 65536) / 65536;
            double y = row + jitter * (double)(ehl_random(&seed) % 65536) / 65536;
            EhlPoint ring[] = {{x, y}, {x + size, y}, {x + size, y + size}, {x, y + size}};
            for (int i = 0; i < 4; i++)
                scene.walls[scene.wall_count++] = (EhlWall){ring[i], ring[(i + 1) % 4]};
        }
    }
    return scene;
}
