/* The table ehl_index: which indexes a database holds. */
#include <stdio.h>
#include <string.h>

#include "core/base/array.h"
#include "core/base/version.h"
#include "ext/store/statement.h"
#include "ext/store/store.h"

enum { BUILD_ID_DIGITS = 16, NAMES_LISTED = 8, NAME_SHOWN = 60 };

/* INDEXED BY fails on a view or a virtual table, so a foreign file cannot make us run its SQL. */
#define FROM_CATALOG " FROM \"%w\".ehl_index INDEXED BY sqlite_autoindex_ehl_index_1"

const char *ehl_split_name(sqlite3 *db, const char *name, char schema[EHL_SCHEMA_BYTES]) {
    for (const char *dot = name ? strchr(name, '.') : NULL; dot && dot - name < EHL_SCHEMA_BYTES;
         dot = strchr(dot + 1, '.')) {
        memcpy(schema, name, (size_t)(dot - name));
        schema[dot - name] = '\0';
        if (ehl_is_attached(db, schema))
            return dot + 1;
    }
    memcpy(schema, "main", sizeof "main");
    return name;
}

void ehl_add_index_context(const char *name, EhlStatus status, EhlError *error) {
    if (status != EHL_DAMAGED && status != EHL_NEWER_FORMAT && status != EHL_IO)
        return;
    EhlError cause = *error;
    if (status == EHL_DAMAGED)
        ehl_describe(error, "index '%.200s' is damaged: %.600s; rebuild it with 'ehl build'", name,
                     cause.message);
    else
        ehl_describe(error, "cannot read index '%.200s': %.600s", name, cause.message);
}

static uint64_t parse_build_id(const unsigned char *text) {
    uint64_t id = 0;
    for (int i = 0; i < BUILD_ID_DIGITS; i++) {
        bool is_digit = text[i] >= '0' && text[i] <= '9';
        if (!is_digit && (text[i] < 'a' || text[i] > 'f'))
            return 0;
        id = id << 4 | (uint64_t)(is_digit ? text[i] - '0' : text[i] - 'a' + 10);
    }
    return text[BUILD_ID_DIGITS] ? 0 : id;
}

/* False when memory runs out. What is no text reads as empty. */
static bool column_text(sqlite3_stmt *row, int column, const unsigned char **text) {
    bool is_text = sqlite3_column_type(row, column) == SQLITE_TEXT;
    *text = is_text ? sqlite3_column_text(row, column) : (const unsigned char *)"";
    return *text != NULL;
}

static bool add_entry(sqlite3_stmt *row, EhlCatalog *catalog, size_t *capacity) {
    const unsigned char *name, *build_id;
    if (!column_text(row, 1, &name) || !column_text(row, 3, &build_id))
        return false;
    if (catalog->count == *capacity &&
        !ehl_array_grow(&catalog->entries, capacity, catalog->count + 1, sizeof(EhlEntry)))
        return false;
    EhlEntry entry = {.id = sqlite3_column_int64(row, 0), .name = strdup((const char *)name)};
    if (!entry.name)
        return false;
    if (sqlite3_column_type(row, 2) == SQLITE_INTEGER && sqlite3_column_int64(row, 2) > 0)
        entry.format_version = sqlite3_column_int64(row, 2);
    if (entry.format_version <= EHL_FORMAT_VERSION)
        entry.build_id = parse_build_id(build_id);
    catalog->entries[catalog->count++] = entry;
    return true;
}

static int read_entries(sqlite3_stmt *statement, EhlCatalog *catalog) {
    size_t capacity = 0;
    int code = sqlite3_step(statement);
    while (code == SQLITE_ROW)
        code = add_entry(statement, catalog, &capacity) ? sqlite3_step(statement) : SQLITE_NOMEM;
    sqlite3_reset(statement);
    if (code == SQLITE_DONE)
        return SQLITE_OK;
    ehl_catalog_free(catalog);
    return code;
}

/* Asks the file, because the connection's copy of the schema may be out of date. */
static int has_catalog(sqlite3 *db, const char *schema, bool *found) {
    sqlite3_stmt *statement;
    int code = ehl_statement_prepare(
        db, &statement, "SELECT 1 FROM \"%w\".sqlite_master WHERE name = 'ehl_index' COLLATE NOCASE", schema);
    if (code != SQLITE_OK)
        return code;
    *found = sqlite3_step(statement) == SQLITE_ROW;
    return sqlite3_finalize(statement);
}

static int prepare(sqlite3 *db, const char *schema, sqlite3_stmt **statement) {
    int code = ehl_statement_prepare(
        db, statement, "SELECT id, name, format_version, build_id" FROM_CATALOG " ORDER BY name", schema);
    if (code != SQLITE_ERROR)
        return code;
    /* Only these columns are promised for later formats, which must be refused by name. */
    return ehl_statement_prepare(
        db, statement, "SELECT id, name, format_version, NULL" FROM_CATALOG " ORDER BY name", schema);
}

int ehl_catalog_fetch(sqlite3 *db, const char *schema, sqlite3_stmt **statement, EhlCatalog *catalog) {
    *catalog = (EhlCatalog){0};
    if (*statement) {
        int code = read_entries(*statement, catalog);
        if (code != SQLITE_ERROR && (code & 0xFF) != SQLITE_CORRUPT)
            return code;
        /* The table is gone, or sqlite3_deserialize has put it on other pages. */
        ehl_statement_drop(db, statement);
    }
    bool found = false;
    int code = has_catalog(db, schema, &found);
    if (code != SQLITE_OK || !found)
        return code;
    code = prepare(db, schema, statement);
    return code == SQLITE_OK ? read_entries(*statement, catalog) : code;
}

EhlStatus ehl_catalog_read(sqlite3 *db, const char *schema, EhlCatalog *catalog, EhlError *error) {
    sqlite3_stmt *statement = NULL;
    int code = ehl_catalog_fetch(db, schema, &statement, catalog);
    EhlStatus status = code == SQLITE_OK ? EHL_OK : ehl_statement_failure(db, code, EHL_DAMAGED, error);
    sqlite3_finalize(statement);
    return status;
}

void ehl_catalog_free(EhlCatalog *catalog) {
    for (size_t i = 0; i < catalog->count; i++)
        free(catalog->entries[i].name);
    free(catalog->entries);
    *catalog = (EhlCatalog){0};
}

static EhlStatus refuse_name(const EhlCatalog *catalog, const char *name, EhlError *error) {
    char names[NAMES_LISTED * (NAME_SHOWN + 4) + 8] = "";
    size_t used = 0;
    for (size_t i = 0; i < catalog->count && i < NAMES_LISTED; i++)
        used += (size_t)snprintf(names + used, sizeof names - used, "%s'%.*s'", i ? ", " : "", NAME_SHOWN,
                                 catalog->entries[i].name);
    const char *more = catalog->count > NAMES_LISTED ? " and more" : "";
    if (!catalog->count && name)
        return ehl_fail(error, EHL_INVALID,
                        "no such index: '%.200s'; the database has none, so make it with 'ehl build'", name);
    if (!catalog->count)
        return ehl_fail(error, EHL_INVALID,
                        "no such index: the database has no index yet; make one with 'ehl build'");
    if (name)
        return ehl_fail(error, EHL_INVALID, "no such index: '%.200s'; the database has %s%s", name, names,
                        more);
    return ehl_fail(error, EHL_INVALID,
                    "the database has several indexes and none is named 'default'; name one of %s%s", names,
                    more);
}

EhlStatus ehl_catalog_find(const EhlCatalog *catalog, const char *name, const EhlEntry **entry,
                           EhlError *error) {
    for (size_t i = 0; i < catalog->count; i++) {
        *entry = &catalog->entries[i];
        if ((!name && catalog->count == 1) || strcmp((*entry)->name, name ? name : EHL_DEFAULT_INDEX) == 0)
            return EHL_OK;
    }
    *entry = NULL;
    return refuse_name(catalog, name, error);
}
