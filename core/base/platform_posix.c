/* platform.h on Linux and its like. */
#define _GNU_SOURCE /* NOLINT: for dladdr */
#include "core/base/platform.h"

#ifndef _WIN32

#include <dlfcn.h>
#include <limits.h>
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

/* The folder that holds this code, with its closing slash; empty if it is not known. */
static char own_folder[PATH_MAX];

/* Runs as this code is loaded: the name that it was loaded by may be relative to a working directory that the
 * program later leaves. */
__attribute__((constructor)) static void find_own_folder(void) {
    Dl_info self;
    bool is_named = dladdr(own_folder, &self) && self.dli_fname && strchr(self.dli_fname, '/');
    /* A program that was found on PATH is known to the loader by its bare name. */
    if (realpath(is_named ? self.dli_fname : "/proc/self/exe", own_folder))
        strrchr(own_folder, '/')[1] = '\0';
    else
        own_folder[0] = '\0';
}

EhlStatus ehl_library_symbol(const char *file, const char *symbol, void **address, EhlError *error) {
    char path[PATH_MAX + NAME_MAX];
    (void)snprintf(path, sizeof path, "%s%s", own_folder, file);
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    *address = library ? dlsym(library, symbol) : NULL;
    return *address ? EHL_OK : ehl_fail(error, EHL_IO, "%s", dlerror());
}

#endif
