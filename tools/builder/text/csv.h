/* Rows of delimited text, and the numbers in them, as spreadsheets of any country write them. */
#ifndef EHL_TOOLS_BUILDER_TEXT_CSV_H
#define EHL_TOOLS_BUILDER_TEXT_CSV_H

#include "tools/builder/text/text.h"

typedef EHL_LIST(EhlSpan) CsvRow;

/* The delimiter that a line uses; a space stands for any run of white space. */
char csv_delimiter(EhlSpan line);

/* Splits the line last taken from `lines`, and takes more where a quoted field runs on. The fields lose their
 * quotes and padding, and empty ones at the end are dropped. False when memory runs out. */
bool csv_split(Lines *lines, EhlSpan line, char delimiter, CsvRow *row);

/* A finite number, with a decimal point or a decimal comma. */
bool csv_number(EhlSpan field, double *value);

/* What a file's numbers have shown of its decimal mark. Start from all zero. */
typedef struct {
    char with_point[41], with_comma[41]; /* the first of each, or empty */
    size_t comma_line;
    bool comma_is_decimal; /* some comma cannot have been grouping thousands */
} CsvMarks;

/* Refuses a number whose mark differs from an earlier one's. */
EhlStatus csv_note_mark(CsvMarks *marks, EhlSpan number, size_t line, EhlError *error);

/* At the end: refuses commas that may all have been grouping thousands. `unit` is "line" or "row". */
EhlStatus csv_check_marks(const CsvMarks *marks, const char *unit, EhlError *error);

#endif
