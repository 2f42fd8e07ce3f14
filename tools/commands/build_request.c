#include "tools/commands/build_request.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "core/base/limits.h"
#include "tools/cli/options.h"
#include "tools/cli/print.h"
#include "tools/database/database.h"

/* The bytes in "B", "kB", "M", "GiB" and the like, in any letter case; 0 for anything else. */
static double unit_bytes(const char *unit) {
    static const char prefixes[] = "kmgt";
    if (!*unit || strcasecmp(unit, "b") == 0 || strcasecmp(unit, "bytes") == 0)
        return 1;
    for (int power = 1; prefixes[power - 1]; power++) {
        if (strncasecmp(unit, &prefixes[power - 1], 1) != 0)
            continue;
        if (!unit[1] || strcasecmp(unit + 1, "b") == 0)
            return pow(1000, power);
        if (strcasecmp(unit + 1, "ib") == 0 || strcasecmp(unit + 1, "i") == 0)
            return pow(1024, power);
    }
    return 0;
}

const char *read_budget(const char *text, void *target) {
    static const char expected[] = "a size such as 1359135, 64MB or 1.5GiB, or a share such as 20%";
    EhlBuildOptions *options = target;
    char *unit = NULL;
    double number = strtod(text, &unit);
    if (strspn(text, "0123456789.eE+") < (size_t)(unit - text))
        return expected;
    unit += strspn(unit, " ");
    options->budget_bytes = 0;
    options->budget_share = 0;
    if (strcmp(unit, "%") == 0) {
        options->budget_share = number / 100;
        return options->budget_share > 0 && number <= 100 ? NULL : "a share above 0% and up to 100%";
    }
    double scale = unit_bytes(unit), bytes = number * scale;
    /* A fraction with no unit is a share or a size that lost its ending. */
    if (!(bytes >= 1 && bytes < 0x1p62) || (scale == 1 && bytes != floor(bytes)))
        return expected;
    /* The nudge keeps 4.1MB, whose product falls a hair short, from losing a byte. */
    options->budget_bytes = (uint64_t)(bytes + 1e-3);
    return NULL;
}

const char *merge_rule_name(EhlMergeRule rule) {
    return rule == EHL_MERGE_JACCARD ? "jaccard" : "cost";
}

static const char *read_merge_rule(const char *text, void *target) {
    EhlMergeRule *rule = target;
    *rule = strcasecmp(text, merge_rule_name(EHL_MERGE_JACCARD)) == 0 ? EHL_MERGE_JACCARD : EHL_MERGE_COST;
    return strcasecmp(text, merge_rule_name(*rule)) == 0 ? NULL : "cost or jaccard";
}

static const char *read_srid(const char *text, void *target) {
    static const char authority[] = "EPSG:";
    InputOptions *input = target;
    if (strncasecmp(text, authority, strlen(authority)) == 0)
        text += strlen(authority);
    double code = 0;
    if (read_number(text, &code) || code != floor(code) || code < -1 || code > INT32_MAX)
        return "an EPSG code such as 4326";
    input->has_srid = true;
    input->srid = (int32_t)code;
    return NULL;
}

static const char *read_threads(const char *text, void *target) {
    uint64_t count = 0;
    if (read_count(text, &count) || count > EHL_MAX_THREADS)
        return "a whole number from 1 to " VALUE_TEXT(EHL_MAX_THREADS);
    *(unsigned *)target = (unsigned)count;
    return NULL;
}

bool build_request_parse(int argc, char **argv, BuildRequest *request, int *exit_status) {
    *request = (BuildRequest){
        .build = ehl_build_defaults(),
        .destination = {.name = EHL_DEFAULT_INDEX, .wait_seconds = DATABASE_WAIT_SECONDS},
    };
    InputOptions *input = &request->input;
    EhlBuildOptions *build = &request->build;
    Destination *destination = &request->destination;
    const Operand operands[] = {
        {"INPUT", read_text, &input->path}, {"DB", read_text, &destination->path}, {0}};
    const Option options[] = {
        {"name", "NAME", "the index's name (default); building again replaces it", read_text,
         &destination->name},
        {"budget", "SIZE",
         "memory for the index: bytes (1359135, 64MB, 1.5GiB), or a\n"
         "share of the unmerged index (20%). Left out: a size where\nmore memory buys little speed",
         read_budget, build},
        {"cell-size", "N", "side of a cell. Left out: chosen from the data and budget", read_positive,
         &build->cell_size},
        {"merge", "cost|jaccard", "how regions are merged (cost); jaccard is the published rule",
         read_merge_rule, &build->merge},
        {"workload", "SOURCE",
         "expected queries, as x1, y1, x2, y2 [, weight]: a CSV or\n.scen file, a table of DB, or FILE:TABLE",
         read_text, &request->workload},
        {"alpha", "A", "the workload's say in which neighbour a region joins, from\n0 to 1 (0.2)", read_share,
         &build->alpha},
        {"layer", "TABLE", "the layer of INPUT to use", read_text, &input->layer},
        {"where", "SQL", "use only the features that meet this condition", read_text, &input->where},
        {"walkable", NULL, "INPUT's polygons are the free space (a lake, a floor)", NULL, &input->walkable},
        {"boundary", "FILE[:LAYER]", "the free area that INPUT's obstacles are cut out of", read_text,
         &input->boundary},
        {"clearance", "R", "keep at least R from every wall; lines and points become\nobstacles too",
         read_non_negative, &input->clearance},
        {"min-gap", "W", "close gaps narrower than W", read_non_negative, &input->min_gap},
        {"srid", "N", "the EPSG code of the coordinates", read_srid, input},
        {"planar", NULL, "take the coordinates as plain x and y", NULL, &input->planar},
        {"threads", "N", "threads to build with (one for each core)", read_threads, &build->threads},
        {"wait", "SECONDS", "how long to wait for a locked DB (" VALUE_TEXT(DATABASE_WAIT_SECONDS) ")",
         read_non_negative, &destination->wait_seconds},
        {"quiet", NULL, "print only warnings and errors", NULL, &request->quiet},
        {0},
    };
    const Usage usage = {"build",
                         "Indexes the obstacles of INPUT into the SQLite database DB, which is created if\n"
                         "missing and may be INPUT itself. INPUT is a Moving AI .map, WKT, GeoJSON, a\n"
                         "Shapefile, a GeoPackage, or a SpatiaLite or plain SQLite database. Lengths are\n"
                         "in the data's units, and in metres for lon/lat data.",
                         operands, options};
    return options_parse(&usage, argc, argv, exit_status);
}

static void put_text(FILE *out, const char *key, const char *text) {
    if (!text)
        return;
    (void)fprintf(out, ",\"%s\":", key);
    print_json_string(out, text);
}

static void put_file_name(FILE *out, const char *key, const char *path) {
    const char *slash = path ? strrchr(path, '/') : NULL;
    put_text(out, key, slash ? slash + 1 : path);
}

static void put_number(FILE *out, const char *key, double number, bool given) {
    if (given)
        (void)fprintf(out, ",\"%s\":%s", key, format_number(number).text);
}

char *build_request_json(const BuildRequest *request) {
    const InputOptions *input = &request->input;
    const EhlBuildOptions *build = &request->build;
    char *json = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&json, &size);
    if (!out)
        return NULL;
    (void)fprintf(out, "{\"merge\":\"%s\"", merge_rule_name(build->merge));
    put_file_name(out, "input", input->path);
    put_text(out, "layer", input->layer);
    put_text(out, "where", input->where);
    put_file_name(out, "boundary", input->boundary);
    (void)fputs(input->walkable ? ",\"walkable\":true" : "", out);
    (void)fputs(input->planar ? ",\"planar\":true" : "", out);
    put_number(out, "srid", input->srid, input->has_srid);
    put_number(out, "clearance", input->clearance, input->clearance > 0);
    put_number(out, "min_gap", input->min_gap, input->min_gap > 0);
    put_number(out, "budget_bytes", (double)build->budget_bytes, build->budget_bytes > 0);
    put_number(out, "budget_share", build->budget_share, build->budget_share > 0);
    put_number(out, "cell_size", build->cell_size, build->cell_size > 0);
    put_file_name(out, "workload", request->workload);
    put_number(out, "alpha", build->alpha, request->workload != NULL);
    (void)fputc('}', out);
    bool failed = ferror(out);
    if (fclose(out) != 0 || failed) {
        free(json);
        return NULL;
    }
    return json;
}
