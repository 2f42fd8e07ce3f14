#include "ext/store/tables.h"

#include <string.h>

#define BLOB_COLUMNS "index_id, part, number, data"
#define CATALOG_COLUMNS                                                                                      \
    "id, name, format_version, build_id, srid, options, budget_bytes, memory_bytes, corners, cells, "        \
    "regions,"                                                                                               \
    " via_labels"

/* Format 2 has the same tables. */
static const char definitions[] = {
#include "schemas/format1.sql.inc"
};

const char *ehl_table_name(EhlTable table) {
    static const char *const names[EHL_TABLE_COUNT] = {"ehl_geometry", "ehl_hubs", "ehl_cells", "ehl_regions",
                                                       "ehl_index"};
    return names[table];
}

EhlTable ehl_table_of(EhlPart part) {
    switch (part) {
    case EHL_PART_HUB_LABELS:
    case EHL_PART_HUB_STARTS:
        return EHL_TABLE_HUBS;
    case EHL_PART_CELLS:
    case EHL_PART_DIRECTORY:
    case EHL_PART_WORKLOAD:
        return EHL_TABLE_CELLS;
    case EHL_PART_REGION:
        return EHL_TABLE_REGIONS;
    default:
        return EHL_TABLE_GEOMETRY;
    }
}

/* Runs each definition with the schema put before the table's name. */
static void create_missing(EhlScript *script) {
    static const char opening[] = "CREATE TABLE IF NOT EXISTS ";
    for (const char *at = strstr(definitions, opening); at;) {
        const char *name = at + strlen(opening);
        at = strstr(name, opening);
        ehl_script_run(script, "%s\"%w\".%.*s", opening, script->schema,
                       (int)(at ? (size_t)(at - name) : strlen(name)), name);
    }
}

static bool is_ours(EhlScript *script, EhlTable table) {
    const char *columns = table == EHL_TABLE_CATALOG ? "'id', 'name', 'format_version', 'build_id'"
                                                     : "'index_id', 'part', 'number', 'data'";
    return ehl_script_has_table(script, ehl_table_name(table)) &&
           ehl_script_ask(script, "SELECT count(*) = 4 FROM pragma_table_info(%Q, %Q) WHERE name IN (%s)",
                          ehl_table_name(table), script->schema, columns);
}

static bool has_key(EhlScript *script, EhlTable table) {
    return ehl_script_ask(script, "SELECT 1 FROM \"%w\".sqlite_master WHERE name = 'sqlite_autoindex_%s_1'",
                          script->schema, ehl_table_name(table));
}

/* The rows are kept, so every index in the copy works again. They wait in a second table because ALTER TABLE
 * would rewrite the user's views, and fails if any of those is broken. */
static void restore_key(EhlScript *script, EhlTable table) {
    const char *schema = script->schema, *name = ehl_table_name(table);
    const char *columns = table == EHL_TABLE_CATALOG ? CATALOG_COLUMNS : BLOB_COLUMNS;
    ehl_script_run(script, "CREATE TABLE \"%w\".ehl_moving AS SELECT %s FROM \"%w\".%s", schema, columns,
                   schema, name);
    ehl_script_run(script, "DROP TABLE \"%w\".%s", schema, name);
    create_missing(script);
    ehl_script_run(script, "INSERT OR IGNORE INTO \"%w\".%s (%s) SELECT * FROM \"%w\".ehl_moving", schema,
                   name, columns, schema);
    ehl_script_run(script, "DROP TABLE \"%w\".ehl_moving", schema);
}

void ehl_tables_create(EhlScript *script) {
    create_missing(script);
    for (EhlTable table = 0; table < EHL_TABLE_COUNT; table++) {
        if (!is_ours(script, table) && script->status == EHL_OK)
            script->status = ehl_fail(script->error, EHL_INVALID,
                                      "the database's table %s is not one that ehl made; rename it",
                                      ehl_table_name(table));
        if (!has_key(script, table))
            restore_key(script, table);
    }
}

bool ehl_tables_drop(EhlScript *script) {
    for (EhlTable table = 0; table < EHL_TABLE_COUNT; table++) {
        ehl_script_run(script, "DROP TABLE \"%w\".%s", script->schema, ehl_table_name(table));
        if (table == 0 && script->code == SQLITE_LOCKED) {
            ehl_script_resume(script);
            return false;
        }
    }
    return true;
}
