/* Reads scenes from generated text, and judges them with code that shares nothing with the cleaning. */
#ifndef EHL_TESTS_INPUT_SUPPORT_SCENE_H
#define EHL_TESTS_INPUT_SUPPORT_SCENE_H

#include "tools/builder/input.h"

typedef struct {
    char text[1 << 16];
    size_t length;
} Text;

void text_append(Text *text, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* One line of WKT, with every digit. */
void text_append_polygon(Text *text, const EhlPoint *points, size_t count);

/* Saves `text` as the input. `boundary` is text too, or NULL. */
EhlStatus try_scene(const char *text, const char *boundary, InputOptions options, EhlScene *scene,
                    EhlError *error);

/* The same, asserting success, and that the walls form rings and do not cross. The caller frees them. */
EhlScene read_scene(const char *text, const char *boundary, InputOptions options);

/* `p` is in the plane. */
bool scene_blocks(const EhlScene *scene, EhlPoint p);
double scene_distance(const EhlScene *scene, EhlPoint p);
double scene_length(const EhlScene *scene);

#define assert_near(value, expected, slack) assert_true(fabs((value) - (expected)) <= (slack))

#endif
