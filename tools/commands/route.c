/* `ehl route` */
#include <stdlib.h>

#include "tools/cli/commands.h"
#include "tools/cli/options.h"
#include "tools/cli/print.h"
#include "tools/database/reader.h"

static void print_text(const EhlPath *path) {
    printf("distance: %s\npath: LINESTRING(", format_number(path->length).text);
    for (size_t i = 0; i < path->count; i++)
        printf("%s%s %s", i ? ", " : "", format_number(path->points[i].x).text,
               format_number(path->points[i].y).text);
    printf(")\n");
}

static void print_json(EhlStatus answer, const EhlPath *path) {
    printf("{\"status\": \"%s\", ", ehl_answer_name(answer));
    if (answer != EHL_OK) {
        printf("\"distance\": null, \"path\": null}\n");
        return;
    }
    printf("\"distance\": %s, \"path\": [", format_number(path->length).text);
    for (size_t i = 0; i < path->count; i++)
        printf("%s[%s, %s]", i ? ", " : "", format_number(path->points[i].x).text,
               format_number(path->points[i].y).text);
    printf("]}\n");
}

static int route(const Reader *reader, EhlPoint start, EhlPoint target, bool as_json) {
    EhlPath path = {0};
    EhlStatus answer = ehl_query_path(reader->query, start, target, &path);
    if (ehl_failed(answer))
        (void)fprintf(stderr, "ehl: index '%s': %s\n", reader->name, ehl_query_message(reader->query));
    else if (as_json)
        print_json(answer, &path);
    else if (answer == EHL_OK)
        print_text(&path);
    else
        (void)fprintf(stderr, "ehl: no path: %s\n", ehl_answer_name(answer));
    return answer == EHL_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}

int command_route(int argc, char **argv) {
    const char *path = NULL, *name = NULL;
    EhlPoint start = {0}, target = {0};
    bool as_json = false;
    const Operand operands[] = {
        {"DB", read_text, &path},       {"X1", read_number, &start.x},  {"Y1", read_number, &start.y},
        {"X2", read_number, &target.x}, {"Y2", read_number, &target.y}, {0},
    };
    const Option options[] = {
        option_name(&name),
        {"json", NULL, "print an object with status, distance and path", NULL, &as_json},
        {0},
    };
    const Usage usage = {"route",
                         "Prints the distance and the shortest path from (X1, Y1) to (X2, Y2); for lon/lat\n"
                         "data, X is the longitude. Where there is no path it says why, and exits with 1.",
                         operands, options};
    int exit_status = 0;
    if (!options_parse(&usage, argc, argv, &exit_status))
        return exit_status;
    Reader reader;
    EhlError error;
    exit_status = exit_status_of(reader_open(path, name, &reader, &error), &error);
    if (!exit_status)
        exit_status = route(&reader, start, target, as_json);
    reader_close(&reader);
    return exit_status;
}
