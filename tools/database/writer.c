#include "tools/database/writer.h"

#include <errno.h>
#include <unistd.h>

#include "ext/store/write.h"
#include "tools/database/new_file.h"

enum { LARGE_INDEX_BYTES = 1 << 20, LARGE_PAGE_BYTES = 16384 };
/* In rollback mode, readers are shut out from the first changed page that leaves the cache. Up to this
 * much, that is not before the commit. */
enum { ROLLBACK_CACHE_KIB = 256 * 1024 };

typedef struct {
    const Destination *destination;
    EhlNewIndex index;
    Database database;
} Writer;

static Database database_for(const Destination *destination) {
    return (Database){
        .path = destination->path, .wait_seconds = destination->wait_seconds, .stop = destination->stop};
}

static bool is_absent(const char *path) {
    return access(path, F_OK) != 0 && errno == ENOENT;
}

static EhlStatus check_stop(const Destination *destination, EhlError *error) {
    if (destination->stop && destination->stop())
        return ehl_fail(error, EHL_INTERRUPTED, "interrupted");
    return EHL_OK;
}

static bool report_progress(void *context, double done) {
    const Destination *destination = ((const Writer *)context)->destination;
    if (destination->progress)
        destination->progress(destination->progress_context, done);
    return check_stop(destination, NULL) == EHL_OK;
}

/* Large pages take fewer system calls, and pack small regions closer. A region that overflows its page
 * wastes a share of one, so large regions are better off with SQLite's own size. */
static bool suits_large_pages(const EhlSummary *summary) {
    return summary->memory_bytes > LARGE_INDEX_BYTES &&
           summary->memory_bytes < summary->regions * (LARGE_PAGE_BYTES / 4);
}

static EhlStatus write_index(Writer *writer, bool is_new_file, EhlError *error) {
    EhlScript script = database_script(&writer->database, error);
    /* The page size takes effect only in a file that is still empty. */
    if (suits_large_pages(ehl_image_summary(writer->index.image)))
        ehl_script_run(&script, "PRAGMA page_size = %d", LARGE_PAGE_BYTES);
    if (!is_new_file && !ehl_script_ask(&script, "SELECT journal_mode = 'wal' FROM pragma_journal_mode"))
        ehl_script_run(&script, "PRAGMA cache_size = -%d", ROLLBACK_CACHE_KIB);
    ehl_script_run(&script, "PRAGMA secure_delete = FAST; BEGIN IMMEDIATE");
    ehl_store_write(&script, &writer->index);
    ehl_script_run(&script, "COMMIT");
    return database_outcome(&writer->database, &script);
}

static EhlStatus save_in_new_file(Writer *writer, bool *taken, EhlError *error) {
    NewFile *new_file = NULL;
    EhlStatus status = new_file_open(&writer->database, &new_file, error);
    if (!status)
        status = write_index(writer, true, error);
    database_close(&writer->database);
    if (!status)
        status = new_file_publish(new_file, taken, error);
    new_file_discard(new_file);
    return status;
}

static EhlStatus save_in_old_file(Writer *writer, EhlError *error) {
    EhlStatus status = database_open(&writer->database, error);
    if (!status)
        status = write_index(writer, false, error);
    database_close(&writer->database);
    return status;
}

EhlStatus writer_save(const Destination *destination, const EhlImage *image, const char *options,
                      EhlError *error) {
    Writer writer = {destination,
                     {destination->name, image, options, report_progress, &writer},
                     database_for(destination)};
    bool exists = !is_absent(destination->path);
    EhlStatus status = exists ? EHL_OK : save_in_new_file(&writer, &exists, error);
    if (!status && exists)
        status = save_in_old_file(&writer, error);
    /* A wait for a lock that was cut short reads as a locked database. */
    return status && check_stop(destination, error) ? EHL_INTERRUPTED : status;
}

static EhlStatus probe_old_file(Database *database, const char *name, EhlError *error) {
    EhlStatus status = database_open(database, error);
    if (status)
        return status;
    EhlScript script = database_script(database, error);
    ehl_store_check_writable(&script, name);
    return database_outcome(database, &script);
}

EhlStatus writer_probe(const Destination *destination, EhlError *error) {
    Database database = database_for(destination);
    NewFile *new_file = NULL;
    EhlStatus status = is_absent(destination->path) ? new_file_open(&database, &new_file, error)
                                                    : probe_old_file(&database, destination->name, error);
    database_close(&database);
    new_file_discard(new_file);
    return status;
}

static EhlStatus drop_index(Database *database, const Destination *destination, EhlError *error) {
    EhlScript script = database_script(database, error);
    ehl_script_run(&script, "BEGIN IMMEDIATE");
    ehl_store_remove(&script, destination->name);
    if (!script.status)
        script.status = check_stop(destination, error);
    ehl_script_run(&script, "COMMIT");
    return database_outcome(database, &script);
}

EhlStatus writer_drop(const Destination *destination, EhlError *error) {
    Database database = database_for(destination);
    EhlStatus status = database_open(&database, error);
    if (!status)
        status = drop_index(&database, destination, error);
    database_close(&database);
    return status;
}
