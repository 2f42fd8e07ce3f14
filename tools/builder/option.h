/* A named option and the readers of its value, for command lines and for JSON alike. */
#ifndef EHL_TOOLS_BUILDER_OPTION_H
#define EHL_TOOLS_BUILDER_OPTION_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "core/base/array.h"

/* Stores an option's value in *target and returns NULL, or returns what was expected ("a number"). */
typedef const char *(*OptionReader)(const char *text, void *target);

typedef struct {
    const char *name;  /* without the dashes; NULL ends a list */
    const char *value; /* the value's name in the help; NULL for a flag, whose target is a bool */
    const char *help;
    OptionReader read; /* NULL for a flag */
    void *target;
} Option;

/* The holder frees the items, but not the texts. */
typedef EHL_LIST(const char *) Texts;

/* A macro's value as a string literal, for help texts. */
#define VALUE_TEXT(macro) TEXT_OF(macro)
#define TEXT_OF(token) #token

/* Readers, by the type of their target. */
const char *read_text(const char *text, void *target);         /* const char *: not empty */
const char *read_number(const char *text, void *target);       /* double: finite */
const char *read_positive(const char *text, void *target);     /* double: above 0 */
const char *read_non_negative(const char *text, void *target); /* double */
const char *read_share(const char *text, void *target);        /* double: 0 to 1, or 0% to 100% */
const char *read_whole(const char *text, void *target);        /* uint64_t */
const char *read_count(const char *text, void *target);        /* uint64_t: above 0 */
const char *read_another(const char *text, void *target);      /* Texts: adds one that is not empty */

#endif
