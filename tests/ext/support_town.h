/* A database for the C tests of the extension: a town of slanted blocks, and a table of trips in it. */
#ifndef EHL_TESTS_EXT_SUPPORT_TOWN_H
#define EHL_TESTS_EXT_SUPPORT_TOWN_H

#include <stdbool.h>

#include "ext/api.h"

/* Across the town, around at least one block. */
#define TOWN_TRIP "SELECT ehl_distance(0, 5, 40, 36)"
/* The same kind of trip as applications ask it, for town_total to bind. */
#define TOWN_BOUND_TRIP "SELECT ehl_distance(?1, ?1, ?2, ?2)"

typedef struct {
    char folder[256], map[288], database[288];
} Town;

/* A large town's index is too big to be read whole when it is opened. */
void town_create(Town *town, bool is_large);

/* Builds the index again. Another `shape` gives other blocks. */
void town_build(const Town *town, bool is_large, int shape);

void town_remove(const Town *town);

/* With the extension added. */
sqlite3 *town_connect(const Town *town);

/* Runs one statement, with 0 for ?1 and 40 for ?2, and adds up the first column. Returns SQLite's result
 * code. */
int town_total(sqlite3 *db, const char *sql, double *total);

#endif
