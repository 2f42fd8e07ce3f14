/* `ehl route` */
#include <stdlib.h>

#include "tools/cli/commands.h"
#include "tools/cli/options.h"
#include "tools/cli/print.h"
#include "tools/database/avoid.h"

static void print_points(const EhlRoute *route, const char *before, const char *between, const char *after) {
    for (size_t i = 0; i < route->count; i++)
        printf("%s%s%s%s%s%s", i ? ", " : "", before, format_number(route->xy[2 * i]).text, between,
               format_number(route->xy[2 * i + 1]).text, after);
}

static void print_text(const EhlRoute *route) {
    printf("distance: %s\npath: LINESTRING(", format_number(route->distance).text);
    print_points(route, "", " ", "");
    printf(")\n");
}

static void print_json(const EhlRoute *route) {
    printf("{\"status\": \"%s\", ", ehl_answer_name((EhlStatus)route->status));
    if (route->status != EHL_ROUTE_FOUND) {
        printf("\"distance\": null, \"path\": null}\n");
        return;
    }
    printf("\"distance\": %s, \"path\": [", format_number(route->distance).text);
    print_points(route, "[", ", ", "]");
    printf("]}\n");
}

static int route(const Reader *reader, EhlPoint start, EhlPoint target, bool as_json) {
    EhlRoute route;
    EhlError error;
    int code = ehl_path(reader->handle, start.x, start.y, target.x, target.y, &route);
    if (code != SQLITE_OK)
        return exit_status_of(reader_outcome(reader, code, &error), &error);
    if (as_json)
        print_json(&route);
    else if (route.status == EHL_ROUTE_FOUND)
        print_text(&route);
    else
        (void)fprintf(stderr, "ehl: no path: %s\n", ehl_answer_name((EhlStatus)route.status));
    return route.status == EHL_ROUTE_FOUND ? EXIT_SUCCESS : EXIT_FAILURE;
}

int command_route(int argc, char **argv) {
    const char *path = NULL, *name = NULL;
    EhlPoint start = {0}, target = {0};
    Texts avoided = {0};
    bool as_json = false;
    const Operand operands[] = {
        {"DB", read_text, &path},       {"X1", read_number, &start.x},  {"Y1", read_number, &start.y},
        {"X2", read_number, &target.x}, {"Y2", read_number, &target.y}, {0},
    };
    const Option options[] = {
        option_name(&name),
        option_avoid(&avoided),
        {"json", NULL, "print an object with status, distance and path", NULL, &as_json},
        {0},
    };
    const Usage usage = {"route",
                         "Prints the distance and the shortest path from (X1, Y1) to (X2, Y2); for lon/lat\n"
                         "data, X is the longitude. Where there is no path it says why, and exits with 1.",
                         operands, options};
    int exit_status = 0;
    if (options_parse(&usage, argc, argv, &exit_status)) {
        Reader reader;
        EhlError error;
        EhlStatus status = reader_open(path, name, &reader, &error);
        if (!status)
            status = reader_avoid(&reader, &avoided, &error);
        exit_status = status ? exit_status_of(status, &error) : route(&reader, start, target, as_json);
        reader_close(&reader);
    }
    free(avoided.items);
    return exit_status;
}
