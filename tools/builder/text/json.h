/* JSON, read in place: a value is a pointer to its first character, in text that json_check has passed. */
#ifndef EHL_TOOLS_BUILDER_TEXT_JSON_H
#define EHL_TOOLS_BUILDER_TEXT_JSON_H

#include "tools/builder/text/text.h"

/* Passes one value or a sequence of them. On a failure *fault is where. */
EhlStatus json_check(const char *text, const char **fault, EhlError *error);

/* Steps over white space, and the record separators of a sequence. */
const char *json_skip_space(const char *at);

/* Just past the value. */
const char *json_end(const char *value);

/* What an array or object holds, in order; NULL after the last. An object gives names and values in turn, and
 * json_next also steps through a sequence. */
const char *json_first(const char *container);
const char *json_next(const char *value);

/* NULL unless `object` is one, and has a member of that name, in any letter case. */
const char *json_find(const char *object, const char *name);

/* The same, but a member that is null counts as absent. */
static inline const char *json_member(const char *object, const char *name) {
    const char *value = json_find(object, name);
    return value && *value != 'n' ? value : NULL;
}

/* What stands between a string's quotes, or all of any other value. Empty for NULL. */
Span json_raw(const char *value);

/* Replaces `text` with the same as a string, escapes resolved. False when memory runs out. */
bool json_unescape(const char *value, Bytes *text);

static inline bool json_is_number(const char *value) {
    return value && (*value == '-' || (*value >= '0' && *value <= '9'));
}

#endif
