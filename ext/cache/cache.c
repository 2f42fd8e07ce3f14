#include "ext/cache/cache.h"

#include <stdlib.h>
#include <string.h>

/* An index up to this size is read whole when it is opened, which takes a few milliseconds. */
#define SMALL_INDEX_BYTES (8U << 20)
/* How long to wait for another thread that is opening the same index. The wait is bounded because, in
 * SQLite's shared-cache mode, that thread may in turn be waiting for a mutex that ours holds. */
#define MOST_WAIT_NS 5000000000

typedef struct Cached {
    struct Cached *next;
    EhlFileId file;
    uint64_t build_id;
    EhlIndex *index; /* NULL while its first user opens it */
    size_t users;
    char name[];
} Cached;

/* Guards the list and its entries. It is never held during a read or a query. */
static EhlMutex mutex = EHL_MUTEX_INITIALIZER;
static EhlCondition opening_done = EHL_CONDITION_INITIALIZER;
static Cached *entries;

static Cached *find(EhlFileId file, const char *name, uint64_t build_id) {
    if (ehl_same_file(file, (EhlFileId){0}))
        return NULL;
    for (Cached *entry = entries; entry; entry = entry->next)
        if (ehl_same_file(entry->file, file) && entry->build_id == build_id && strcmp(entry->name, name) == 0)
            return entry;
    return NULL;
}

static Cached *find_open(EhlFileId file, const char *name, uint64_t build_id) {
    int64_t deadline = ehl_clock_ns() + MOST_WAIT_NS;
    Cached *entry = find(file, name, build_id);
    while (entry && !entry->index) {
        if (!ehl_condition_wait(&opening_done, &mutex, deadline))
            return NULL;
        entry = find(file, name, build_id);
    }
    return entry;
}

static Cached *add(EhlFileId file, const char *name, uint64_t build_id) {
    size_t name_size = strlen(name) + 1;
    Cached *entry = malloc(sizeof *entry + name_size);
    if (!entry)
        return NULL;
    *entry = (Cached){.next = entries, .file = file, .build_id = build_id, .users = 1};
    memcpy(entry->name, name, name_size);
    entries = entry;
    return entry;
}

static void discard(Cached *entry) {
    Cached **link = &entries;
    while (*link != entry)
        link = &(*link)->next;
    *link = entry->next;
    free(entry);
}

static EhlStatus open_index(const EhlSource *source, EhlIndex **index, EhlError *error) {
    EhlIndex *opened;
    EhlStatus status = ehl_index_open(source, &opened, error);
    if (status != EHL_OK)
        return status;
    if (ehl_index_summary(opened)->memory_bytes <= SMALL_INDEX_BYTES)
        status = ehl_index_load(opened, source, SIZE_MAX, error);
    if (status == EHL_OK)
        *index = opened;
    else
        ehl_index_close(opened);
    return status;
}

EhlStatus ehl_cache_acquire(EhlFileId file, const char *name, uint64_t build_id, const EhlSource *source,
                            EhlIndex **index, EhlError *error) {
    *index = NULL;
    ehl_mutex_lock(&mutex);
    Cached *entry = find_open(file, name, build_id);
    if (entry) {
        entry->users++;
        *index = entry->index;
    } else {
        entry = add(file, name, build_id);
    }
    ehl_mutex_unlock(&mutex);
    if (!entry)
        return ehl_no_memory(error);
    if (*index)
        return EHL_OK;

    EhlStatus status = open_index(source, index, error);
    ehl_mutex_lock(&mutex);
    if (status == EHL_OK)
        entry->index = *index;
    else
        discard(entry);
    ehl_condition_wake_all(&opening_done);
    ehl_mutex_unlock(&mutex);
    return status;
}

void ehl_cache_release(EhlIndex *index) {
    if (!index)
        return;
    ehl_mutex_lock(&mutex);
    Cached *entry = entries;
    while (entry->index != index)
        entry = entry->next;
    bool is_last = --entry->users == 0;
    if (is_last)
        discard(entry);
    ehl_mutex_unlock(&mutex);
    if (is_last)
        ehl_index_close(index);
}
