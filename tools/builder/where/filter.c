#include "tools/builder/where/filter.h"

#include <ctype.h>

#include "tools/builder/report.h"

static const char *const GEOMETRY_NAMES[] = {"geom", "geometry"};

static bool is_name_byte(char c) {
    return isalnum((unsigned char)c) || c == '_' || c == '$' || (unsigned char)c >= 0x80;
}

/* Past the string, comment, name or single character at `at`. */
static const char *token_end(const char *at) {
    bool is_comment = strncmp(at, "--", 2) == 0 || strncmp(at, "/*", 2) == 0;
    if (is_comment) {
        const char *end = strstr(at + 2, *at == '-' ? "\n" : "*/");
        return end ? end + 1 + (*at == '/') : strchr(at, 0);
    }
    const char *end = at + 1;
    if (!strchr("'\"`[", *at)) {
        while (is_name_byte(*at) && is_name_byte(*end))
            end++;
        return end;
    }
    for (char closer = (char)(*at == '[' ? ']' : *at); (end = strchr(end, closer)); end += 2)
        if (end[1] != closer || closer == ']')
            return end + 1;
    return strchr(at, 0);
}

static bool ranks_with_number(const char *at) {
    at += strspn(at, " \t\n");
    if (ehl_span_starts_with(ehl_span_of(at), "BETWEEN"))
        at += strlen("BETWEEN");
    else if ((*at == '<' && at[1] != '>') || *at == '>')
        at += 1 + (at[1] == '=');
    else
        return false;
    return isdigit((unsigned char)at[strspn(at, " \t\n-.")]);
}

static EhlStatus add_word(Filter *filter, EhlSpan token, EhlError *error) {
    bool is_quoted = !is_name_byte(*token.start);
    FilterWord word = {calloc(ehl_span_length(token) + 1, 1), true, ranks_with_number(token.end)};
    if (!word.name)
        return ehl_no_memory(error);
    char *out = word.name;
    for (const char *at = token.start + is_quoted; at < token.end - is_quoted; at++) {
        *out++ = *at;
        at += is_quoted && *at == *token.start && *at != '[';
    }
    word.is_plain =
        is_quoted ||
        !(sqlite3_keyword_check(word.name, (int)(out - word.name)) || ehl_span_is(token, "true") ||
          ehl_span_is(token, "false") || ehl_span_is(token, "real") || ehl_span_is(token, "integer") ||
          ehl_span_is(token, "nocase") || token.end[strspn(token.end, " \t\n")] == '(');
    if (EHL_PUSH(filter->words, word))
        return EHL_OK;
    free(word.name);
    return ehl_no_memory(error);
}

EhlStatus filter_open(Filter *filter, const Layer *layer, EhlError *error) {
    *filter = (Filter){.layer = layer};
    EhlStatus status = EHL_OK;
    for (const char *at = layer->where; !status && *at; at = token_end(at))
        if ((is_name_byte(*at) && !isdigit((unsigned char)*at)) || strchr("\"`[", *at))
            status = add_word(filter, (EhlSpan){at, token_end(at)}, error);
    return status;
}

static bool mentions(const Filter *filter, const char *name, int (*compare)(const char *, const char *)) {
    for (size_t i = 0; i < filter->words.count; i++)
        if (compare(filter->words.items[i].name, name) == 0)
            return true;
    return false;
}

static FilterColumn *find(const Filter *filter, const char *name,
                          int (*compare)(const char *, const char *)) {
    for (size_t i = 0; i < filter->columns.count; i++)
        if (compare(filter->columns.items[i].name, name) == 0)
            return &filter->columns.items[i];
    return NULL;
}

EhlStatus filter_declare(Filter *filter, const char *name, ValueKind kind, EhlError *error) {
    if (!mentions(filter, name, sqlite3_stricmp))
        return EHL_OK;
    FilterColumn *column = find(filter, name, strcmp);
    if (column) {
        column->kinds |= 1U << kind;
        return EHL_OK;
    }
    char *copy = strdup(name);
    if (copy && EHL_PUSH(filter->columns, (FilterColumn){.name = copy, .kinds = 1U << kind}))
        return EHL_OK;
    free(copy);
    return ehl_no_memory(error);
}

EhlStatus filter_declare_rest(Filter *filter, EhlError *error) {
    EhlStatus status = EHL_OK;
    for (size_t i = 0; !status && i < filter->words.count; i++) {
        const FilterWord *word = &filter->words.items[i];
        if (word->is_plain && !find(filter, word->name, sqlite3_stricmp) &&
            sqlite3_stricmp(word->name, GEOMETRY_NAMES[0]) != 0 &&
            sqlite3_stricmp(word->name, GEOMETRY_NAMES[1]) != 0)
            status = filter_declare(filter, word->name, VALUE_TEXT, error);
    }
    return status;
}

/* SQL cannot tell apart names that differ only in case, so the condition's own spelling must. */
static EhlStatus check_spelling(const Filter *filter, const FilterColumn *column, bool *is_meant,
                                EhlError *error) {
    const FilterColumn *rival = NULL;
    size_t spelt_out = 0;
    for (const FilterColumn *other = filter->columns.items;
         other < filter->columns.items + filter->columns.count; other++) {
        if (sqlite3_stricmp(other->name, column->name) != 0)
            continue;
        rival = other == column ? rival : other;
        spelt_out += mentions(filter, other->name, strcmp);
    }
    *is_meant = !rival || mentions(filter, column->name, strcmp);
    if (rival && spelt_out != 1)
        return ehl_fail(error, EHL_INVALID,
                        "--where: there are both \"%s\" and \"%s\"; use just one, in its own letter case",
                        column->name, rival->name);
    if (rival && *is_meant)
        report_warning(filter->layer->options, "%s: --where reads \"%s\", and not \"%s\"",
                       filter->layer->path, column->name, rival->name);
    return EHL_OK;
}

/* SQLite's rules for text among numbers are seldom what the user has in mind. */
static void warn_of_text(const Filter *filter, const FilterColumn *column) {
    const Layer *layer = filter->layer;
    bool is_ranked = false;
    for (size_t i = 0; i < filter->words.count; i++)
        is_ranked |= filter->words.items[i].is_ranked &&
                     sqlite3_stricmp(filter->words.items[i].name, column->name) == 0;
    if (!(column->kinds & 1U << VALUE_TEXT))
        return;
    if (column->kinds & 1U << VALUE_NUMBER)
        report_warning(
            layer->options,
            "%s: \"%s\" holds both numbers and text, and to --where any text is greater than any number",
            layer->path, column->name);
    else if (is_ranked)
        report_warning(layer->options,
                       "%s: \"%s\" is text, so to --where '12' is less than 5; write CAST(\"%s\" AS REAL)",
                       layer->path, column->name, column->name);
}

/* The types make 5 and '5' compare as they would in a GeoPackage of the same data. */
static EhlStatus list_columns(Filter *filter, sqlite3_str *columns, sqlite3_str *values, EhlError *error) {
    int count = 0;
    for (size_t i = 0; i < filter->columns.count; i++) {
        FilterColumn *column = &filter->columns.items[i];
        bool is_meant = false, has_numbers = column->kinds & 1U << VALUE_NUMBER;
        EhlStatus status = check_spelling(filter, column, &is_meant, error);
        if (status)
            return status;
        if (!is_meant)
            continue;
        warn_of_text(filter, column);
        column->parameter = ++count;
        sqlite3_str_appendf(columns, ", \"%w\" %s", column->name, has_numbers ? "NUMERIC" : "TEXT");
        sqlite3_str_appendf(values, ", ?%d", count);
    }
    for (size_t i = 0; i < sizeof GEOMETRY_NAMES / sizeof *GEOMETRY_NAMES; i++) {
        if (!mentions(filter, GEOMETRY_NAMES[i], sqlite3_stricmp) ||
            find(filter, GEOMETRY_NAMES[i], sqlite3_stricmp))
            continue;
        filter->geometry_parameter = count + 1;
        sqlite3_str_appendf(columns, ", %s", GEOMETRY_NAMES[i]);
        sqlite3_str_appendf(values, ", ?%d", count + 1);
    }
    return sqlite3_str_errcode(columns) || sqlite3_str_errcode(values) ? ehl_no_memory(error) : EHL_OK;
}

static EhlStatus run(sqlite3_stmt *statement, bool *has_row, EhlError *error) {
    EhlStatus status = EHL_OK;
    *has_row = sql_next(statement, &status, error);
    sqlite3_reset(statement);
    return status;
}

static EhlStatus create_table(Filter *filter, EhlError *error) {
    sqlite3_str *columns = sqlite3_str_new(NULL), *values = sqlite3_str_new(NULL);
    sqlite3_stmt *create = NULL;
    EhlStatus status = list_columns(filter, columns, values, error);
    if (!status)
        status = sql_prepare(filter->db, &create, error,
                             "CREATE TABLE features(\"ehl feature\" INTEGER PRIMARY KEY%s)",
                             sqlite3_str_value(columns));
    if (!status)
        status = run(create, &(bool){0}, error);
    if (!status)
        status = sql_prepare(filter->db, &filter->insert, error, "REPLACE INTO features VALUES (1%s)",
                             sqlite3_str_value(values));
    sqlite3_finalize(create);
    sqlite3_free(sqlite3_str_finish(columns));
    sqlite3_free(sqlite3_str_finish(values));
    return status;
}

EhlStatus filter_prepare(Filter *filter, EhlError *error) {
    static const char SELECT[] = "SELECT 1 FROM features";
    EhlStatus status = sql_open(NULL, &filter->db, error);
    if (!status)
        status = create_table(filter, error);
    if (!status)
        status = sql_prepare_where(filter->db, SELECT, filter->layer->where, &filter->test, error);
    if (!spatial_is_wanted(status, error))
        return status;
    status = spatial_add(&filter->spatial, filter->db, NULL, error);
    return status ? status
                  : sql_prepare_where(filter->db, SELECT, filter->layer->where, &filter->test, error);
}

FilterColumn *filter_find(const Filter *filter, const char *name) {
    FilterColumn *column = find(filter, name, strcmp);
    return column && column->parameter ? column : NULL;
}

/* An accent that is a character of its own (U+0300 to U+036F), as macOS writes them. */
static bool has_loose_accent(const char *text) {
    for (; *text; text++)
        if (*text == '\xCC' || (*text == '\xCD' && (unsigned char)text[1] < 0xB0))
            return true;
    return false;
}

static void warn_of_accents(const Filter *filter, FilterColumn *column, const char *value) {
    const char *where = filter->layer->where;
    if (column->had_loose_accent || !has_loose_accent(value) || has_loose_accent(where))
        return;
    column->had_loose_accent = true;
    while (*where && (unsigned char)*where < 0x80)
        where++;
    if (*where)
        report_warning(
            filter->layer->options,
            "%s: \"%s\" has its accents as separate characters (Unicode NFD), so --where finds them unequal "
            "to accented letters",
            filter->layer->path, value);
}

EhlStatus filter_set(Filter *filter, FilterColumn *column, EhlSpan value, EhlError *error) {
    const char *at = value.start;
    while (at < value.end && (unsigned char)*at < 0x80)
        at++;
    if (at < value.end) {
        EhlStatus status = text_convert(value, filter->encoding, &filter->converted, error);
        if (status)
            return report_in(status, error, column->name);
        value = ehl_span_of(filter->converted.items);
        warn_of_accents(filter, column, value.start);
    }
    column->was_set = true;
    int code = sqlite3_bind_text64(filter->insert, column->parameter, value.start, ehl_span_length(value),
                                   SQLITE_TRANSIENT, SQLITE_UTF8);
    return code ? sql_failure(filter->db, error) : EHL_OK;
}

EhlStatus filter_judge(Filter *filter, const EhlField *geometry, bool *passes, EhlError *error) {
    int number = filter->geometry_parameter, code = SQLITE_OK;
    if (number && geometry->type == EHL_FIELD_TEXT)
        code = sqlite3_bind_text64(filter->insert, number, geometry->bytes, geometry->size, SQLITE_STATIC,
                                   SQLITE_UTF8);
    else if (number && geometry->type == EHL_FIELD_BLOB)
        code = sqlite3_bind_blob64(filter->insert, number, geometry->bytes, geometry->size, SQLITE_STATIC);
    EhlStatus status = code ? sql_failure(filter->db, error) : run(filter->insert, passes, error);
    sqlite3_clear_bindings(filter->insert);
    if (!status)
        status = report_in(run(filter->test, passes, error), error, "--where");
    return status ? status : report_progress(filter->layer->options, "reading", 0, error);
}

void filter_close(Filter *filter) {
    for (size_t i = 0; i < filter->words.count; i++)
        free(filter->words.items[i].name);
    for (size_t i = 0; i < filter->columns.count; i++)
        free(filter->columns.items[i].name);
    free(filter->words.items);
    free(filter->columns.items);
    free(filter->converted.items);
    sqlite3_finalize(filter->insert);
    sqlite3_finalize(filter->test);
    sqlite3_close(filter->db);
    spatial_free(&filter->spatial);
}
