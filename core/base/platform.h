/* All that the core and the extension ask of the operating system. No other file of theirs includes one of
 * its headers. platform_posix.c and platform_windows.c each implement the whole of it. */
#ifndef EHL_BASE_PLATFORM_H
#define EHL_BASE_PLATFORM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "core/base/error.h"

#ifdef _WIN32
/* Each of these is one pointer on Windows, so <windows.h> and its macros can stay out of other files. */
typedef void *EhlNativeMutex, *EhlNativeCondition, *EhlNativeThread;
#define EHL_NATIVE_MUTEX NULL
#define EHL_NATIVE_CONDITION NULL
#define EHL_EXPORT __declspec(dllexport)
#define EHL_HIDDEN
#define EHL_LIBRARY_ENDING ".dll"
#else
#include <pthread.h>
typedef pthread_mutex_t EhlNativeMutex;
typedef pthread_cond_t EhlNativeCondition;
typedef pthread_t EhlNativeThread;
#define EHL_NATIVE_MUTEX PTHREAD_MUTEX_INITIALIZER
#define EHL_NATIVE_CONDITION PTHREAD_COND_INITIALIZER
/* On a definition that a shared library offers to others, and on a declaration that it does not. */
#define EHL_EXPORT __attribute__((visibility("default")))
#define EHL_HIDDEN __attribute__((visibility("hidden")))
#define EHL_LIBRARY_ENDING ".so"
#endif

/* Locks and conditions hold no resource. Give each its initialiser, and never move one that is in use. */
typedef struct {
    EhlNativeMutex native;
} EhlMutex;

typedef struct {
    EhlNativeCondition native;
} EhlCondition;

#define EHL_MUTEX_INITIALIZER                                                                                \
    { EHL_NATIVE_MUTEX }
#define EHL_CONDITION_INITIALIZER                                                                            \
    { EHL_NATIVE_CONDITION }

void ehl_mutex_lock(EhlMutex *mutex);
void ehl_mutex_unlock(EhlMutex *mutex);

/* Unlocks `mutex` while it waits. False once ehl_clock_ns has passed `deadline`. It may wake for no reason.
 */
bool ehl_condition_wait(EhlCondition *condition, EhlMutex *mutex, int64_t deadline);
void ehl_condition_wake_all(EhlCondition *condition);

/* Must stay at one address until it is joined. */
typedef struct {
    EhlNativeThread native;
    void (*run)(void *argument);
    void *argument;
} EhlThread;

bool ehl_thread_start(EhlThread *thread, void (*run)(void *argument), void *argument);
void ehl_thread_join(EhlThread *thread);

/* From 1 to EHL_MAX_THREADS. */
unsigned ehl_core_count(void);

/* Nanoseconds on a clock that never goes back. */
int64_t ehl_clock_ns(void);

/* Zeroed pages that cost no memory until they are touched, or NULL. */
void *ehl_pages_map(size_t size);
void ehl_pages_unmap(void *pages, size_t size);

/* Which file a path names, whatever links lead to it. */
typedef struct {
    uint64_t device, inode;
} EhlFileId;

/* `path` is UTF-8. All zero when there is no such file. */
EhlFileId ehl_file_id(const char *path);

static inline bool ehl_same_file(EhlFileId a, EhlFileId b) {
    return a.device == b.device && a.inode == b.inode;
}

typedef enum {
    EHL_LIBRARY_BESIDE,    /* in the folder of the library or program that holds this code */
    EHL_LIBRARY_INSTALLED, /* wherever the system's loader looks */
} EhlLibraryPlace;

/* Loads the shared library `file`, and finds `symbol` in it. The library then stays loaded. EHL_IO, with the
 * system's reason, if either is missing. */
EhlStatus ehl_library_symbol(EhlLibraryPlace place, const char *file, const char *symbol, void **address,
                             EhlError *error);

/* Writes the folder of the library that holds `address`, in UTF-8 and with its closing slash. False if that
 * is unknown or does not fit. */
bool ehl_library_folder(const void *address, char *folder, size_t size);

/* Runs `work` with the calling thread, and no other, in the C locale. False if that could not be set. */
bool ehl_run_in_c_locale(void (*work)(void *argument), void *argument);

#endif
