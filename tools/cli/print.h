/* Numbers, names and failures as the commands print them. */
#ifndef EHL_TOOLS_CLI_PRINT_H
#define EHL_TOOLS_CLI_PRINT_H

#include <stdint.h>
#include <stdio.h>

#include "core/base/error.h"

/* Returned by value, so that it can stand in a printf: `format_bytes(size).text`. */
typedef struct {
    char text[32];
} ShortText;

/* "512 bytes", "1.4 MB": powers of 1,000. */
ShortText format_bytes(uint64_t bytes);

/* "11,714". */
ShortText format_count(uint64_t count);

/* Text that reads back as the same number, without digits that it does not need. */
ShortText format_number(double number);

/* A share as "0.013%": two digits, rounded up so that a bound stays one. */
ShortText format_percent(double share);

/* Prints the message of a failure to stderr. Returns the exit status that goes with `status`. */
int exit_status_of(EhlStatus status, const EhlError *error);

#endif
