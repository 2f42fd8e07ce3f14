#include "tests/ext/support_town.h"

#include <stdio.h>
#include <unistd.h>

#include "tests/support/unit.h"
#include "tools/cli/commands.h"

static void write_map(const char *path, int shape) {
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    for (int x = 5; x < 40; x += 10)
        for (int y = 5; y < 40; y += 10) {
            int reach = 2 + (x / 10 + y / 5 + shape) % 3;
            (void)fprintf(file, "POLYGON((%d %d, %d %d, %d %d, %d %d, %d %d))\n", x - reach, y - 1, x + 1,
                          y - 3, x + reach, y + 1, x - 1, y + reach, x - reach, y - 1);
        }
    assert_int_equal(fclose(file), 0);
}

void town_build(const Town *town, bool is_large, int shape) {
    write_map(town->map, shape);
    Town paths = *town;
    char *words[] = {"build",    paths.map, paths.database, "--quiet",
                     "--budget", "100%",    "--cell-size",  is_large ? "0.4" : "20"};
    assert_int_equal(command_build(sizeof words / sizeof *words, words), 0);
}

void town_create(Town *town, bool is_large) {
    const char *scratch = getenv("TMPDIR");
    (void)snprintf(town->folder, sizeof town->folder, "%s/ehl-test-XXXXXX", scratch ? scratch : "/tmp");
    assert_non_null(mkdtemp(town->folder));
    (void)snprintf(town->map, sizeof town->map, "%s/town.wkt", town->folder);
    (void)snprintf(town->database, sizeof town->database, "%s/town.db", town->folder);
    town_build(town, is_large, 0);
    sqlite3 *db = town_connect(town);
    double bytes;
    assert_int_equal(town_total(db, "SELECT memory_bytes FROM ehl_index", &bytes), SQLITE_OK);
    assert_int_equal(bytes > 8 << 20, is_large);
    assert_int_equal(sqlite3_exec(db,
                                  "CREATE TABLE trips AS"
                                  " WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 300)"
                                  " SELECT i * 7 % 401 / 10.0 x1, i * 31 % 397 / 10.0 y1,"
                                  " i * 113 % 389 / 10.0 x2, i * 59 % 383 / 10.0 y2 FROM n",
                                  NULL, NULL, NULL),
                     SQLITE_OK);
    assert_int_equal(sqlite3_close(db), SQLITE_OK);
}

void town_remove(const Town *town) {
    assert_int_equal(unlink(town->map), 0);
    assert_int_equal(unlink(town->database), 0);
    assert_int_equal(rmdir(town->folder), 0);
}

sqlite3 *town_connect(const Town *town) {
    sqlite3 *db;
    assert_int_equal(sqlite3_open(town->database, &db), SQLITE_OK);
    assert_int_equal(sqlite3_ehl_init(db, NULL, NULL), SQLITE_OK);
    sqlite3_busy_timeout(db, 60000);
    return db;
}

int town_total(sqlite3 *db, const char *sql, double *total) {
    sqlite3_stmt *statement;
    *total = 0;
    int code = sqlite3_prepare_v2(db, sql, -1, &statement, NULL);
    if (code != SQLITE_OK)
        return code;
    for (int i = 1; i <= sqlite3_bind_parameter_count(statement); i++)
        sqlite3_bind_int(statement, i, i == 1 ? 0 : 40);
    while (sqlite3_step(statement) == SQLITE_ROW)
        *total += sqlite3_column_double(statement, 0);
    return sqlite3_finalize(statement);
}
