#include "tools/database/writer.h"

#include <errno.h>
#include <unistd.h>

#include "core/base/version.h"
#include "tools/database/geopackage.h"
#include "tools/database/new_file.h"

enum { LARGE_INDEX_BYTES = 1 << 20, LARGE_PAGE_BYTES = 16384 };
/* In rollback mode, readers are shut out from the first changed page that leaves the cache. Up to this
 * much, that is not before the commit. */
enum { ROLLBACK_CACHE_KIB = 256 * 1024 };

static const char schema[] = {
#include "schemas/format1.sql.inc"
};

typedef struct {
    const Destination *destination;
    const EhlImage *image;
    const char *options;
    Database database;
    int64_t id;
    uint64_t blobs_written, blob_count;
} Writer;

static Database database_for(const Destination *destination) {
    return (Database){
        .path = destination->path, .patience = destination->wait_seconds, .stop = destination->stop};
}

static bool is_absent(const char *path) {
    return access(path, F_OK) != 0 && errno == ENOENT;
}

static EhlStatus check_stop(const Destination *destination, EhlError *error) {
    if (destination->stop && destination->stop())
        return ehl_fail(error, EHL_INTERRUPTED, "interrupted");
    return EHL_OK;
}

/* A later release may keep an index in tables that this one would leave behind. */
static EhlStatus refuse_newer(Database *database, const char *name, EhlError *error) {
    int64_t version = 0;
    EhlStatus status =
        database_ask(database, &version, error, "SELECT format_version FROM ehl_index WHERE name = %Q", name);
    if (status || version <= EHL_FORMAT_VERSION)
        return status;
    ehl_describe(error,
                 "it has format %" PRId64 ", from a newer release than this one (format %d); upgrade ehl, "
                 "choose another --name, or remove the index with 'ehl drop'",
                 version, EHL_FORMAT_VERSION);
    return database_blame(database, name, EHL_NEWER_FORMAT, error);
}

/* Makes the tables that are missing, and makes sure that the others are ours and not the user's own. */
static EhlStatus create_tables(Database *database, EhlError *error) {
    EhlStatus status = database_run(database, error, "%s", schema);
    for (int table = -1; table < EHL_BLOB_TABLE_COUNT && !status; table++) {
        const char *name = table < 0 ? EHL_CATALOG_TABLE : ehl_blob_table_name(table);
        const char *columns =
            table < 0 ? "'id', 'name', 'format_version', 'build_id'" : "'index_id', 'part', 'number', 'data'";
        int64_t is_ours = 0;
        status =
            database_ask(database, &is_ours, error,
                         "SELECT count(*) = 4 FROM pragma_table_info(%Q) WHERE name IN (%s)", name, columns);
        if (!status && !is_ours)
            status = ehl_fail(error, EHL_INVALID, "%s: its table %s is not one that ehl made; rename it",
                              database->path, name);
    }
    return status;
}

static EhlStatus delete_index(Database *database, int64_t id, EhlError *error) {
    EhlStatus status = database_run(database, error, "DELETE FROM ehl_index WHERE id = %lld", id);
    for (int table = 0; table < EHL_BLOB_TABLE_COUNT && !status; table++)
        status = database_run(database, error, "DELETE FROM \"%w\" WHERE index_id = %lld",
                              ehl_blob_table_name(table), id);
    return status;
}

static EhlStatus write_entry(Writer *writer, EhlError *error) {
    const EhlSummary *summary = ehl_image_summary(writer->image);
    return database_run(&writer->database, error,
                        "INSERT INTO ehl_index (id, name, format_version, build_id, srid, options,"
                        " budget_bytes, memory_bytes, corners, cells, regions, via_labels)"
                        " VALUES (%lld, %Q, %d, '%016llx', %d, %Q, %llu, %llu, %llu, %llu, %llu, %llu)",
                        writer->id, writer->destination->name, EHL_FORMAT_VERSION, summary->build_id,
                        summary->srid, writer->options, summary->budget_bytes, summary->memory_bytes,
                        summary->corners, summary->cells, summary->regions, summary->via_labels);
}

static EhlStatus write_blob(Writer *writer, sqlite3_stmt *insert, EhlPart part, uint32_t number,
                            EhlError *error) {
    const Destination *destination = writer->destination;
    EhlBlob blob = ehl_image_blob(writer->image, part, number);
    if (sqlite3_bind_int64(insert, 1, number) != SQLITE_OK ||
        sqlite3_bind_blob64(insert, 2, blob.data, blob.size, SQLITE_STATIC) != SQLITE_OK ||
        sqlite3_step(insert) != SQLITE_DONE)
        return database_failure(&writer->database, error);
    sqlite3_reset(insert);
    if (destination->progress)
        destination->progress(destination->progress_context,
                              (double)++writer->blobs_written / (double)writer->blob_count);
    return check_stop(destination, error);
}

static EhlStatus write_part(Writer *writer, EhlPart part, EhlError *error) {
    sqlite3_stmt *insert = NULL;
    EhlStatus status =
        database_prepare(&writer->database, &insert, error,
                         "INSERT INTO \"%w\" (index_id, part, number, data) VALUES (%lld, %Q, ?1, ?2)",
                         ehl_blob_table_name(ehl_blob_table_of(part)), writer->id, ehl_part_name(part));
    uint32_t count = ehl_image_blob_count(writer->image, part);
    for (uint32_t number = 0; number < count && !status; number++)
        status = write_blob(writer, insert, part, number, error);
    sqlite3_finalize(insert);
    return status;
}

/* Frees the name, and an id: the old index's, or one that is new. */
static EhlStatus make_room(Writer *writer, EhlError *error) {
    Database *database = &writer->database;
    const char *name = writer->destination->name;
    EhlStatus status = create_tables(database, error);
    if (!status)
        status = refuse_newer(database, name, error);
    if (!status)
        status = database_ask(database, &writer->id, error,
                              "SELECT coalesce((SELECT id FROM ehl_index WHERE name = %Q),"
                              " (SELECT min(id) + 1 FROM (SELECT 0 AS id UNION SELECT id FROM ehl_index)"
                              "  WHERE id + 1 NOT IN (SELECT id FROM ehl_index)))",
                              name);
    return status ? status : delete_index(database, writer->id, error);
}

/* Large pages take fewer system calls, and pack small regions closer. A region that overflows its page
 * wastes a share of one, so large regions are better off with SQLite's own size. */
static bool suits_large_pages(const EhlSummary *summary) {
    return summary->memory_bytes > LARGE_INDEX_BYTES &&
           summary->memory_bytes < summary->regions * (LARGE_PAGE_BYTES / 4);
}

static EhlStatus write_index(Writer *writer, EhlError *error) {
    Database *database = &writer->database;
    writer->blobs_written = 0;
    /* The page size takes effect only in a file that is still empty. */
    EhlStatus status = EHL_OK;
    if (suits_large_pages(ehl_image_summary(writer->image)))
        status = database_run(database, error, "PRAGMA page_size = %d", LARGE_PAGE_BYTES);
    if (!status)
        status = database_run(database, error, "PRAGMA secure_delete = FAST; BEGIN IMMEDIATE");
    if (!status)
        status = make_room(writer, error);
    if (!status)
        status = geopackage_register(database, error);
    if (!status)
        status = write_entry(writer, error);
    for (EhlPart part = 0; part < EHL_PART_COUNT && !status; part++)
        status = write_part(writer, part, error);
    return status ? status : database_run(database, error, "COMMIT");
}

static EhlStatus save_in_new_file(Writer *writer, bool *taken, EhlError *error) {
    Draft *draft = NULL;
    EhlStatus status = draft_open(&writer->database, &draft, error);
    if (!status)
        status = write_index(writer, error);
    database_close(&writer->database);
    if (!status)
        status = draft_publish(draft, taken, error);
    draft_discard(draft);
    return status;
}

static EhlStatus save_in_old_file(Writer *writer, EhlError *error) {
    Database *database = &writer->database;
    int64_t is_wal = 0;
    EhlStatus status = database_open(database, error);
    if (!status)
        status =
            database_ask(database, &is_wal, error, "SELECT journal_mode = 'wal' FROM pragma_journal_mode");
    if (!status && !is_wal)
        status = database_run(database, error, "PRAGMA cache_size = -%d", ROLLBACK_CACHE_KIB);
    if (!status)
        status = write_index(writer, error);
    database_close(database);
    return status;
}

EhlStatus writer_save(const Destination *destination, const EhlImage *image, const char *options,
                      EhlError *error) {
    Writer writer = {destination, image, options, .database = database_for(destination)};
    for (EhlPart part = 0; part < EHL_PART_COUNT; part++)
        writer.blob_count += ehl_image_blob_count(image, part);
    bool exists = !is_absent(destination->path);
    EhlStatus status = exists ? EHL_OK : save_in_new_file(&writer, &exists, error);
    if (!status && exists)
        status = save_in_old_file(&writer, error);
    /* A wait for a lock that was cut short reads as a locked database. */
    return status && check_stop(destination, error) ? EHL_INTERRUPTED : status;
}

static EhlStatus probe_old_file(Database *database, const char *name, EhlError *error) {
    int64_t has_catalog = 0;
    EhlStatus status = database_open(database, error);
    if (!status)
        status = database_ask(database, &has_catalog, error,
                              "SELECT count(*) = 2 FROM pragma_table_info('ehl_index')"
                              " WHERE name IN ('name', 'format_version')");
    if (!status && sqlite3_db_readonly(database->db, "main"))
        status = ehl_fail(error, EHL_IO, "%s: the file is read-only", database->path);
    return status || !has_catalog ? status : refuse_newer(database, name, error);
}

EhlStatus writer_probe(const Destination *destination, EhlError *error) {
    Database database = database_for(destination);
    Draft *draft = NULL;
    EhlStatus status = is_absent(destination->path) ? draft_open(&database, &draft, error)
                                                    : probe_old_file(&database, destination->name, error);
    database_close(&database);
    draft_discard(draft);
    return status;
}

static EhlStatus drop_tables(Database *database, EhlError *error) {
    EhlStatus status = database_run(database, error, "DROP TABLE ehl_index");
    for (int table = 0; table < EHL_BLOB_TABLE_COUNT && !status; table++)
        status = database_run(database, error, "DROP TABLE \"%w\"", ehl_blob_table_name(table));
    return status ? status : geopackage_unregister(database, error);
}

static EhlStatus drop_index(Database *database, const char *name, EhlError *error) {
    EhlCatalog catalog = {0};
    const EhlEntry *entry = NULL;
    EhlStatus status = ehl_catalog_read(database->db, "main", &catalog, error);
    if (!status)
        status = ehl_catalog_find(&catalog, name, &entry, error);
    if (status)
        database_blame(database, NULL, status, error);
    else /* A damaged index may have lost a table, and can still be dropped. */
        status = create_tables(database, error);
    if (!status)
        status = catalog.count == 1 ? drop_tables(database, error) : delete_index(database, entry->id, error);
    ehl_catalog_free(&catalog);
    return status;
}

EhlStatus writer_drop(const Destination *destination, EhlError *error) {
    Database database = database_for(destination);
    EhlStatus status = database_open(&database, error);
    if (!status)
        status = database_run(&database, error, "BEGIN IMMEDIATE");
    if (!status)
        status = drop_index(&database, destination->name, error);
    if (!status)
        status = check_stop(destination, error);
    if (!status)
        status = database_run(&database, error, "COMMIT");
    database_close(&database);
    return status;
}
