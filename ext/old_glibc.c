/* Lets the extension and its builder load on glibc 2.28 and later, though linked against a newer one.
 *
 * The linker binds each call to the newest version of its symbol, which an older glibc lacks. The functions
 * here stand in for those few, inside those two alone, and call a version that all of them have. The test
 * of symbol versions in tests/install names any that is missing here. */
#include <stdint.h> /* for __GLIBC__ */

/* Sanitizers must see the calls as they are. */
#if !defined(SQLITE_CORE) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__) &&              \
    defined(__GLIBC__) && (defined(__x86_64__) || defined(__aarch64__))
#if __GLIBC_MINOR__ > 28

#ifdef __x86_64__
#define FIRST_VERSION "GLIBC_2.2.5"
#define STAT_LAYOUT 1
#else
#define FIRST_VERSION "GLIBC_2.17"
#define STAT_LAYOUT 0
#endif

#define FORWARD(result, name, version, parameters, arguments)                                                \
    __asm__(".symver old_" #name ", " #name "@" version);                                                    \
    __attribute__((weak)) result old_##name parameters;                                                      \
    result name parameters {                                                                                 \
        return old_##name arguments;                                                                         \
    }

/* The old versions run the same arithmetic, and differ only in how they can report an error. */
FORWARD(double, exp, FIRST_VERSION, (double x), (x))
FORWARD(double, exp2, FIRST_VERSION, (double x), (x))
FORWARD(double, log, FIRST_VERSION, (double x), (x))
FORWARD(double, log2, FIRST_VERSION, (double x), (x))
FORWARD(double, pow, FIRST_VERSION, (double x, double y), (x, y))
FORWARD(double, hypot, FIRST_VERSION, (double x, double y), (x, y))
FORWARD(double, fmod, FIRST_VERSION, (double x, double y), (x, y))
FORWARD(double, remainder, FIRST_VERSION, (double x, double y), (x, y))

/* These moved from libdl to libc in 2.34. With no version they bind to either, and a process that has loaded
 * the extension has libdl wherever it needs one. */
FORWARD(void *, dlopen, "", (const char *file, int mode), (file, mode))
FORWARD(void *, dlsym, "", (void *library, const char *name), (library, name))
FORWARD(int, dladdr, "", (const void *address, void *about), (address, about))
FORWARD(char *, dlerror, "", (void), ())

/* Likewise from libpthread, which SQLite has brought. A pthread_t is an unsigned long. */
FORWARD(int, pthread_create, "",
        (unsigned long *thread, const void *attributes, void *(*run)(void *), void *argument),
        (thread, attributes, run, argument))
FORWARD(int, pthread_join, "", (unsigned long thread, void **result), (thread, result))

/* Before 2.33 there was no such symbol: the header made this same call. */
__asm__(".symver old_xstat, __xstat@" FIRST_VERSION);
int old_xstat(int layout, const char *path, void *about);

int stat(const char *path, void *about) {
    return old_xstat(STAT_LAYOUT, path, about);
}

#endif
#endif
