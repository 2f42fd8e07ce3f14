#include "tools/builder/workload/trip_columns.h"

#include <ctype.h>

#include "tools/builder/input_limits.h"

static const char *const ROLE_NAMES[] = {"x1", "y1", "x2", "y2", "weight"};

/* Lists of words, each ended by NULL. */
static const char *const AXES[][6] = {{"x", "lon", "lng", "long", "longitude"}, {"y", "lat", "latitude"}};
static const char *const ENDS[][9] = {{"1", "s", "start", "from", "source", "src", "origin"},
                                      {"2", "t", "end", "to", "target", "dst", "dest", "destination"}};
static const char *const WEIGHTS[] = {"weight", "weights", "w", "count", "n", "frequency", "trips", NULL};

/* Whether `name` is the two words in a row. */
static bool is_pair(EhlSpan name, const char *first, const char *second) {
    return ehl_span_starts_with(name, first) &&
           ehl_span_is((EhlSpan){name.start + strlen(first), name.end}, second);
}

static bool joins(EhlSpan name, const char *const *axis_words, const char *const *end_words) {
    for (const char *const *axis = axis_words; *axis; axis++)
        for (const char *const *end = end_words; *end; end++)
            if (is_pair(name, *axis, *end) || is_pair(name, *end, *axis))
                return true;
    return false;
}

/* Only letters and digits count, up to a unit in brackets. TRIP_ROLES for a name that is not known. */
static TripRole role_of(EhlSpan given) {
    char letters[32] = {0};
    size_t length = 0;
    for (const char *at = given.start; at < given.end && !strchr("([", *at) && length + 1 < sizeof letters;
         at++)
        if (isalnum((unsigned char)*at))
            letters[length++] = *at;
    EhlSpan name = ehl_span_of(letters);
    for (int role = TRIP_X1; role < TRIP_WEIGHT; role++)
        if (joins(name, AXES[role % 2], ENDS[role / 2]))
            return (TripRole)role;
    for (const char *const *word = WEIGHTS; *word; word++)
        if (ehl_span_is(name, *word))
            return TRIP_WEIGHT;
    return TRIP_ROLES;
}

size_t trip_count_names(const CsvRow *names) {
    size_t count = 0;
    for (size_t i = 0; i < names->count; i++)
        count += role_of(names->items[i]) < TRIP_WEIGHT;
    return count;
}

static EhlStatus by_position(size_t count, TripColumns *columns, EhlError *error) {
    *columns = (TripColumns){{0, 1, 2, 3, 4}, TRIP_ROLES};
    if (count == TRIP_WEIGHT || count == TRIP_ROLES)
        return EHL_OK;
    return ehl_fail(error, EHL_INVALID,
                    "found %zu column%s; expected x1, y1, x2, y2 and perhaps a weight, or those names%s",
                    count, count == 1 ? "" : "s",
                    count > TRIP_ROLES ? " (and decimal commas need semicolons between columns)" : "");
}

EhlStatus trip_find_columns(const CsvRow *names, TripColumns *columns, EhlError *error) {
    if (!trip_count_names(names))
        return by_position(names->count, columns, error);
    columns->count = names->count;
    for (int role = 0; role < TRIP_ROLES; role++) {
        size_t found = 0, exact = 0;
        columns->of[role] = TRIP_NO_COLUMN;
        for (size_t i = 0; i < names->count; i++) {
            if (role_of(names->items[i]) != (TripRole)role)
                continue;
            bool is_exact = ehl_span_is(names->items[i], ROLE_NAMES[role]);
            if (is_exact || !exact)
                columns->of[role] = i;
            exact += is_exact;
            found++;
        }
        if (found > 1 && exact != 1)
            return ehl_fail(error, EHL_INVALID, "several columns could be %s; give just one that name",
                            ROLE_NAMES[role]);
        if (!found && role != TRIP_WEIGHT)
            return ehl_fail(error, EHL_INVALID, "no column is named %s", ROLE_NAMES[role]);
    }
    return EHL_OK;
}

EhlStatus trip_read_value(TripRole role, EhlSpan field, double *value, EhlError *error) {
    *value = 1;
    if (!ehl_span_length(field))
        return role == TRIP_WEIGHT ? EHL_OK : ehl_fail(error, EHL_INVALID, "%s is missing", ROLE_NAMES[role]);
    if (csv_number(field, value))
        return EHL_OK;
    return ehl_fail(error, EHL_INVALID, "%s is \"%.*s\", not a plain finite number", ROLE_NAMES[role],
                    EHL_SPAN_QUOTE(field));
}

EhlStatus trip_add(Trips *trips, const double values[TRIP_ROLES], EhlError *error) {
    for (int role = 0; role < TRIP_ROLES; role++)
        if (!(fabs(values[role]) <= EHL_MAX_QUERY_COORDINATE))
            return ehl_fail(error, EHL_LIMIT, "%s is past the limit of %g", ROLE_NAMES[role],
                            EHL_MAX_QUERY_COORDINATE);
    if (values[TRIP_WEIGHT] < 0)
        return ehl_fail(error, EHL_INVALID, "the weight %g is negative", values[TRIP_WEIGHT]);
    if (trips->count == INPUT_MAX_TRIPS)
        return ehl_fail(error, EHL_LIMIT, "more than the limit of %d rows; sample them, or use weights",
                        INPUT_MAX_TRIPS);
    EhlTrip trip = {
        {values[TRIP_X1], values[TRIP_Y1]}, {values[TRIP_X2], values[TRIP_Y2]}, values[TRIP_WEIGHT]};
    return EHL_PUSH(*trips, trip) ? EHL_OK : ehl_no_memory(error);
}

EhlStatus trip_hand_over(EhlStatus status, Trips *all, EhlTrip **trips, size_t *count, EhlError *error) {
    if (!status && !all->count)
        status = ehl_fail(error, EHL_INVALID, "the workload has no rows");
    if (status)
        free(all->items);
    *trips = status ? NULL : all->items;
    *count = status ? 0 : all->count;
    return status;
}
