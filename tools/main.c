/* The `ehl` command: picks the subcommand. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/version.h"
#include "tools/cli/commands.h"
#include "tools/cli/options.h"

static const struct {
    const char *name, *operands, *summary;
    int (*run)(int argc, char **argv);
} commands[] = {
    {"build", "INPUT DB", "index the obstacles of INPUT into DB", command_build},
    {"info", "DB", "describe the indexes in DB", command_info},
    {"route", "DB X1 Y1 X2 Y2", "print a distance and a path", command_route},
    {"plot", "DB OUT.svg", "draw obstacles, regions, the workload and paths", command_plot},
    {"bench", "DB", "time queries", command_bench},
    {"check", "DB", "verify the stored indexes", command_check},
    {"drop", "DB", "remove an index", command_drop},
};
enum { COMMAND_COUNT = sizeof commands / sizeof *commands };

static void print_help(FILE *out) {
    (void)fprintf(out, "Exact shortest paths among polygon obstacles, stored in SQLite.\n\nUsage:\n");
    for (int i = 0; i < COMMAND_COUNT; i++)
        (void)fprintf(out, "  ehl %-5s %-16s %s\n", commands[i].name, commands[i].operands,
                      commands[i].summary);
    (void)fprintf(out, "  ehl --version\n\n'ehl COMMAND --help' lists a command's options.\n");
}

static int run(int argc, char **argv) {
    if (argc < 1) {
        print_help(stderr);
        return EXIT_USAGE;
    }
    if (strcmp(argv[0], "help") == 0 && argc > 1)
        return run(2, (char *[]){argv[1], "--help", NULL});
    if (strcmp(argv[0], "--help") == 0 || strcmp(argv[0], "-h") == 0 || strcmp(argv[0], "help") == 0) {
        print_help(stdout);
        return EXIT_SUCCESS;
    }
    if (strcmp(argv[0], "--version") == 0) {
        printf("ehl %s (format %d)\n", EHL_VERSION, EHL_FORMAT_VERSION);
        return EXIT_SUCCESS;
    }
    for (int i = 0; i < COMMAND_COUNT; i++)
        if (strcmp(argv[0], commands[i].name) == 0)
            return commands[i].run(argc, argv);
    (void)fprintf(stderr, "ehl: there is no command '%s'\nTry 'ehl --help'.\n", argv[0]);
    return EXIT_USAGE;
}

int main(int argc, char **argv) {
    int exit_status = run(argc - 1, argv + 1);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        (void)fprintf(stderr, "ehl: cannot write the output: %s\n", strerror(errno));
        return EXIT_FAILURE;
    }
    return exit_status;
}
