/* An SQL value of any type, kept to be given back later. Numbers take no allocation. */
#ifndef EHL_EXT_VALUES_VALUE_H
#define EHL_EXT_VALUES_VALUE_H

#include <stdbool.h>
#include <stdint.h>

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

static inline void ehl_value_clear(EhlValue *value) {
    if (value->type == SQLITE_TEXT || value->type == SQLITE_BLOB)
        sqlite3_value_free(value->copy);
    *value = (EhlValue){0};
}

#endif
