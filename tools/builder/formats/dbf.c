#include "tools/builder/formats/dbf.h"

#include <ctype.h>
#include <stdio.h>

#include "tools/builder/report.h"

enum { HEADER = 32, DESCRIPTOR = 32, NAME_BYTES = 11, TYPE_AT = 11, WIDTH_AT = 16, END_OF_FIELDS = 0x0D };

typedef struct {
    Bytes name;
    char type;
    size_t offset, width;
} Field;

typedef EHL_LIST(Field) Fields;

/* A .cpg file may hold "UTF-8", "1252", "ANSI 1252", "88591" or "65001". */
static void name_encoding(Span page, Dbf *dbf) {
    if (span_starts_with(page, "ANSI ") || span_starts_with(page, "OEM "))
        page.start = strchr(page.start, ' ') + 1;
    const char *prefix = span_length(page) && isdigit((unsigned char)*page.start) ? "CP" : "";
    if (span_is(page, "65001")) {
        page = span_of("UTF-8");
        prefix = "";
    } else if (span_starts_with(page, "8859")) {
        page.start += 4 + (page.start[4] == '-');
        prefix = "ISO-8859-";
    }
    (void)snprintf(dbf->encoding, sizeof dbf->encoding, "%s%.*s", prefix, SPAN_QUOTE(page));
}

EhlStatus dbf_open(const Bytes *bytes, const char *code_page, Dbf *dbf, EhlError *error) {
    *dbf = (Dbf){.bytes = bytes->items};
    if (bytes->count >= HEADER) {
        dbf->records = bytes_number(bytes->items + 4, 4, true);
        dbf->header_size = bytes_number(bytes->items + 8, 2, true);
        dbf->record_size = bytes_number(bytes->items + 10, 2, true);
    }
    if (dbf->header_size < HEADER || !dbf->record_size ||
        dbf->header_size + dbf->records * dbf->record_size > bytes->count)
        return ehl_fail(error, EHL_INVALID, "the .dbf file is damaged or cut short");
    if (code_page)
        name_encoding(span_trim(span_of(code_page)), dbf);
    return EHL_OK;
}

static const char *record_at(const Dbf *dbf, size_t record) {
    return dbf->bytes + dbf->header_size + record * dbf->record_size;
}

bool dbf_is_deleted(const Dbf *dbf, size_t record) {
    return record < dbf->records && *record_at(dbf, record) == '*';
}

static EhlStatus decode(const Dbf *dbf, Span raw, Bytes *text, EhlError *error) {
    raw.end = raw.start + strnlen(raw.start, span_length(raw));
    while (span_length(raw) && raw.end[-1] == ' ')
        raw.end--;
    return *dbf->encoding ? text_convert(raw, dbf->encoding, text, error)
                          : text_convert_unnamed(raw, text, error);
}

static EhlStatus list_fields(const Dbf *dbf, const Filter *filter, Fields *fields, EhlError *error) {
    EhlStatus status = EHL_OK;
    size_t offset = 1;
    for (size_t at = HEADER;
         !status && at + DESCRIPTOR <= dbf->header_size && dbf->bytes[at] != END_OF_FIELDS;
         at += DESCRIPTOR) {
        const char *descriptor = dbf->bytes + at;
        Field field = {.type = descriptor[TYPE_AT], .offset = offset, .width = (uint8_t)descriptor[WIDTH_AT]};
        offset += field.width;
        status = offset <= dbf->record_size
                     ? decode(dbf, (Span){descriptor, descriptor + NAME_BYTES}, &field.name, error)
                     : ehl_fail(error, EHL_INVALID, "its fields are wider than its records");
        bool wanted = !status && filter_mentions(filter, field.name.items);
        if (wanted && !EHL_PUSH(*fields, field))
            status = ehl_no_memory(error);
        if (!wanted || status)
            free(field.name.items);
    }
    return status;
}

/* Blanks are NULL, and so are the stars in a number. Dates become ISO text, and logicals 0 or 1. */
static EhlStatus set_value(Filter *filter, const Field *field, Span value, EhlError *error) {
    char date[16];
    ValueKind kind = span_length(value) ? VALUE_TEXT : VALUE_NULL;
    if (kind && (field->type == 'N' || field->type == 'F')) {
        value = span_trim(value);
        kind = *value.start == '*' ? VALUE_NULL : VALUE_NUMBER;
    } else if (kind && field->type == 'L') {
        kind = *value.start == '?' ? VALUE_NULL : VALUE_NUMBER;
        value = span_of(strchr("TtYy", *value.start) ? "1" : "0");
    } else if (field->type == 'D' && span_length(value) == 8) {
        (void)snprintf(date, sizeof date, "%.4s-%.2s-%.2s", value.start, value.start + 4, value.start + 6);
        kind = span_is(value, "00000000") ? VALUE_NULL : VALUE_TEXT;
        value = span_of(date);
    }
    return filter_set(filter, field->name.items, kind, value, error);
}

static EhlStatus add_record(const Dbf *dbf, size_t record, const Fields *fields, Filter *filter,
                            EhlError *error) {
    Bytes value = {0};
    EhlStatus status = filter_add_feature(filter, error);
    for (size_t i = 0; !status && i < fields->count; i++) {
        const Field *field = &fields->items[i];
        const char *start = record_at(dbf, record) + field->offset;
        status = decode(dbf, (Span){start, start + field->width}, &value, error);
        if (!status)
            status = set_value(filter, field, span_of(value.items), error);
    }
    free(value.items);
    return report_at(status, error, "record", record + 1);
}

EhlStatus dbf_filter(const Dbf *dbf, Filter *filter, EhlError *error) {
    Fields fields = {0};
    EhlStatus status = list_fields(dbf, filter, &fields, error);
    for (size_t record = 0; !status && record < dbf->records; record++)
        status = add_record(dbf, record, &fields, filter, error);
    for (size_t i = 0; i < fields.count; i++)
        free(fields.items[i].name.items);
    free(fields.items);
    return status ? report_in(status, error, "the .dbf file") : filter_run(filter, error);
}
