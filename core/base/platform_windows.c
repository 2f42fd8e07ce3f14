/* platform.h on Windows. */
#include "core/base/platform.h"

#ifdef _WIN32

#define WIN32_LEAN_AND_MEAN
#include <locale.h>
#include <process.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>
#include <windows.h>

#include "core/base/limits.h"

#define NS_PER_SECOND 1000000000
#define NS_PER_MS 1000000
/* In UTF-16 units, with the closing NUL. */
#define LONGEST_PATH 32768

_Static_assert(sizeof(SRWLOCK) == sizeof(EhlNativeMutex), "a lock is one pointer");
_Static_assert(sizeof(CONDITION_VARIABLE) == sizeof(EhlNativeCondition), "a condition is one pointer");

void ehl_mutex_lock(EhlMutex *mutex) {
    AcquireSRWLockExclusive((SRWLOCK *)&mutex->native);
}

void ehl_mutex_unlock(EhlMutex *mutex) {
    ReleaseSRWLockExclusive((SRWLOCK *)&mutex->native);
}

int64_t ehl_clock_ns(void) {
    LARGE_INTEGER ticks, rate;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&rate);
    /* Whole seconds apart, or the product would overflow after a quarter of an hour. */
    return ticks.QuadPart / rate.QuadPart * NS_PER_SECOND +
           ticks.QuadPart % rate.QuadPart * NS_PER_SECOND / rate.QuadPart;
}

bool ehl_condition_wait(EhlCondition *condition, EhlMutex *mutex, int64_t deadline) {
    int64_t left_ms = (deadline - ehl_clock_ns() + NS_PER_MS - 1) / NS_PER_MS;
    if (left_ms <= 0)
        return false;
    return SleepConditionVariableSRW((CONDITION_VARIABLE *)&condition->native, (SRWLOCK *)&mutex->native,
                                     left_ms < INFINITE ? (DWORD)left_ms : INFINITE, 0);
}

void ehl_condition_wake_all(EhlCondition *condition) {
    WakeAllConditionVariable((CONDITION_VARIABLE *)&condition->native);
}

static unsigned __stdcall run_thread(void *argument) {
    EhlThread *thread = argument;
    thread->run(thread->argument);
    return 0;
}

bool ehl_thread_start(EhlThread *thread, void (*run)(void *argument), void *argument) {
    thread->run = run;
    thread->argument = argument;
    thread->native = (HANDLE)_beginthreadex(NULL, 0, run_thread, thread, 0, NULL);
    return thread->native != NULL;
}

void ehl_thread_join(EhlThread *thread) {
    WaitForSingleObject(thread->native, INFINITE);
    CloseHandle(thread->native);
}

unsigned ehl_core_count(void) {
    DWORD cores = GetActiveProcessorCount(ALL_PROCESSOR_GROUPS);
    return cores < 1 ? 1 : cores > EHL_MAX_THREADS ? EHL_MAX_THREADS : (unsigned)cores;
}

void *ehl_pages_map(size_t size) {
    return VirtualAlloc(NULL, size, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
}

void ehl_pages_unmap(void *pages, size_t size) {
    (void)size;
    VirtualFree(pages, 0, MEM_RELEASE);
}

/* Writes UTF-8 `text` as UTF-16, from `start` on in a buffer of LONGEST_PATH. */
static bool widen(const char *text, wchar_t *buffer, const wchar_t *start) {
    int used = (int)(start - buffer);
    return MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, text, -1, buffer + used, LONGEST_PATH - used);
}

EhlFileId ehl_file_id(const char *path) {
    wchar_t *wide = malloc(LONGEST_PATH * sizeof *wide);
    HANDLE file = INVALID_HANDLE_VALUE;
    /* A handle with no access rights conflicts with no other, and closing it drops none of SQLite's locks. */
    if (wide && widen(path, wide, wide))
        file = CreateFileW(wide, 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                           OPEN_EXISTING, FILE_ATTRIBUTE_NORMAL, NULL);
    free(wide);
    if (file == INVALID_HANDLE_VALUE)
        return (EhlFileId){0};
    BY_HANDLE_FILE_INFORMATION about;
    bool is_known = GetFileInformationByHandle(file, &about);
    CloseHandle(file);
    if (!is_known)
        return (EhlFileId){0};
    return (EhlFileId){about.dwVolumeSerialNumber,
                       (uint64_t)about.nFileIndexHigh << 32 | about.nFileIndexLow};
}

/* Writes the folder of the library that holds `address`, and returns where its closing slash ends, or NULL.
 */
static wchar_t *find_folder(const void *address, wchar_t *path) {
    HMODULE library;
    DWORD by_address = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT;
    if (!GetModuleHandleExA(by_address, address, &library) ||
        !GetModuleFileNameW(library, path, LONGEST_PATH))
        return NULL;
    wchar_t *slash = wcsrchr(path, L'\\');
    return slash ? slash + 1 : NULL;
}

bool ehl_library_folder(const void *address, char *folder, size_t size) {
    wchar_t *path = malloc(LONGEST_PATH * sizeof *path), *end = path ? find_folder(address, path) : NULL;
    if (end)
        *end = 0;
    bool fits = end && WideCharToMultiByte(CP_UTF8, 0, path, -1, folder, (int)size, NULL, NULL);
    free(path);
    return fits;
}

static HMODULE load(EhlLibraryPlace place, const char *file, wchar_t *path) {
    static const char here = 0;
    wchar_t *name = place == EHL_LIBRARY_BESIDE ? find_folder(&here, path) : path;
    return name && widen(file, path, name) ? LoadLibraryW(path) : NULL;
}

EhlStatus ehl_library_symbol(EhlLibraryPlace place, const char *file, const char *symbol, void **address,
                             EhlError *error) {
    *address = NULL;
    wchar_t *path = malloc(LONGEST_PATH * sizeof *path);
    if (!path)
        return ehl_no_memory(error);
    HMODULE library = load(place, file, path);
    if (library)
        *address = (void *)GetProcAddress(library, symbol);
    unsigned long reason = GetLastError();
    free(path);
    return *address ? EHL_OK : ehl_fail(error, EHL_IO, "%s: Windows error %lu", file, reason);
}

/* msvcrt.dll has one locale for all its users' threads. Hosts built with Microsoft's compiler
 * have another C library, and never change it; so a changed one is refused, rather than disturbed. */
bool ehl_run_in_c_locale(void (*work)(void *argument), void *argument) {
    if (strcmp(localeconv()->decimal_point, ".") != 0)
        return false;
    work(argument);
    return true;
}

#endif
