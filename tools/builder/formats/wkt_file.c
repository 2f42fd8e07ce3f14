#include "tools/builder/formats/wkt_file.h"

#include <ctype.h>

#include "tools/builder/formats/wkt_record.h"
#include "tools/builder/report.h"
#include "tools/builder/text/csv.h"
#include "tools/builder/where/filter.h"

#define NO_FIELD SIZE_MAX

typedef struct {
    Layer *layer;
    Record record, header; /* the header has no fields when there is none */
    size_t first_row;      /* the line of the first record with a geometry, or 0 */
    size_t column;         /* of the geometry, in that record and under the header */
    bool has_damage;       /* some record holds what may be a geometry that cannot be decoded */
    size_t titles, marked_rows;
    EhlText text;
    Filter filter;
} Table;

static bool is_marked_as_comment(const Record *record) {
    return ehl_span_starts_with(record->line, "#") || ehl_span_starts_with(record->line, "--");
}

/* The first field from `from` on that is a geometry or, if `or_suspect`, may be a damaged one. */
static size_t find_geometry(const Record *record, size_t from, bool or_suspect) {
    for (size_t i = from; i < record->fields.count; i++)
        if (text_is_geometry(record->fields.items[i].text))
            return i;
    for (size_t i = from; or_suspect && i < record->fields.count; i++)
        if (record_field_is_suspect(&record->fields.items[i]))
            return i;
    return NO_FIELD;
}

bool wkt_detect_file(const char *text) {
    Record record = {.lines = {text, 0}};
    bool found = false;
    while (!found && record_next(&record))
        found = find_geometry(&record, 0, false) != NO_FIELD;
    free(record.fields.items);
    return found;
}

static EhlStatus decode(Table *table, size_t column, EhlField *field, EhlError *error) {
    if (!record_unquote(&table->record.fields.items[column], &table->text))
        return ehl_no_memory(error);
    *field = (EhlField){.type = EHL_FIELD_TEXT, .bytes = table->text.items, .size = table->text.count};
    return field_decode(field, &table->layer->decoded, error);
}

/* As find_geometry, but passes over a name such as "Point (2)": the field must decode. */
static size_t find_sound_geometry(Table *table, size_t from) {
    size_t i = find_geometry(&table->record, from, false);
    while (i != NO_FIELD && decode(table, i, &(EhlField){0}, NULL) == EHL_INVALID)
        i = find_geometry(&table->record, i + 1, false);
    return i;
}

/* The field that is most likely meant as the geometry, where no header says. */
static size_t guess_column(Table *table) {
    size_t first = find_geometry(&table->record, 0, true);
    if (first == NO_FIELD || find_geometry(&table->record, first + 1, false) == NO_FIELD)
        return first;
    size_t sound = find_sound_geometry(table, 0);
    return sound == NO_FIELD ? first : sound;
}

/* A line that starts as a comment counts only where no other will do. */
static void find_first_row(Table *table, const char *text) {
    Record *record = &table->record;
    Lines first = {NULL, 0};
    for (Lines before = record->lines = (Lines){text, 0}; record_next(record); before = record->lines) {
        bool is_marked = is_marked_as_comment(record);
        if ((!is_marked || !first.rest) && find_sound_geometry(table, is_marked) != NO_FIELD)
            first = before;
        table->has_damage |=
            !is_marked && first.rest != before.rest && find_geometry(record, 0, true) != NO_FIELD;
        if (is_marked)
            record_keep_one_line(record);
        else if (first.rest == before.rest)
            break;
    }
    record->lines = first;
    if (!first.rest || !record_next(record))
        return;
    table->first_row = record->number;
    size_t column = guess_column(table);
    record->delimiter = record_delimiter_at(record, column == NO_FIELD ? 0 : column);
    record->lines = first;
    table->column = record_next(record) ? guess_column(table) : NO_FIELD;
}

static bool names_geometry(EhlSpan name) {
    for (; name.start < name.end; name.start++)
        if (ehl_span_starts_with(name, "wk") || ehl_span_starts_with(name, "geo") ||
            ehl_span_starts_with(name, "shape"))
            return true;
    return false;
}

/* Of the records above the first row that name its column: the first that calls it geometry, or else the
 * last. */
static void find_header(Table *table, const char *text) {
    Record *header = &table->header;
    Lines found = {NULL, 0};
    size_t count = table->record.fields.count;
    *header = (Record){.lines = {text, 0}, .delimiter = table->record.delimiter};
    for (Lines before = header->lines;
         header->delimiter && record_next(header) && header->number < table->first_row;
         before = header->lines) {
        if (header->fields.count < 2 || table->column >= header->fields.count ||
            find_geometry(header, 0, true) != NO_FIELD)
            continue;
        EhlSpan name = header->fields.items[table->column].text;
        bool is_sure = names_geometry(name);
        if (is_sure ||
            (ehl_span_length(name) && header->fields.count == count && !is_marked_as_comment(header)))
            found = before;
        if (is_sure && !is_marked_as_comment(header))
            break;
    }
    header->lines = found;
    if (!found.rest || !record_next(header))
        header->fields.count = 0;
}

/* Under a header, --layer names the column. It must, where a second column holds geometry too. */
static EhlStatus choose_column(Table *table, EhlError *error) {
    const RecordField *names = table->header.fields.items;
    size_t count = table->header.fields.count;
    for (size_t i = 0; table->layer->table && i < count; i++) {
        if (ehl_span_is(names[i].text, table->layer->table)) {
            table->layer->is_named = true;
            table->column = i;
            return EHL_OK;
        }
    }
    size_t second = count ? find_sound_geometry(table, table->column + 1) : NO_FIELD;
    if (second >= count)
        return EHL_OK;
    return ehl_fail(error, EHL_INVALID, "both %.*s and %.*s hold geometry; choose one as FILE:COLUMN",
                    EHL_SPAN_QUOTE(names[table->column].text), EHL_SPAN_QUOTE(names[second].text));
}

static bool fits_header(const Table *table) {
    return table->header.fields.count && table->record.fields.count == table->header.fields.count;
}

/* In a table, a row's first field may well start with #. It is a row if it has the geometry of one. */
static bool next_row(Table *table) {
    Record *record = &table->record;
    while (record_next(record)) {
        if (!is_marked_as_comment(record))
            return true;
        if (record->delimiter && table->column > 0 &&
            find_geometry(record, 1, table->header.fields.count > 0) != NO_FIELD)
            return true;
        record_keep_one_line(record);
    }
    return false;
}

/* Words such as NULL, NA and None, and a header that is repeated where files were joined. */
static bool stands_for_null(EhlSpan text) {
    for (const char *at = text.start; at < text.end; at++)
        if (isdigit((unsigned char)*at) || *at == '(' || *at == '{')
            return false;
    return !ehl_looks_like_wkt(text) && !ehl_span_starts_with(text, "POLY") &&
           !ehl_span_starts_with(text, "MULTI");
}

/* Where the header cannot say which field is which, none but the geometry may look like one. */
static EhlStatus check_other_fields(Table *table, size_t column, EhlError *error) {
    size_t second = fits_header(table) ? NO_FIELD : find_sound_geometry(table, column + 1);
    for (size_t i = 0; i < table->record.fields.count; i++) {
        const RecordField *field = &table->record.fields.items[i];
        bool is_sure = field->is_quoted ||
                       (fits_header(table) && !memchr(field->text.start, '\n', ehl_span_length(field->text)));
        if (i == second || (i != column && !is_sure && record_field_is_suspect(field)))
            return ehl_fail(error, EHL_INVALID, "unexpected \"%.*s\" %s the geometry",
                            EHL_SPAN_QUOTE(field->text), i < column ? "before" : "after");
    }
    return EHL_OK;
}

/* Declares the record's attributes to the filter, or sets them. Between semicolons, a comma is decimal. */
static EhlStatus pass_attributes(Table *table, bool declares, EhlError *error) {
    EhlStatus status = EHL_OK;
    EhlText name = {0}, *value = &table->text;
    for (size_t i = 0; !status && i < table->header.fields.count; i++) {
        const RecordField *field = i < table->record.fields.count ? &table->record.fields.items[i]
                                                                  : &(RecordField){.text = ehl_span_of("")};
        if (!record_unquote(&table->header.fields.items[i], &name) || !record_unquote(field, value)) {
            status = ehl_no_memory(error);
            break;
        }
        char *comma = strchr(value->items, ',');
        bool is_number = (!comma || table->record.delimiter == ';') && csv_number(field->text, &(double){0});
        if (is_number && comma)
            *comma = '.';
        FilterColumn *column = declares || !value->count ? NULL : filter_find(&table->filter, name.items);
        if (declares)
            status = filter_declare(&table->filter, name.items,
                                    !value->count ? VALUE_NULL
                                    : is_number   ? VALUE_NUMBER
                                                  : VALUE_TEXT,
                                    error);
        else if (column)
            status = filter_set(&table->filter, column, ehl_span_of(value->items), error);
    }
    free(name.items);
    return status;
}

static EhlStatus prepare_filter(Table *table, EhlError *error) {
    if (!table->header.fields.count)
        return ehl_fail(error, EHL_INVALID,
                        "--where needs attributes: the file has no header that names its columns");
    EhlStatus status = filter_open(&table->filter, table->layer, error);
    for (table->record.lines = table->header.lines; !status && next_row(table);)
        status = pass_attributes(table, true, error);
    return status ? status : filter_prepare(&table->filter, error);
}

static EhlStatus read_row(Table *table, EhlError *error) {
    const Record *record = &table->record;
    Layer *layer = table->layer;
    size_t column = fits_header(table) ? table->column : guess_column(table);
    bool missing = fits_header(table)
                       ? stands_for_null(record->fields.items[column].text)
                       : column == NO_FIELD && (ehl_span_is(record->line, "NULL") ||
                                                (table->header.fields.count && record->fields.count > 1));
    if (column == NO_FIELD && !missing)
        return ehl_fail(error, EHL_INVALID, "expected WKT such as POLYGON((0 0,4 0,4 3,0 0)), not \"%.*s\"",
                        EHL_SPAN_QUOTE(record->line));
    column = column == NO_FIELD ? 0 : column;
    EhlStatus status = EHL_OK;
    if (layer->where && !fits_header(table) &&
        (record->fields.count > table->header.fields.count || column != table->column) && !missing)
        return ehl_fail(error, EHL_INVALID, "found %zu columns, not %zu", record->fields.count,
                        table->header.fields.count);
    if (layer->where)
        status = pass_attributes(table, false, error);
    if (!status && (fits_header(table) || text_is_geometry(record->fields.items[column].text)))
        status = check_other_fields(table, column, error);
    EhlField field = {0};
    if (!status && !missing)
        status = decode(table, column, &field, error);
    bool passes = !layer->where;
    if (!status && !passes)
        status = filter_judge(&table->filter, &field, &passes, error);
    if (status || !passes)
        return status;
    status = missing ? EHL_OK : layer_add_decoded(layer, error);
    layer_end_feature(layer, missing);
    return status;
}

/* Text may be passed over as a title only if it cannot be misspelt geometry, and some other line is geometry.
 */
static bool is_above_rows(const Table *table) {
    const Record *record = &table->record;
    bool is_plain = find_geometry(record, 0, true) == NO_FIELD;
    if (table->header.fields.count)
        return record->number <= table->header.number && (is_plain || is_marked_as_comment(record));
    return is_plain && (record->number < table->first_row || (!table->first_row && table->has_damage));
}

static EhlStatus read_rows(Table *table, const char *text, EhlError *error) {
    Record *record = &table->record;
    EhlSpan title = {0};
    size_t header_line = table->header.fields.count ? table->header.number : 0;
    EhlStatus status = EHL_OK;
    for (record->lines = (Lines){text, 0}; !status && next_row(table);) {
        if (is_above_rows(table)) {
            if (record->number != header_line && !is_marked_as_comment(record))
                title = table->titles++ ? title : record->line;
            continue;
        }
        table->marked_rows += is_marked_as_comment(record);
        status = report_at(read_row(table, error), error, "line", record->number);
    }
    const Layer *layer = table->layer;
    if (!status && table->titles)
        report_note(layer->options, "%s: skipped %zu line%s above the first geometry, from \"%.*s\"",
                    layer->path, table->titles, report_plural(table->titles), EHL_SPAN_QUOTE(title));
    if (!status && table->marked_rows)
        report_note(layer->options, "%s: took %zu line%s with # or -- at the start as data, not as a comment",
                    layer->path, table->marked_rows, report_plural(table->marked_rows));
    return status;
}

EhlStatus wkt_read_file(const char *text, Layer *layer, EhlError *error) {
    Table table = {.layer = layer};
    find_first_row(&table, text);
    if (table.first_row)
        find_header(&table, text);
    EhlStatus status = choose_column(&table, error);
    if (!status && layer->where)
        status = prepare_filter(&table, error);
    if (!status)
        status = read_rows(&table, text, error);
    if (table.record.is_cut_short || table.header.is_cut_short || table.text.is_cut_short)
        status = ehl_no_memory(error);
    filter_close(&table.filter);
    free(table.record.fields.items);
    free(table.header.fields.items);
    free(table.text.items);
    return status;
}
