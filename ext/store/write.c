#include "ext/store/write.h"

#include "core/base/version.h"
#include "ext/store/geopackage.h"
#include "ext/store/store.h"
#include "ext/store/tables.h"

typedef struct {
    EhlScript *script;
    const EhlNewIndex *index;
    long long id;
    uint64_t blobs_written, blob_count;
} Writer;

/* A later release may keep an index in tables that this one would leave behind. */
static void refuse_newer(EhlScript *script, const char *name) {
    int64_t version = ehl_script_ask(script, "SELECT format_version FROM \"%w\".ehl_index WHERE name = %Q",
                                     script->schema, name);
    if (version > EHL_FORMAT_VERSION)
        script->status =
            ehl_fail(script->error, EHL_NEWER_FORMAT,
                     "index '%.200s': it has format %" PRId64 ", from a newer release than this one "
                     "(format %d); upgrade ehl, choose another name, or drop the index first",
                     name, version, EHL_FORMAT_VERSION);
}

void ehl_store_check_writable(EhlScript *script, const char *name) {
    bool has_catalog = ehl_script_ask(script,
                                      "SELECT count(*) = 2 FROM pragma_table_info('ehl_index', %Q)"
                                      " WHERE name IN ('name', 'format_version')",
                                      script->schema);
    if (script->status == EHL_OK && sqlite3_db_readonly(script->db, script->schema)) {
        script->code = SQLITE_READONLY;
        script->status = ehl_fail(script->error, EHL_IO, "the database is read-only");
    }
    if (has_catalog)
        refuse_newer(script, name);
}

static void delete_rows(EhlScript *script, long long id) {
    for (EhlTable table = 0; table < EHL_TABLE_COUNT; table++)
        ehl_script_run(script, "DELETE FROM \"%w\".%s WHERE %s = %lld", script->schema, ehl_table_name(table),
                       table == EHL_TABLE_CATALOG ? "id" : "index_id", id);
}

/* The old index's id, or else the lowest that is free. */
static long long choose_id(EhlScript *script, const char *name) {
    return ehl_script_ask(script,
                          "WITH taken AS (SELECT id, name FROM \"%w\".ehl_index)"
                          " SELECT coalesce((SELECT id FROM taken WHERE name = %Q),"
                          " (SELECT min(id) + 1 FROM (SELECT 0 AS id UNION SELECT id FROM taken)"
                          "  WHERE id + 1 NOT IN (SELECT id FROM taken)))",
                          script->schema, name);
}

static void write_entry(const Writer *writer) {
    const EhlSummary *summary = ehl_image_summary(writer->index->image);
    ehl_script_run(writer->script,
                   "INSERT INTO \"%w\".ehl_index (id, name, format_version, build_id, srid, options,"
                   " budget_bytes, memory_bytes, corners, cells, regions, via_labels)"
                   " VALUES (%lld, %Q, %u, '%016llx', %d, %Q, %llu, %llu, %llu, %llu, %llu, %llu)",
                   writer->script->schema, writer->id, writer->index->name, summary->format,
                   summary->build_id, summary->srid, writer->index->options, summary->budget_bytes,
                   summary->memory_bytes, summary->corners, summary->cells, summary->regions,
                   summary->via_labels);
}

static void write_blob(Writer *writer, sqlite3_stmt *insert, EhlPart part, uint32_t number) {
    EhlScript *script = writer->script;
    const EhlNewIndex *index = writer->index;
    EhlBlob blob = ehl_image_blob(index->image, part, number);
    if (!ehl_script_check(script, sqlite3_bind_int64(insert, 1, number)) ||
        !ehl_script_check(script, sqlite3_bind_blob64(insert, 2, blob.data, blob.size, SQLITE_STATIC)) ||
        !ehl_script_check(script, sqlite3_step(insert)))
        return;
    sqlite3_reset(insert);
    double done = (double)++writer->blobs_written / (double)writer->blob_count;
    if (index->progress && !index->progress(index->context, done))
        script->status = ehl_fail(script->error, EHL_INTERRUPTED, "interrupted");
}

static void write_part(Writer *writer, EhlPart part) {
    EhlScript *script = writer->script;
    sqlite3_stmt *insert = ehl_script_prepare(
        script, "INSERT INTO \"%w\".%s (index_id, part, number, data) VALUES (%lld, %Q, ?1, ?2)",
        script->schema, ehl_table_name(ehl_table_of(part)), writer->id, ehl_part_name(part));
    uint32_t count = ehl_image_blob_count(writer->index->image, part);
    for (uint32_t number = 0; number < count && script->status == EHL_OK; number++)
        write_blob(writer, insert, part, number);
    sqlite3_finalize(insert);
}

/* SQLite waits for another writer only if the transaction has read nothing yet, so the first statement
 * writes. It does not compile where there is no catalog, and then making the tables comes first. */
static void take_write_lock(EhlScript *script) {
    ehl_script_run(script, "DELETE FROM \"%w\".ehl_index WHERE 0", script->schema);
    if (script->code == SQLITE_ERROR)
        ehl_script_resume(script);
}

void ehl_store_write(EhlScript *script, const EhlNewIndex *index) {
    Writer writer = {.script = script, .index = index};
    for (EhlPart part = 0; part < EHL_PART_COUNT; part++)
        writer.blob_count += ehl_image_blob_count(index->image, part);
    take_write_lock(script);
    ehl_tables_create(script);
    refuse_newer(script, index->name);
    writer.id = choose_id(script, index->name);
    delete_rows(script, writer.id);
    ehl_geopackage_register(script);
    write_entry(&writer);
    for (EhlPart part = 0; part < EHL_PART_COUNT; part++)
        write_part(&writer, part);
}

void ehl_store_remove(EhlScript *script, const char *name) {
    take_write_lock(script);
    /* A damaged index may have lost a table or a key, and can still be dropped. */
    if (ehl_script_has_table(script, ehl_table_name(EHL_TABLE_CATALOG)))
        ehl_tables_create(script);
    EhlCatalog catalog = {0};
    const EhlEntry *entry = NULL;
    if (script->status == EHL_OK)
        script->status = ehl_catalog_read(script->db, script->schema, &catalog, script->error);
    if (script->status == EHL_OK)
        script->status = ehl_catalog_find(&catalog, name, &entry, script->error);
    if (entry && catalog.count == 1 && ehl_tables_drop(script))
        ehl_geopackage_unregister(script);
    else if (entry)
        delete_rows(script, entry->id);
    ehl_catalog_free(&catalog);
}
