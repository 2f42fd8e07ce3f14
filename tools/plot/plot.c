/* `ehl plot`: a picture of a stored index. */
#include <sqlite3.h>
#include <string.h>

#include "core/base/limits.h"
#include "tools/builder/input.h"
#include "tools/cli/commands.h"
#include "tools/cli/options.h"
#include "tools/cli/print.h"
#include "tools/database/avoid.h"
#include "tools/plot/picture.h"
#include "tools/plot/world.h"

enum { DEFAULT_SIZE = 960, SMALLEST_SIZE = 16, LARGEST_SIZE = 8192 };

/* Blank space round the walls, as a share of their extent. */
static const double OPEN_MARGIN = 0.03, BOUNDED_MARGIN = 0.004;

typedef enum { AXIS_AS_INPUT, AXIS_UP, AXIS_DOWN } Axis;

typedef EHL_LIST(EhlTrip) TripList;
typedef EHL_LIST(Reach) ReachList;

typedef struct {
    const char *database, *output, *name, *title, *paths;
    TripList trips;
    ReachList reaches;
    Texts avoid;
    EhlBox window; /* in the user's coordinates, its corners as given; empty when there is none */
    uint64_t size;
    Shade shade;
    Axis axis;
    bool hide_workload;
} Request;

static bool parse_numbers(const char *text, double *const *numbers, int count) {
    for (int i = 0; i < count; i++) {
        char *end = NULL;
        *numbers[i] = strtod(text, &end);
        if (end == text || !isfinite(*numbers[i]) || *end != (i + 1 < count ? ',' : '\0'))
            return false;
        text = end + 1;
    }
    return true;
}

static bool parse_two_points(const char *text, EhlPoint *a, EhlPoint *b) {
    return parse_numbers(text, (double *[]){&a->x, &a->y, &b->x, &b->y}, 4);
}

static const char *read_reach(const char *text, void *target) {
    ReachList *reaches = target;
    Reach reach = {0};
    if (!parse_numbers(text, (double *[]){&reach.start.x, &reach.start.y, &reach.distance}, 3) ||
        reach.distance <= 0)
        return "a point and a distance above 0, as X,Y,DISTANCE";
    return EHL_PUSH(*reaches, reach) ? NULL : "no more reaches than fit in memory";
}

static const char *read_trip(const char *text, void *target) {
    TripList *trips = target;
    EhlTrip trip = {.weight = 1};
    if (!parse_two_points(text, &trip.start, &trip.target))
        return "four numbers, as X1,Y1,X2,Y2";
    return EHL_PUSH(*trips, trip) ? NULL : "no more paths than fit in memory";
}

static const char *read_window(const char *text, void *target) {
    EhlBox *box = target;
    bool ok = parse_two_points(text, &box->low, &box->high) &&
              ehl_box_magnitude(*box) <= EHL_MAX_COORDINATE &&
              ehl_min(fabs(box->high.x - box->low.x), fabs(box->high.y - box->low.y)) >= EHL_MIN_EXTENT;
    return ok ? NULL : "opposite corners of a rectangle, as X1,Y1,X2,Y2";
}

static const char *read_size(const char *text, void *target) {
    const uint64_t *size = target;
    return !read_count(text, target) && *size >= SMALLEST_SIZE && *size <= LARGEST_SIZE ? NULL : "16 to 8192";
}

static const char *read_shade(const char *text, void *target) {
    static const char *const names[] = {"auto", "regions", "labels", "none"};
    for (Shade shade = SHADE_AUTO; shade <= SHADE_NONE; shade++) {
        if (strcmp(text, names[shade]) == 0) {
            *(Shade *)target = shade;
            return NULL;
        }
    }
    return "auto, regions, labels or none";
}

static const char *read_axis(const char *text, void *target) {
    *(Axis *)target = strcmp(text, "up") == 0 ? AXIS_UP : AXIS_DOWN;
    return strcmp(text, "up") == 0 || strcmp(text, "down") == 0 ? NULL : "up or down";
}

static bool parse_request(int argc, char **argv, Request *request, int *exit_status) {
    const Operand operands[] = {
        {"DB", read_text, &request->database}, {"OUT.svg", read_text, &request->output}, {0}};
    const Option options[] = {
        option_name(&request->name),
        {"shade", "WHAT",
         "regions: neighbours in different colours;\nlabels: darker with more via-labels; none;\n"
         "auto (default): regions, if large enough to make out",
         read_shade, &request->shade},
        {"path", "X1,Y1,X2,Y2", "draw this shortest path; may be given several times", read_trip,
         &request->trips},
        {"paths", "SOURCE", "draw the paths of a CSV file, a .scen file or a table", read_text,
         &request->paths},
        {"reach", "X,Y,DISTANCE", "draw all that is within this distance; may be given several times",
         read_reach, &request->reaches},
        option_avoid(&request->avoid),
        {"no-workload", NULL, "leave out the workload that the index was built for", NULL,
         &request->hide_workload},
        {"window", "X1,Y1,X2,Y2", "show only this rectangle", read_window, &request->window},
        {"size", "PIXELS", "the map's longer side (default 960)", read_size, &request->size},
        {"y-axis", "up|down", "default: down for a .map, and otherwise up", read_axis, &request->axis},
        {"title", "TEXT", "default: the name of the index", read_text, &request->title},
        {0}};
    const Usage usage = {"plot",
                         "Draws an index as SVG: obstacles, regions, the workload, paths and reaches.",
                         operands, options};
    return options_parse(&usage, argc, argv, exit_status);
}

/* By the input's name among the stored options. A grid map counts its rows from the top. */
static bool is_grid_map(const Reader *reader) {
    sqlite3 *db = NULL;
    sqlite3_stmt *test = NULL;
    bool found = sqlite3_open(":memory:", &db) == SQLITE_OK &&
                 sqlite3_prepare_v2(db, "SELECT 1 WHERE json_extract(?, '$.input') LIKE '%.map'", -1, &test,
                                    NULL) == SQLITE_OK &&
                 sqlite3_bind_text(test, 1, reader->options, -1, SQLITE_STATIC) == SQLITE_OK &&
                 sqlite3_step(test) == SQLITE_ROW;
    sqlite3_finalize(test);
    sqlite3_close(db);
    return found;
}

/* The walls, the paths and the reaches, with a margin. */
static EhlStatus whole_map(const Reader *reader, const Marks *marks, EhlBox *box, EhlError *error) {
    const EhlSummary *summary = ehl_index_summary(reader->index);
    bool is_sphere = ehl_metric_surface(&summary->metric) == EHL_SPHERE;
    *box = marks_extent(marks, summary->extent);
    if (!(ehl_box_size(*box) >= EHL_MIN_EXTENT))
        *box = (EhlBox){{0, 0}, {1, 1}};
    EhlStatus status = is_sphere ? world_narrow_box(reader, marks, box, error) : EHL_OK;
    double east = box->high.x > 180 ? 540 : 180;
    *box = ehl_box_widen(*box, ehl_box_size(*box) * (summary->bounded ? BOUNDED_MARGIN : OPEN_MARGIN));
    if (is_sphere)
        *box = (EhlBox){{ehl_max(box->low.x, -180), ehl_max(box->low.y, -90)},
                        {ehl_min(box->high.x, east), ehl_min(box->high.y, 90)}};
    return status;
}

static EhlStatus window_on_chart(const EhlMetric *metric, EhlBox window, EhlBox *box, EhlError *error) {
    EhlPoint corners[] = {
        window.low, window.high, {window.low.x, window.high.y}, {window.high.x, window.low.y}};
    bool ok = true, is_sphere = ehl_metric_surface(metric) == EHL_SPHERE;
    *box = EHL_EMPTY_BOX;
    for (int i = 0; i < 4 && ok; i++) {
        EhlPoint plane = {0};
        ok = ehl_metric_to_plane(metric, corners[i], &plane);
        /* Longitudes stay as given, so that 150 to 210 spans the antimeridian. */
        *box = ehl_box_add(*box, is_sphere ? corners[i] : plane);
    }
    if (!ok || !(ehl_box_size(*box) >= EHL_MIN_EXTENT) || (is_sphere && ehl_box_size(*box) > 360))
        return ehl_fail(error, EHL_INVALID,
                        "--window is no rectangle of longitudes and latitudes near the map");
    return EHL_OK;
}

static EhlStatus find_paths(const Request *request, const Reader *reader, Marks *marks, EhlError *error) {
    EhlStatus status = marks_add_paths(marks, reader, request->trips.items, request->trips.count, error);
    if (status != EHL_OK || !request->paths)
        return status;
    EhlTrip *trips = NULL;
    size_t count = 0;
    status = input_read_trips(request->paths, request->database, &trips, &count, error);
    if (status == EHL_OK)
        status = marks_add_paths(marks, reader, trips, count, error);
    free(trips);
    return status;
}

static EhlStatus find_marks(const Request *request, const Reader *reader, Marks *marks, EhlError *error) {
    EhlStatus status = marks_add_closures(marks, reader, error);
    for (size_t i = 0; status == EHL_OK && i < request->reaches.count; i++)
        status = marks_add_reach(marks, reader, request->reaches.items[i], error);
    return status == EHL_OK ? find_paths(request, reader, marks, error) : status;
}

static EhlStatus plot(const Request *request, const Reader *reader, Marks *marks, EhlError *error) {
    const EhlSummary *summary = ehl_index_summary(reader->index);
    EhlStatus status = find_marks(request, reader, marks, error);
    EhlBox box = EHL_EMPTY_BOX;
    if (status == EHL_OK)
        status = isfinite(request->window.low.x)
                     ? window_on_chart(&summary->metric, request->window, &box, error)
                     : whole_map(reader, marks, &box, error);
    if (status != EHL_OK)
        return status;
    bool y_down = request->axis == AXIS_AS_INPUT ? is_grid_map(reader) : request->axis == AXIS_DOWN;
    Picture picture = {.title = request->title ? request->title : reader->name,
                       .view = view_fit(&summary->metric, box, (int)request->size, y_down),
                       /* A reach would be lost among the regions' colours. */
                       .shade =
                           request->shade == SHADE_AUTO && marks->reach_count ? SHADE_NONE : request->shade,
                       .hide_workload = request->hide_workload,
                       .marks = marks};
    return picture_save(&picture, reader, request->output, error);
}

int command_plot(int argc, char **argv) {
    Request request = {.window = EHL_EMPTY_BOX, .size = DEFAULT_SIZE};
    int exit_status;
    if (parse_request(argc, argv, &request, &exit_status)) {
        EhlError error;
        Reader reader;
        Marks marks = {0};
        EhlStatus status = reader_open(request.database, request.name, &reader, &error);
        if (status == EHL_OK)
            status = reader_avoid(&reader, &request.avoid, &error);
        if (status == EHL_OK)
            status = plot(&request, &reader, &marks, &error);
        marks_free(&marks);
        reader_close(&reader);
        exit_status = exit_status_of(status, &error);
    }
    free(request.trips.items);
    free(request.reaches.items);
    free((void *)request.avoid.items);
    return exit_status;
}
