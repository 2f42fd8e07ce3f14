/* platform.h on Linux and its like. */
#define _GNU_SOURCE /* NOLINT: for dladdr */
#include "core/base/platform.h"

#ifndef _WIN32

#include <dlfcn.h>
#include <limits.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "core/base/limits.h"

#define NS_PER_SECOND 1000000000

void ehl_mutex_lock(EhlMutex *mutex) {
    pthread_mutex_lock(&mutex->native);
}

void ehl_mutex_unlock(EhlMutex *mutex) {
    pthread_mutex_unlock(&mutex->native);
}

static int64_t read_clock(clockid_t clock) {
    struct timespec time;
    clock_gettime(clock, &time);
    return (int64_t)time.tv_sec * NS_PER_SECOND + time.tv_nsec;
}

int64_t ehl_clock_ns(void) {
    return read_clock(CLOCK_MONOTONIC);
}

bool ehl_condition_wait(EhlCondition *condition, EhlMutex *mutex, int64_t deadline) {
    /* A condition from the static initialiser goes by the time of day. */
    int64_t until = read_clock(CLOCK_REALTIME) + (deadline - ehl_clock_ns());
    struct timespec time = {.tv_sec = until / NS_PER_SECOND, .tv_nsec = until % NS_PER_SECOND};
    return pthread_cond_timedwait(&condition->native, &mutex->native, &time) == 0;
}

void ehl_condition_wake_all(EhlCondition *condition) {
    pthread_cond_broadcast(&condition->native);
}

static void *run_thread(void *argument) {
    EhlThread *thread = argument;
    thread->run(thread->argument);
    return NULL;
}

bool ehl_thread_start(EhlThread *thread, void (*run)(void *argument), void *argument) {
    thread->run = run;
    thread->argument = argument;
    return pthread_create(&thread->native, NULL, run_thread, thread) == 0;
}

void ehl_thread_join(EhlThread *thread) {
    pthread_join(thread->native, NULL);
}

unsigned ehl_core_count(void) {
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
    return cores < 1 ? 1 : cores > EHL_MAX_THREADS ? EHL_MAX_THREADS : (unsigned)cores;
}

void *ehl_pages_map(size_t size) {
    void *pages = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED)
        return NULL;
#ifdef MADV_HUGEPAGE
    /* Queries land all over an index, and with small pages most would wait for a page walk. */
    (void)madvise(pages, size, MADV_HUGEPAGE);
#endif
    return pages;
}

void ehl_pages_unmap(void *pages, size_t size) {
    munmap(pages, size);
}

EhlFileId ehl_file_id(const char *path) {
    struct stat file;
    return stat(path, &file) == 0 ? (EhlFileId){(uint64_t)file.st_dev, (uint64_t)file.st_ino}
                                  : (EhlFileId){0};
}

bool ehl_library_folder(const void *address, char *folder, size_t size) {
    Dl_info library;
    char path[PATH_MAX];
    if (!dladdr(address, &library))
        return false;
    /* A program that was found on PATH is known to the loader by its bare name. */
    bool is_named = library.dli_fname && strchr(library.dli_fname, '/');
    if (!realpath(is_named ? library.dli_fname : "/proc/self/exe", path))
        return false;
    strrchr(path, '/')[1] = '\0';
    return (size_t)snprintf(folder, size, "%s", path) < size;
}

/* The folder that holds this code; empty if it is not known. */
static char own_folder[PATH_MAX];

/* Runs as this code is loaded: the name that it was loaded by may be relative to a working directory that the
 * program later leaves. */
__attribute__((constructor)) static void find_own_folder(void) {
    (void)ehl_library_folder(own_folder, own_folder, sizeof own_folder);
}

EhlStatus ehl_library_symbol(EhlLibraryPlace place, const char *file, const char *symbol, void **address,
                             EhlError *error) {
    char path[PATH_MAX + NAME_MAX];
    (void)snprintf(path, sizeof path, "%s%s", place == EHL_LIBRARY_BESIDE ? own_folder : "", file);
    void *library = dlopen(path, RTLD_LAZY | RTLD_LOCAL);
    *address = library ? dlsym(library, symbol) : NULL;
    return *address ? EHL_OK : ehl_fail(error, EHL_IO, "%s", dlerror());
}

bool ehl_run_in_c_locale(void (*work)(void *argument), void *argument) {
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        return false;
    locale_t before = uselocale(plain);
    work(argument);
    uselocale(before);
    freelocale(plain);
    return true;
}

#endif
