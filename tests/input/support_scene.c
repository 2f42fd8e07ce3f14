#include "tests/input/support_scene.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#include "tests/support/unit.h"
#include "tools/builder/sources.h"

void text_append(Text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    text->length +=
        (size_t)vsnprintf(text->text + text->length, sizeof text->text - text->length, format, arguments);
    va_end(arguments);
    assert_true(text->length < sizeof text->text);
}

void text_append_polygon(Text *text, const EhlPoint *points, size_t count) {
    text_append(text, "POLYGON((");
    for (size_t i = 0; i < count; i++)
        text_append(text, "%.17g %.17g,", points[i].x, points[i].y);
    text_append(text, "%.17g %.17g))\n", points[0].x, points[0].y);
}

static void save(char *path, const char *text) {
    int file = mkstemp(path);
    assert_true(file >= 0);
    assert_int_equal(write(file, text, strlen(text)), strlen(text));
    close(file);
}

EhlStatus try_scene(const char *text, const char *boundary, InputOptions options, EhlScene *scene,
                    EhlError *error) {
    char path[] = "/tmp/ehl-input-XXXXXX", boundary_path[] = "/tmp/ehl-boundary-XXXXXX";
    save(path, text);
    save(boundary_path, boundary ? boundary : "");
    Sources files = file_sources(NULL);
    options.sources = &files;
    options.inputs = (Texts){(const char *[]){path}, 1, 0};
    options.boundary = boundary ? boundary_path : NULL;
    EhlStatus status = input_read_scene(&options, scene, error);
    unlink(path);
    unlink(boundary_path);
    return status;
}

static bool straddles(GEOSContextHandle_t geos, EhlWall line, EhlWall wall) {
    return GEOSOrientationIndex_r(geos, line.a.x, line.a.y, line.b.x, line.b.y, wall.a.x, wall.a.y) *
               GEOSOrientationIndex_r(geos, line.a.x, line.a.y, line.b.x, line.b.y, wall.b.x, wall.b.y) <
           0;
}

static void assert_sound(const EhlScene *scene) {
    GEOSContextHandle_t geos = GEOS_init_r();
    for (size_t i = 0; i < scene->wall_count; i++) {
        EhlWall wall = scene->walls[i];
        size_t ends = 0;
        for (size_t k = 0; k < scene->wall_count; k++) {
            EhlWall other = scene->walls[k];
            ends += ehl_same_point(wall.a, other.a) + ehl_same_point(wall.a, other.b);
            bool apart = ehl_max(wall.a.x, wall.b.x) < ehl_min(other.a.x, other.b.x) ||
                         ehl_max(other.a.x, other.b.x) < ehl_min(wall.a.x, wall.b.x);
            assert_false(k > i && !apart && straddles(geos, wall, other) && straddles(geos, other, wall));
        }
        assert_int_equal(ends % 2, 0);
    }
    GEOS_finish_r(geos);
}

EhlScene read_scene(const char *text, const char *boundary, InputOptions options) {
    EhlScene scene;
    EhlError error = {""};
    EhlStatus status = try_scene(text, boundary, options, &scene, &error);
    if (status)
        print_error("%s\n%s\n", error.message, text);
    assert_int_equal(status, EHL_OK);
    assert_sound(&scene);
    return scene;
}

bool scene_blocks(const EhlScene *scene, EhlPoint p) {
    bool blocked = scene->bounded;
    for (size_t i = 0; i < scene->wall_count; i++) {
        EhlPoint a = scene->walls[i].a, b = scene->walls[i].b;
        if ((a.y > p.y) != (b.y > p.y) && p.x < a.x + (b.x - a.x) * (p.y - a.y) / (b.y - a.y))
            blocked = !blocked;
    }
    return blocked;
}

double scene_distance(const EhlScene *scene, EhlPoint p) {
    double least = INFINITY;
    for (size_t i = 0; i < scene->wall_count; i++)
        least =
            ehl_min(least, ehl_length(p, ehl_nearest_on_segment(p, scene->walls[i].a, scene->walls[i].b)));
    return least;
}

double scene_length(const EhlScene *scene) {
    double length = 0;
    for (size_t i = 0; i < scene->wall_count; i++)
        length += ehl_length(scene->walls[i].a, scene->walls[i].b);
    return length;
}
