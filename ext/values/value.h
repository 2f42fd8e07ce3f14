/* An SQL value of any type, kept to be given back later. Numbers take no allocation. */
#ifndef EHL_EXT_VALUES_VALUE_H
#define EHL_EXT_VALUES_VALUE_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "ext/sqlite.h"

/* All zero is NULL. */
typedef struct {
    int type;
    union {
        int64_t integer;
        double real;
        sqlite3_value *copy; /* of text or a blob */
    };
} EhlValue;

/* False, and *kept is NULL, when memory runs out. */
static inline bool ehl_value_keep(sqlite3_value *value, EhlValue *kept) {
    int type = sqlite3_value_type(value);
    *kept = (EhlValue){0};
    if (type == SQLITE_INTEGER) {
        kept->integer = sqlite3_value_int64(value);
    } else if (type == SQLITE_FLOAT) {
        kept->real = sqlite3_value_double(value);
    } else if (type != SQLITE_NULL) {
        kept->copy = sqlite3_value_dup(value);
        if (!kept->copy)
            return false;
    }
    kept->type = type;
    return true;
}

static inline void ehl_value_give(sqlite3_context *context, const EhlValue *value) {
    if (value->type == SQLITE_INTEGER)
        sqlite3_result_int64(context, value->integer);
    else if (value->type == SQLITE_FLOAT)
        sqlite3_result_double(context, value->real);
    else if (value->type == SQLITE_TEXT || value->type == SQLITE_BLOB)
        sqlite3_result_value(context, value->copy);
}

/* Whether both are NULL, or the same text or blob. */
static inline bool ehl_value_is(const EhlValue *kept, sqlite3_value *value) {
    int type = sqlite3_value_type(value);
    if (type != kept->type || (type != SQLITE_TEXT && type != SQLITE_BLOB))
        return type == kept->type && type == SQLITE_NULL;
    const void *a = type == SQLITE_TEXT ? sqlite3_value_text(value) : sqlite3_value_blob(value);
    const void *b = type == SQLITE_TEXT ? sqlite3_value_text(kept->copy) : sqlite3_value_blob(kept->copy);
    int size = sqlite3_value_bytes(value);
    return a && b && size == sqlite3_value_bytes(kept->copy) && memcmp(a, b, (size_t)size) == 0;
}

static inline void ehl_value_clear(EhlValue *value) {
    if (value->type == SQLITE_TEXT || value->type == SQLITE_BLOB)
        sqlite3_value_free(value->copy);
    *value = (EhlValue){0};
}

#endif
