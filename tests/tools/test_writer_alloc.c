/* Memory runs out at each allocation of a save, SQLite's own included. */
#include "tests/support/unit.h"

#include <sqlite3.h>
#include <stdio.h>
#include <unistd.h>

#include "core/build/build.h"
#include "tests/support/failing_alloc.h"
#include "tools/database/reader.h"
#include "tools/database/writer.h"

/* The sweep's time is quadratic, so a sanitized build takes a sample of it. */
#ifdef __SANITIZE_ADDRESS__
enum { STRIDE = 7 };
#else
enum { STRIDE = 1 };
#endif

static sqlite3_mem_methods system_memory;

/* SQLite is a shared library, out of the wrappers' sight, so it asks them for leave first. */
static bool may_allocate(void) {
    void *volatile token = malloc(1);
    bool granted = token != NULL;
    free(token);
    return granted;
}

static void *asking_malloc(int size) {
    return may_allocate() ? system_memory.xMalloc(size) : NULL;
}

static void *asking_realloc(void *old, int size) {
    return may_allocate() ? system_memory.xRealloc(old, size) : NULL;
}

static EhlImage *image_of_square(double side) {
    EhlPoint a = {0, 0}, b = {side, 0}, c = {side, side}, d = {0, side};
    EhlWall walls[] = {{a, b}, {b, c}, {c, d}, {d, a}};
    EhlScene scene = {.walls = walls, .wall_count = 4};
    EhlBuildOptions options = ehl_build_defaults();
    options.cell_size = side;
    EhlImage *image = NULL;
    assert_int_equal(ehl_build(&scene, &options, &image, NULL, NULL), EHL_OK);
    return image;
}

static void assert_holds(const char *path, const EhlImage *image) {
    Reader reader;
    EhlError error;
    assert_int_equal(reader_open(path, NULL, &reader, &error), EHL_OK);
    assert_int_equal(ehl_index_summary(reader.index)->build_id, ehl_image_summary(image)->build_id);
    assert_int_equal(ehl_index_check(&reader.source, &error), EHL_OK);
    reader_close(&reader);
}

/* `old` is what the file holds at the start; NULL when there is no file. */
static void sweep(const Destination *destination, const EhlImage *old, const EhlImage *image) {
    EhlError error;
    size_t successes = 0;
    for (;; successes += STRIDE) {
        failing_alloc_arm(successes, true);
        EhlStatus status = writer_save(destination, image, "{}", &error);
        failing_alloc_disarm();
        if (status == EHL_OK)
            break;
        assert_int_equal(status, EHL_NO_MEMORY);
        if (old)
            assert_holds(destination->path, old);
        else
            assert_int_equal(access(destination->path, F_OK), -1);
    }
    assert_true(successes > 100);
    assert_holds(destination->path, image);
}

static void a_save_is_whole_or_undone(void **state) {
    (void)state;
    char folder[] = "/tmp/ehl-test-XXXXXX", path[64];
    assert_non_null(mkdtemp(folder));
    (void)snprintf(path, sizeof path, "%s/map.db", folder);
    Destination destination = {.path = path, .name = "default"};
    EhlImage *first = image_of_square(1), *second = image_of_square(2);
    sweep(&destination, NULL, first);
    sweep(&destination, first, second);
    ehl_image_free(first);
    ehl_image_free(second);
    assert_int_equal(unlink(path), 0);
    assert_int_equal(rmdir(folder), 0);
    assert_int_equal(sqlite3_memory_used(), 0);
}

int main(void) {
    sqlite3_config(SQLITE_CONFIG_GETMALLOC, &system_memory);
    sqlite3_mem_methods asking = system_memory;
    asking.xMalloc = asking_malloc;
    asking.xRealloc = asking_realloc;
    sqlite3_config(SQLITE_CONFIG_MALLOC, &asking);
    sqlite3_initialize();
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_save_is_whole_or_undone)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
