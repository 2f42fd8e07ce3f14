/* Command lines: operands, and long options in any order among them, as `--name VALUE` or `--name=VALUE`.
 * A negative number is an operand, and so is everything after `--`. */
#ifndef EHL_TOOLS_CLI_OPTIONS_H
#define EHL_TOOLS_CLI_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Stores an option's value in *target and returns NULL, or returns what was expected ("a number"). */
typedef const char *(*OptionReader)(const char *text, void *target);

typedef struct {
    const char *name;  /* without the dashes; NULL ends a list */
    const char *value; /* the value's name in the help; NULL for a flag, whose target is a bool */
    const char *help;
    OptionReader read; /* NULL for a flag */
    void *target;
} Option;

typedef struct {
    const char *name; /* NULL ends a list */
    OptionReader read;
    void *target;
} Operand;

typedef struct {
    const char *command; /* "plot" */
    const char *about;   /* the help's text above the options */
    const Operand *operands;
    const Option *options; /* --help is added */
} Usage;

enum { EXIT_USAGE = 2 };

/* A macro's value as a string literal, for help texts. */
#define VALUE_TEXT(macro) TEXT_OF(macro)
#define TEXT_OF(token) #token

/* The --name of a command that works on one existing index. */
Option option_name(const char **name);

/* Reads argv[1] onwards. False when the command is to end at once with *exit_status: the help, or a
 * complaint, has been printed. */
bool options_parse(const Usage *usage, int argc, char **argv, int *exit_status);

/* Prints a complaint about the command line, and returns EXIT_USAGE. */
int options_complain(const char *command, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Readers, by the type of their target. */
const char *read_text(const char *text, void *target);         /* const char *: not empty */
const char *read_number(const char *text, void *target);       /* double: finite */
const char *read_positive(const char *text, void *target);     /* double: above 0 */
const char *read_non_negative(const char *text, void *target); /* double */
const char *read_share(const char *text, void *target);        /* double: 0 to 1, or 0% to 100% */
const char *read_whole(const char *text, void *target);        /* uint64_t */
const char *read_count(const char *text, void *target);        /* uint64_t: above 0 */

#endif
