/* JSON. It is read in place: a value is a pointer to its first character, in terminated text that
 * ehl_json_check has passed. */
#ifndef EHL_CODEC_JSON_H
#define EHL_CODEC_JSON_H

#include "core/base/error.h"
#include "core/codec/text.h"

/* Passes one value or a sequence of them. On a failure *fault is where. */
EhlStatus ehl_json_check(const char *text, const char **fault, EhlError *error);

/* Steps over white space, and the record separators of a sequence. */
const char *ehl_json_skip_space(const char *at);

/* Just past the value. */
const char *ehl_json_end(const char *value);

/* What an array or object holds, in order; NULL after the last. An object gives names and values in turn, and
 * ehl_json_next also steps through a sequence. */
const char *ehl_json_first(const char *container);
const char *ehl_json_next(const char *value);

/* NULL unless `object` is one, and has a member of that name, in any letter case. */
const char *ehl_json_find(const char *object, const char *name);

/* The same, but a member that is null counts as absent. */
static inline const char *ehl_json_member(const char *object, const char *name) {
    const char *value = ehl_json_find(object, name);
    return value && *value != 'n' ? value : NULL;
}

/* What stands between a string's quotes, or all of any other value. Empty for NULL. */
EhlSpan ehl_json_raw(const char *value);

/* Replaces `text` with the same as a string, escapes resolved. False when memory runs out. */
bool ehl_json_unescape(const char *value, EhlText *text);

static inline bool ehl_json_is_number(const char *value) {
    return value && (*value == '-' || (*value >= '0' && *value <= '9'));
}

/* The number that `value` is, if ehl_json_is_number. */
double ehl_json_number(const char *value);

/* Adds `string` with its quotes. Names may hold any bytes, and JSON only UTF-8: strays count as Latin-1. */
void ehl_json_add_string(EhlText *text, const char *string);

/* Adds null for a number that is not finite. */
void ehl_json_add_number(EhlText *text, double number);

#endif
