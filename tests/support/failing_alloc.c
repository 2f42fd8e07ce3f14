#include "tests/support/failing_alloc.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdint.h>
#include <sys/mman.h>

/* The linker's --wrap fixes the symbols' names. */
void *real_malloc(size_t size) __asm__("__real_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *real_realloc(void *old, size_t size) __asm__("__real_realloc");
void *real_mmap(void *at, size_t size, int protection, int flags, int file,
                off_t offset) __asm__("__real_mmap");
void *wrap_malloc(size_t size) __asm__("__wrap_malloc");
void *wrap_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void *wrap_realloc(void *old, size_t size) __asm__("__wrap_realloc");
void *wrap_mmap(void *at, size_t size, int protection, int flags, int file,
                off_t offset) __asm__("__wrap_mmap");

/* Allocations are numbered as they come; those from first_failure to last_failure fail. */
static atomic_size_t asked, first_failure = SIZE_MAX, last_failure;

void failing_alloc_arm(size_t successes, bool persist) {
    last_failure = persist ? SIZE_MAX : asked + successes;
    first_failure = asked + successes;
}

bool failing_alloc_disarm(void) {
    return asked > atomic_exchange(&first_failure, SIZE_MAX);
}

size_t failing_alloc_count(void) {
    return asked;
}

static bool fails(void) {
    size_t number = asked++;
    if (number < first_failure || number > last_failure)
        return false;
    errno = ENOMEM;
    return true;
}

void *wrap_malloc(size_t size) {
    return fails() ? NULL : real_malloc(size);
}

void *wrap_calloc(size_t count, size_t size) {
    return fails() ? NULL : real_calloc(count, size);
}

void *wrap_realloc(void *old, size_t size) {
    return fails() ? NULL : real_realloc(old, size);
}

void *wrap_mmap(void *at, size_t size, int protection, int flags, int file, off_t offset) {
    return fails() ? MAP_FAILED : real_mmap(at, size, protection, flags, file, offset);
}
