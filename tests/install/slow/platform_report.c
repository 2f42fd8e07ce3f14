/* Uses the parts of the platform that SQL cannot reach, and prints what must be the same on every system. */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "core/base/platform.h"
#include "core/base/random.h"

enum { ROUNDS = 100000, WAIT_NS = 20000000 };

static EhlMutex mutex = EHL_MUTEX_INITIALIZER;
static EhlCondition finished = EHL_CONDITION_INITIALIZER;

/* Of any width, and often just below a power of two, where roundings tie. */
static double awkward_number(uint64_t *seed) {
    uint64_t dropped = 11 + ehl_random(seed) % 50;
    uint64_t digits = ehl_random(seed) >> dropped;
    if (ehl_random(seed) % 2)
        digits = (UINT64_C(1) << 53) - 1 - digits;
    double size = ldexp((double)digits, (int)(ehl_random(seed) % 80) - 90);
    return ehl_random(seed) % 2 ? size : -size;
}

static uint64_t hash_of_fused_sums(void) {
    uint64_t seed = 1, hash = 0;
    for (int i = 0; i < 10 * ROUNDS; i++) {
        double a = awkward_number(&seed), b = awkward_number(&seed);
        double result = fma(a, b, i % 2 ? -(a * b) : awkward_number(&seed)) + 0.0; /* no -0 */
        uint64_t bits;
        memcpy(&bits, &result, sizeof bits);
        hash ^= bits;
        hash = ehl_random(&hash);
    }
    return hash;
}

static void count_up(void *count) {
    for (int i = 0; i < ROUNDS; i++) {
        ehl_mutex_lock(&mutex);
        ++*(int *)count;
        ehl_mutex_unlock(&mutex);
    }
    ehl_condition_wake_all(&finished);
}

static int count_on_two_threads(void) {
    int count = 0;
    EhlThread threads[2];
    if (!ehl_thread_start(&threads[0], count_up, &count) || !ehl_thread_start(&threads[1], count_up, &count))
        return -1;
    ehl_mutex_lock(&mutex);
    while (count < 2 * ROUNDS)
        ehl_condition_wait(&finished, &mutex, ehl_clock_ns() + WAIT_NS);
    ehl_mutex_unlock(&mutex);
    ehl_thread_join(&threads[0]);
    ehl_thread_join(&threads[1]);
    return count;
}

static bool a_wait_ends_at_its_deadline(void) {
    int64_t deadline = ehl_clock_ns() + WAIT_NS;
    ehl_mutex_lock(&mutex);
    while (ehl_condition_wait(&finished, &mutex, deadline))
        continue;
    ehl_mutex_unlock(&mutex);
    return ehl_clock_ns() > deadline - WAIT_NS / 2;
}

static bool finds(const char *file, const char *symbol) {
    void *address;
    return ehl_library_symbol(EHL_LIBRARY_BESIDE, file, symbol, &address, NULL) == EHL_OK;
}

/* Takes the file name of the extension, which lies beside it. The working directory holds two files. */
int main(int argc, char **argv) {
    if (argc != 2)
        return 2;
    printf("fma %" PRIx64 "\n", hash_of_fused_sums());
    printf("count %d, wait %d\n", count_on_two_threads(), a_wait_ends_at_its_deadline());
    EhlFileId file = ehl_file_id("\xC3\xA4.db");
    printf("files %d %d %d\n", ehl_same_file(file, ehl_file_id("./\xC3\xA4.db")),
           ehl_same_file(file, ehl_file_id("other.db")), ehl_same_file(ehl_file_id("none"), (EhlFileId){0}));
    printf("libraries %d %d %d\n", finds(argv[1], "sqlite3_ehl_init"), finds(argv[1], "none"),
           finds("none", "sqlite3_ehl_init"));
    return 0;
}
