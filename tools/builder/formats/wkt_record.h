/* The records of a text file of geometry: delimited as in CSV, except that WKT needs no quotes. */
#ifndef EHL_TOOLS_BUILDER_FORMATS_WKT_RECORD_H
#define EHL_TOOLS_BUILDER_FORMATS_WKT_RECORD_H

#include "tools/builder/text/text.h"

typedef struct {
    EhlSpan text; /* without its quotes and padding; a quote within it is still doubled */
    bool is_quoted;
    const char *end; /* its delimiter, or the end of its last line */
} RecordField;

/* Start from all zero but `lines`. The holder frees fields.items. */
typedef struct {
    Lines lines;    /* after the record */
    char delimiter; /* 0: any of comma, semicolon, bar and tab */
    EhlSpan line;   /* its first, trimmed */
    size_t number;  /* of that line */
    EHL_LIST(RecordField) fields;
    bool is_cut_short; /* memory ran out */
} Record;

/* Takes the next record that is not blank. False at the end of the text, or when memory runs out. */
bool record_next(Record *record);

/* Goes on from the record's second line, as after a comment. */
void record_keep_one_line(Record *record);

/* The delimiter beside a field; 0 when the field is the record's only one. */
char record_delimiter_at(const Record *record, size_t field);

/* Replaces `text` with the field's, doubled quotes made single. False when memory runs out. */
bool record_unquote(const RecordField *field, EhlText *text);

/* Whether it may be geometry that is misspelt or torn, and so must not be passed over as a title or a name.
 */
bool record_field_is_suspect(const RecordField *field);

#endif
