/* Command lines: operands, and long options in any order among them, as `--name VALUE` or `--name=VALUE`.
 * A negative number is an operand, and so is everything after `--`. */
#ifndef EHL_TOOLS_CLI_OPTIONS_H
#define EHL_TOOLS_CLI_OPTIONS_H

#include "tools/builder/option.h"

/* One that is read by read_another takes all the words that the others leave. */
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

/* The --name of a command that works on one existing index. */
Option option_name(const char **name);

/* Reads argv[1] onwards. False when the command is to end at once with *exit_status: the help, or a
 * complaint, has been printed. */
bool options_parse(const Usage *usage, int argc, char **argv, int *exit_status);

/* Prints a complaint about the command line, and returns EXIT_USAGE. */
int options_complain(const char *command, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
