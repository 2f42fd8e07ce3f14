#include "ext/functions/build.h"

#include <stdatomic.h>

#include "ext/api.h"
#include "ext/builder_interface.h"
#include "ext/store/description.h"
#include "ext/store/savepoint.h"
#include "ext/store/write.h"
#include "ext/values/select.h"

static _Atomic(const EhlBuilder *) chosen_builder;

void ehl_use_builder(const EhlBuilder *builder) {
    chosen_builder = builder;
}

static EhlStatus load_builder(EhlError *error) {
    void *entry;
    EhlError cause;
    if (ehl_library_symbol(EHL_LIBRARY_BESIDE, EHL_BUILDER_LIBRARY, EHL_BUILDER_ENTRY, &entry, &cause) !=
        EHL_OK)
        return ehl_fail(error, EHL_INVALID,
                        "the builder cannot be loaded (%.600s). It needs " EHL_BUILDER_LIBRARY
                        " beside the extension, which 'make' and every package bring",
                        cause.message);
    ehl_use_builder(((const EhlBuilder *(*)(void))entry)());
    return EHL_OK;
}

static EhlStatus find_builder(const EhlBuilder **builder, EhlError *error) {
    EhlStatus status = chosen_builder ? EHL_OK : load_builder(error);
    *builder = chosen_builder;
    if (status == EHL_OK && strcmp((*builder)->version, EHL_BUILDER_VERSION) != 0)
        return ehl_fail(error, EHL_INVALID,
                        "the builder has version %.40s, and the extension needs " EHL_BUILDER_VERSION
                        "; install both from one release",
                        (*builder)->version);
    return status;
}

typedef struct {
    const EhlBuildCall *call;
    EhlText *json;
    EhlText notes, warnings; /* JSON strings with commas between */
} Build;

typedef struct {
    EhlRowVisitor *visit;
    void *context;
    EHL_LIST(EhlField) fields;
} Rows;

/* False when memory runs out. */
static bool read_field(sqlite3_stmt *row, int column, EhlField *field) {
    int type = sqlite3_column_type(row, column);
    *field = (EhlField){.name = sqlite3_column_name(row, column)};
    if (type == SQLITE_TEXT || type == SQLITE_BLOB) {
        field->type = type == SQLITE_TEXT ? EHL_FIELD_TEXT : EHL_FIELD_BLOB;
        field->bytes =
            type == SQLITE_TEXT ? sqlite3_column_text(row, column) : sqlite3_column_blob(row, column);
        if (!field->bytes && sqlite3_errcode(sqlite3_db_handle(row)) == SQLITE_NOMEM)
            return false;
        field->size = (size_t)sqlite3_column_bytes(row, column);
    } else if (type != SQLITE_NULL) {
        field->type = EHL_FIELD_NUMBER;
        field->number = sqlite3_column_double(row, column);
    }
    return field->name != NULL;
}

static EhlStatus take_row(void *context, sqlite3_stmt *row, EhlError *error) {
    Rows *rows = context;
    int count = sqlite3_column_count(row);
    bool has_memory = EHL_RESERVE(rows->fields, (size_t)count);
    for (int column = 0; column < count && has_memory; column++)
        has_memory = read_field(row, column, &rows->fields.items[column]);
    return has_memory ? rows->visit(rows->context, rows->fields.items, (size_t)count, error)
                      : ehl_no_memory(error);
}

static EhlStatus run_select(void *context, const char *sql, EhlRowVisitor *visit, void *visitor_context,
                            EhlError *error) {
    const Build *build = context;
    Rows rows = {.visit = visit, .context = visitor_context};
    EhlRowTaker taker = {.example = "SELECT geom FROM buildings", .take = take_row, .context = &rows};
    EhlStatus status = ehl_select_run(build->call->connection, sql, &taker, error);
    free(rows.fields.items);
    return status;
}

static void take_note(void *context, bool is_warning, const char *line) {
    Build *build = context;
    EhlText *list = is_warning ? &build->warnings : &build->notes;
    ehl_text_print(list, "%s", list->count ? ", " : "");
    ehl_json_add_string(list, line);
}

static bool may_go_on(void *context, const char *stage, double done) {
    (void)stage, (void)done;
    return !ehl_connection_is_interrupted(((const Build *)context)->call->connection);
}

static void add_list(EhlText *json, const char *key, const EhlText *list) {
    ehl_text_print(json, ", \"%s\": [%s]", key, list->count ? list->items : "");
    json->is_cut_short |= list->is_cut_short;
}

/* The result is made before the commit, so that nothing of ours can fail once the index is there. */
static EhlStatus store(void *context, const EhlImage *image, const char *options, EhlError *error) {
    const Build *build = context;
    const EhlBuildCall *call = build->call;
    EhlScript script = ehl_script_start(call->connection->db, call->schema, error);
    EhlSavepoint savepoint = ehl_savepoint_begin(&script);
    ehl_store_write(&script, &(EhlNewIndex){.name = call->name, .image = image, .options = options});
    if (script.status == EHL_OK)
        script.status = ehl_describe_by_name(script.db, call->schema, call->name, build->json, error);
    add_list(build->json, "notes", &build->notes);
    add_list(build->json, "warnings", &build->warnings);
    ehl_text_print(build->json, "}");
    if (script.status == EHL_OK && build->json->is_cut_short)
        script.status = ehl_no_memory(error);
    ehl_savepoint_end(&script, &savepoint);
    return ehl_connection_outcome(call->connection, &script);
}

EhlStatus ehl_build_run(const EhlBuildCall *call, EhlText *json, EhlError *error) {
    EhlScript script = ehl_script_start(call->connection->db, call->schema, error);
    ehl_store_check_writable(&script, call->name);
    const EhlBuilder *builder;
    EhlStatus status = ehl_connection_outcome(call->connection, &script);
    if (status == EHL_OK)
        status = find_builder(&builder, error);
    if (status != EHL_OK)
        return status;
    Build build = {.call = call, .json = json};
    EhlBuilderHost host = {&build, run_select, take_note, may_go_on, store};
    ehl_text_print(json, "{");
    status = builder->build(&host, call->select, call->options, error);
    free(build.notes.items);
    free(build.warnings.items);
    return status;
}
