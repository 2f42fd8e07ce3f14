/* Makes malloc, calloc, realloc and mmap fail on demand. Only for tests with "alloc" in their name, which
 * are linked with these calls wrapped. Calls made inside shared libraries (SQLite, GEOS) are not seen. */
#ifndef EHL_TESTS_SUPPORT_FAILING_ALLOC_H
#define EHL_TESTS_SUPPORT_FAILING_ALLOC_H

#include <stdbool.h>
#include <stddef.h>

/* Lets `successes` more allocations through and fails the next; with `persist`, all later ones too. */
void failing_alloc_arm(size_t successes, bool persist);

/* Stops failing. Returns whether an allocation has been failed since the last arming. */
bool failing_alloc_disarm(void);

/* Allocations asked for since the program started, on all threads. */
size_t failing_alloc_count(void);

#endif
