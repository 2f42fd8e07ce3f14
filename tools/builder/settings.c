#include "tools/builder/settings.h"

#include <string.h>
#include <strings.h>

#include "core/base/limits.h"

BuildSettings settings_defaults(void) {
    return (BuildSettings){.build = ehl_build_defaults()};
}

void settings_free(BuildSettings *settings) {
    free(settings->input.inputs.items);
    free(settings->input.walls.items);
    free(settings->input.passages.items);
    *settings = settings_defaults();
}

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

static const char *read_merge_rule(const char *text, void *target) {
    BuildSettings *settings = target;
    EhlMergeRule *rule = &settings->build.merge;
    settings->has_merge = true;
    *rule =
        strcasecmp(text, ehl_merge_rule_name(EHL_MERGE_JACCARD)) == 0 ? EHL_MERGE_JACCARD : EHL_MERGE_COST;
    return strcasecmp(text, ehl_merge_rule_name(*rule)) == 0 ? NULL : "cost or jaccard";
}

static const char *read_alpha(const char *text, void *target) {
    BuildSettings *settings = target;
    settings->has_alpha = true;
    return read_share(text, &settings->build.alpha);
}

static const char *read_tier(const char *text, void *target) {
    EhlTier *tier = target;
    for (*tier = EHL_TIER_SEARCH; *tier > EHL_TIER_AUTO && strcasecmp(text, ehl_tier_name(*tier)) != 0;)
        --*tier;
    return strcasecmp(text, ehl_tier_name(*tier)) == 0 ? NULL : "regions or search";
}

const char *settings_regions_option(const BuildSettings *settings) {
    if (settings->build.cell_size > 0)
        return "--cell-size";
    if (settings->has_merge || settings->has_alpha)
        return settings->has_merge ? "--merge" : "--alpha";
    if (settings->workload)
        return "--workload";
    return settings->build.budget_share > 0 ? "a --budget in percent" : NULL;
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

size_t settings_options(BuildSettings *settings, Option table[SETTINGS_MAX_OPTIONS]) {
    InputOptions *input = &settings->input;
    EhlBuildOptions *build = &settings->build;
    const Option options[] = {
        {"tier", "regions|search",
         "how queries are answered: regions is faster, search is small\nand quick to build. Left out: chosen "
         "from the data and budget",
         read_tier, &build->tier},
        {"budget", "SIZE",
         "memory for the index: bytes (1359135, 64MB, 1.5GiB), or a\n"
         "share of the unmerged index (20%). Left out: a size where\nmore memory buys little speed",
         read_budget, build},
        {"cell-size", "N", "side of a cell. Left out: chosen from the data and budget", read_positive,
         &build->cell_size},
        {"merge", "cost|jaccard", "how regions are merged (cost); jaccard is the published rule",
         read_merge_rule, settings},
        {"workload", "SOURCE",
         "expected queries, as x1, y1, x2, y2 [, weight]: a CSV or\n.scen file, a table of DB, or FILE:TABLE",
         read_text, &settings->workload},
        {"alpha", "A", "the workload's say in which neighbour a region joins, from\n0 to 1 (0.2)", read_alpha,
         settings},
        {"layer", "TABLE", "the layer of INPUT to use", read_text, &input->layer},
        {"where", "SQL", "use only the features that meet this condition", read_text, &input->where},
        {"walkable", NULL, "INPUT's polygons are the free space (a lake, a floor)", NULL, &input->walkable},
        {"rooms", NULL,
         "as --walkable, but each polygon keeps its outline as a wall,\nand INPUT's lines and points are "
         "passages",
         NULL, &input->rooms},
        {"boundary", "FILE[:LAYER]", "the free area that INPUT's obstacles are cut out of", read_text,
         &input->boundary},
        {"walls", "FILE[:LAYER]", "lines and outlines that are walls with no thickness", read_another,
         &input->walls},
        {"passages", "FILE[:LAYER]", "free whatever else says: doors, arcades, bridges, rivers", read_another,
         &input->passages},
        {"passage-width", "W", "the width of passages that are lines or points", read_positive,
         &input->passage_width},
        {"clearance", "R", "keep at least R from every wall; lines and points become\nobstacles too",
         read_non_negative, &input->clearance},
        {"min-gap", "W", "close gaps narrower than W", read_non_negative, &input->min_gap},
        {"join", "W", "join free areas that are less than W apart", read_non_negative, &input->join},
        {"srid", "N", "the EPSG code of the coordinates", read_srid, input},
        {"planar", NULL, "take the coordinates as plain x and y", NULL, &input->planar},
        {"threads", "N", "threads to build with (one for each core)", read_threads, &build->threads},
        {"quiet", NULL, "give only warnings and errors", NULL, &input->quiet},
    };
    _Static_assert(sizeof options <= SETTINGS_MAX_OPTIONS * sizeof *table, "raise SETTINGS_MAX_OPTIONS");
    memcpy(table, options, sizeof options);
    return sizeof options / sizeof *options;
}
