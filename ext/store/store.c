/* The tables of blobs, as an EhlSource. */
#include "ext/store/store.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/version.h"
#include "core/codec/json.h"
#include "core/query/index.h"
#include "ext/store/tables.h"

struct EhlStore {
    sqlite3 *db;
    long long id;
    sqlite3_stmt *selects[EHL_TABLE_CATALOG]; /* one for each table of blobs, prepared on first use */
    sqlite3_stmt *running;                    /* the one that owns the last blob */
    EhlSummary summary;
    char schema[];
};

/* INDEXED BY rules out a scan for each blob, and a view or virtual table in the table's place. */
static int prepare_select(EhlStore *store, EhlTable table) {
    const char *name = ehl_table_name(table);
    return ehl_statement_prepare(store->db, &store->selects[table],
                                 "SELECT data FROM \"%w\".%s INDEXED BY sqlite_autoindex_%s_1"
                                 " WHERE index_id = %lld AND part = ?1 AND number = ?2",
                                 store->schema, name, name, store->id);
}

static int seek(EhlStore *store, EhlPart part, uint32_t number) {
    sqlite3_reset(store->running);
    store->running = NULL;
    EhlTable table = ehl_table_of(part);
    int code = store->selects[table] ? SQLITE_OK : prepare_select(store, table);
    if (code != SQLITE_OK)
        return code;
    store->running = store->selects[table];
    code = sqlite3_bind_text(store->running, 1, ehl_part_name(part), -1, SQLITE_STATIC);
    if (code == SQLITE_OK)
        code = sqlite3_bind_int64(store->running, 2, number);
    return code == SQLITE_OK ? sqlite3_step(store->running) : code;
}

static EhlStatus read_blob(void *context, EhlPart part, uint32_t number, EhlBlob *blob, EhlError *error) {
    EhlStore *store = context;
    int code = seek(store, part, number);
    if (code != SQLITE_ROW && code != SQLITE_DONE)
        return ehl_statement_failure(store->db, code, EHL_DAMAGED, error);
    if (code == SQLITE_DONE || sqlite3_column_type(store->running, 0) != SQLITE_BLOB)
        return ehl_fail(error, EHL_DAMAGED, "%s blob %" PRIu32 " %s table %s", ehl_part_name(part), number,
                        code == SQLITE_DONE ? "is missing from" : "is no BLOB in",
                        ehl_table_name(ehl_table_of(part)));
    const void *data = sqlite3_column_blob(store->running, 0);
    if (!data && sqlite3_errcode(store->db) == SQLITE_NOMEM)
        return ehl_no_memory(error);
    *blob = data ? (EhlBlob){data, (size_t)sqlite3_column_bytes(store->running, 0)} : (EhlBlob){"", 0};
    return EHL_OK;
}

static EhlStatus read_header(EhlStore *store, const EhlEntry *entry, EhlError *error) {
    EhlSource source = ehl_store_source(store);
    EhlStatus status = ehl_summary_read(&source, &store->summary, error);
    ehl_store_release(store);
    if (status == EHL_OK && store->summary.build_id != entry->build_id)
        return ehl_fail(error, EHL_DAMAGED, "the build_id in table ehl_index is not that of the header blob");
    if (status == EHL_OK && store->summary.format != entry->format_version)
        return ehl_fail(error, EHL_DAMAGED,
                        "the format_version in table ehl_index is not that of the header blob");
    return status;
}

EhlStatus ehl_store_open(sqlite3 *db, const char *schema, const EhlEntry *entry, EhlStore **store,
                         EhlError *error) {
    *store = NULL;
    if (entry->format_version > EHL_FORMAT_VERSION)
        return ehl_fail(error, EHL_NEWER_FORMAT,
                        "format %" PRId64 " is from a newer release, and ehl %s reads formats up to %d; "
                        "upgrade ehl, or rebuild the index with this release",
                        entry->format_version, EHL_VERSION, EHL_FORMAT_VERSION);
    if (entry->format_version < 1)
        return ehl_fail(error, EHL_DAMAGED, "the format_version in table ehl_index is no format's number");
    size_t schema_size = strlen(schema) + 1;
    EhlStore *opened = calloc(1, sizeof *opened + schema_size);
    if (!opened)
        return ehl_no_memory(error);
    opened->db = db;
    opened->id = entry->id;
    memcpy(opened->schema, schema, schema_size);
    EhlStatus status = read_header(opened, entry, error);
    if (status == EHL_OK)
        *store = opened;
    else
        ehl_store_close(opened);
    return status;
}

const EhlSummary *ehl_store_summary(const EhlStore *store) {
    return &store->summary;
}

static bool is_json_object(const char *text) {
    const char *fault;
    for (const char *at = text; *at; at += ehl_utf8_length(at))
        if (ehl_utf8_length(at) == 0)
            return false;
    return *text == '{' && ehl_json_check(text, &fault, NULL) == EHL_OK && !*ehl_json_end(text);
}

EhlStatus ehl_store_options(EhlStore *store, char **options, EhlError *error) {
    *options = NULL;
    EhlScript script = ehl_script_start(store->db, store->schema, error);
    sqlite3_stmt *select = ehl_script_prepare(
        &script, "SELECT options FROM \"%w\".ehl_index WHERE id = %lld AND typeof(options) = 'text'",
        store->schema, store->id);
    int code = select ? sqlite3_step(select) : SQLITE_DONE;
    if (ehl_script_check(&script, code) && code == SQLITE_ROW) {
        const char *text = (const char *)sqlite3_column_text(select, 0);
        bool is_sound = text && is_json_object(text);
        *options = is_sound ? strdup(text) : NULL;
        if (!text || (is_sound && !*options))
            script.status = ehl_no_memory(error);
    }
    sqlite3_finalize(select);
    return script.status;
}

static EhlStatus refuse_column(const char *column, EhlError *error) {
    return ehl_fail(error, EHL_DAMAGED, "the index is damaged: ehl_index.%s is wrong; build it again",
                    column);
}

/* The catalog repeats figures of the header blob for people who read it in SQL, with no checksum. */
static EhlStatus check_figures(EhlStore *store, EhlError *error) {
    const EhlSummary *summary = &store->summary;
    const struct {
        const char *column;
        long long expected;
    } figures[] = {
        {"srid", summary->srid},
        {"budget_bytes", (long long)summary->budget_bytes},
        {"memory_bytes", (long long)summary->memory_bytes},
        {"corners", (long long)summary->corners},
        {"cells", (long long)summary->cells},
        {"regions", (long long)summary->regions},
        {"via_labels", (long long)summary->via_labels},
    };
    EhlScript script = ehl_script_start(store->db, store->schema, error);
    for (size_t i = 0; i < sizeof figures / sizeof *figures; i++)
        if (!ehl_script_ask(&script, "SELECT %s = %lld FROM \"%w\".ehl_index WHERE id = %lld",
                            figures[i].column, figures[i].expected, store->schema, store->id))
            return script.status == EHL_OK ? refuse_column(figures[i].column, error) : script.status;
    return EHL_OK;
}

EhlStatus ehl_store_check(EhlStore *store, EhlError *error) {
    EhlSource source = ehl_store_source(store);
    char *options = NULL;
    EhlStatus status = ehl_index_check(&source, error);
    if (status == EHL_OK)
        status = ehl_store_options(store, &options, error);
    if (status == EHL_OK)
        status = options ? check_figures(store, error) : refuse_column("options", error);
    free(options);
    return status;
}

EhlSource ehl_store_source(EhlStore *store) {
    return (EhlSource){read_blob, store};
}

void ehl_store_release(EhlStore *store) {
    ehl_statement_reset(store->db, &store->running);
    store->running = NULL;
}

void ehl_store_drop_statements(EhlStore *store) {
    store->running = NULL;
    for (EhlTable table = 0; table < EHL_TABLE_CATALOG; table++)
        ehl_statement_drop(store->db, &store->selects[table]);
}

void ehl_store_close(EhlStore *store) {
    if (store)
        ehl_store_drop_statements(store);
    free(store);
}
