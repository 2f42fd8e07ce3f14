/* Text: stretches of it, UTF-8, and a string that grows. Nothing here depends on the process's locale. */
#ifndef EHL_CODEC_TEXT_H
#define EHL_CODEC_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

/* A stretch of someone else's string. */
typedef struct {
    const char *start, *end;
} EhlSpan;

static inline size_t ehl_span_length(EhlSpan span) {
    return (size_t)(span.end - span.start);
}

static inline EhlSpan ehl_span_of(const char *text) {
    return (EhlSpan){text, text + strlen(text)};
}

/* Whatever the case of ASCII letters. */
bool ehl_span_is(EhlSpan span, const char *word);
bool ehl_span_starts_with(EhlSpan span, const char *word);

/* The arguments for "%.*s": as much of a span as a message can quote. */
#define EHL_SPAN_QUOTE(span) (ehl_span_length(span) < 40 ? (int)ehl_span_length(span) : 40), (span).start

/* The length of the UTF-8 character that starts at `at`, in a terminated string; 0 if none does. */
int ehl_utf8_length(const char *at);

/* Puts '?' for each control character, and for each byte that is no part of a UTF-8 character. */
void ehl_utf8_make_printable(char *text);

/* All zero when empty, and terminated once anything has been added. The owner frees `items`. */
typedef struct {
    char *items;
    size_t count, capacity;
    bool is_cut_short; /* memory ran out, so this and all later additions were dropped */
} EhlText;

void ehl_text_add(EhlText *text, const char *bytes, size_t size);

/* Not for floating-point numbers, which printf spells by the locale. */
void ehl_text_print(EhlText *text, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
