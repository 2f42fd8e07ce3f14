#include "tools/cli/options.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { HELP_COLUMN = 27 };

static void print_option(const char *name, const char *value, const char *help) {
    int used = printf("  --%s %s", name, value ? value : "");
    printf("%*s", used < HELP_COLUMN ? HELP_COLUMN - used : 1, "");
    for (; *help; help++)
        printf("%c%*s", *help, *help == '\n' ? HELP_COLUMN : 0, "");
    printf("\n");
}

static void print_help(const Usage *usage) {
    printf("Usage: ehl %s", usage->command);
    for (const Operand *operand = usage->operands; operand->name; operand++)
        printf(" %s%s", operand->name, operand->read == read_another ? "..." : "");
    printf(" [options]\n\n%s\n\nOptions:\n", usage->about);
    for (const Option *option = usage->options; option->name; option++)
        print_option(option->name, option->value, option->help);
    print_option("help", NULL, "show this text");
}

int options_complain(const char *command, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)fprintf(stderr, "ehl %s: ", command);
    (void)vfprintf(stderr, format, arguments);
    (void)fprintf(stderr, "\nTry 'ehl %s --help'.\n", command);
    va_end(arguments);
    return EXIT_USAGE;
}

static bool is_option(const char *word) {
    return word[0] == '-' && word[1] && !isdigit((unsigned char)word[1]) && word[1] != '.';
}

static const Option *find_option(const Usage *usage, const char *word, size_t length) {
    for (const Option *option = usage->options; option->name; option++)
        if (strlen(option->name) + 2 == length && word[1] == '-' &&
            strncmp(word + 2, option->name, length - 2) == 0)
            return option;
    return NULL;
}

/* Takes the option at argv[*at], and moves *at on to its value if that is the next word. */
static int take_option(const Usage *usage, int argc, char **argv, int *at) {
    const char *word = argv[*at];
    size_t length = strcspn(word, "=");
    const char *value = word[length] ? word + length + 1 : NULL;
    const Option *option = find_option(usage, word, length);
    if (!option)
        return options_complain(usage->command, "there is no option %.*s", (int)length, word);
    if (!option->value) {
        *(bool *)option->target = true;
        return value ? options_complain(usage->command, "--%s takes no value", option->name) : 0;
    }
    /* Another option in the value's place means that the value was forgotten. */
    if (!value && *at + 1 < argc && strncmp(argv[*at + 1], "--", 2) != 0)
        value = argv[++*at];
    if (!value)
        return options_complain(usage->command, "--%s needs a value (%s)", option->name, option->value);
    const char *expected = option->read(value, option->target);
    if (expected)
        return options_complain(usage->command, "--%s takes %s, not '%s'", option->name, expected, value);
    return 0;
}

static int take_operands(const Usage *usage, const Texts *words) {
    size_t wanted = 0;
    while (usage->operands[wanted].name)
        wanted++;
    const Operand *operand = usage->operands;
    for (size_t i = 0; i < words->count; i++) {
        const char *word = words->items[i];
        if (!operand->name)
            return options_complain(usage->command, "one argument too many: '%s'", word);
        const char *expected = operand->read(word, operand->target);
        if (expected)
            return options_complain(usage->command, "%s must be %s, not '%s'", operand->name, expected, word);
        size_t later_operands = wanted - (size_t)(operand - usage->operands) - 1;
        if (operand->read != read_another || words->count - i - 1 <= later_operands)
            operand++;
    }
    return operand->name ? options_complain(usage->command, "%s is missing", operand->name) : 0;
}

static bool asks_for_help(int argc, char **argv) {
    for (int at = 1; at < argc && strcmp(argv[at], "--") != 0; at++)
        if (strcmp(argv[at], "--help") == 0 || strcmp(argv[at], "-h") == 0)
            return true;
    return false;
}

bool options_parse(const Usage *usage, int argc, char **argv, int *exit_status) {
    *exit_status = EXIT_SUCCESS;
    if (asks_for_help(argc, argv)) {
        print_help(usage);
        return false;
    }
    Texts words = {0};
    bool options_ended = false;
    for (int at = 1; at < argc && !*exit_status; at++) {
        if (options_ended || !is_option(argv[at]))
            *exit_status = EHL_PUSH(words, argv[at]) ? 0 : options_complain(usage->command, "out of memory");
        else if (strcmp(argv[at], "--") == 0)
            options_ended = true;
        else
            *exit_status = take_option(usage, argc, argv, &at);
    }
    if (!*exit_status)
        *exit_status = take_operands(usage, &words);
    free(words.items);
    return !*exit_status;
}

Option option_name(const char **name) {
    return (Option){"name", "NAME", "the index. Left out: the only one, or else 'default'", read_text, name};
}
