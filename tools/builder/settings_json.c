#include "tools/builder/settings_json.h"

#include <stdio.h>

#include "core/codec/json.h"
#include "tools/builder/sources.h"

typedef struct {
    Option table[SETTINGS_MAX_OPTIONS];
    size_t count;
    EhlText text;
    char *room; /* where the next text that the settings may keep goes */
} Parser;

static bool is_key_of(const char *key, const char *name) {
    for (; *key && (*key == *name || (*key == '_' && *name == '-')); key++)
        name++;
    return !*key && !*name;
}

static EhlStatus refuse_key(const Parser *parser, const char *key, EhlError *error) {
    char names[SETTINGS_MAX_OPTIONS * 20] = "";
    for (size_t i = 0, used = 0; i < parser->count && used < sizeof names; i++)
        used +=
            (size_t)snprintf(names + used, sizeof names - used, "%s%s", i ? ", " : "", parser->table[i].name);
    for (char *dash = strchr(names, '-'); dash; dash = strchr(dash, '-'))
        *dash = '_';
    return ehl_fail(error, EHL_INVALID, "there is no option \"%.100s\"; the options are %s", key, names);
}

static EhlStatus take_value(Parser *parser, const Option *option, const char *value, EhlError *error) {
    EhlSpan raw = ehl_json_raw(value);
    const char *expected = NULL;
    if (!option->read) {
        /* SQL has no true, so json_object() writes 1. */
        bool on = *(bool *)option->target = ehl_span_is(raw, "true") || ehl_span_is(raw, "1");
        expected = on || ehl_span_is(raw, "false") || ehl_span_is(raw, "0") ? NULL : "true or false";
    } else if (*value != '"' && !ehl_json_is_number(value)) {
        expected = "a string or a number";
    } else if (ehl_json_unescape(value, &parser->text)) {
        const char *kept = memcpy(parser->room, parser->text.items, parser->text.count + 1);
        parser->room += parser->text.count + 1;
        expected =
            strlen(kept) < parser->text.count ? "text with no NUL" : option->read(kept, option->target);
    } else {
        return ehl_no_memory(error);
    }
    if (!expected)
        return EHL_OK;
    return ehl_fail(error, EHL_INVALID, "--%s takes %s, not '%.*s'", option->name, expected,
                    EHL_SPAN_QUOTE(raw));
}

static EhlStatus take_member(Parser *parser, const char *key, EhlError *error) {
    if (!ehl_json_unescape(key, &parser->text))
        return ehl_no_memory(error);
    const Option *option = parser->table;
    while (option < parser->table + parser->count && !is_key_of(parser->text.items, option->name))
        option++;
    if (option == parser->table + parser->count)
        return refuse_key(parser, parser->text.items, error);
    const char *value = ehl_json_next(key);
    if (*value != '[' || option->read != read_another)
        return *value == 'n' ? EHL_OK : take_value(parser, option, value, error);
    EhlStatus status = EHL_OK;
    for (const char *item = ehl_json_first(value); !status && item; item = ehl_json_next(item))
        status = take_value(parser, option, item, error);
    return status;
}

EhlStatus settings_from_json(const char *json, BuildSettings *settings, char **texts, EhlError *error) {
    /* No value grows when its escapes are resolved, and something follows each for its terminator. */
    Parser parser = {.room = *texts = malloc(strlen(json) + 1)};
    if (!*texts)
        return ehl_no_memory(error);
    parser.count = settings_options(settings, parser.table);
    const char *object = ehl_json_skip_space(json), *fault = NULL;
    EhlStatus status = *object == '{' ? ehl_json_check(json, &fault, error) : EHL_OK;
    if (!status && (*object != '{' || ehl_json_next(object)))
        status = ehl_fail(error, EHL_INVALID,
                          "the options must be one JSON object, such as {\"budget\": \"64MB\"}");
    for (const char *key = status ? NULL : ehl_json_first(object); !status && key;
         key = ehl_json_next(ehl_json_next(key)))
        status = take_member(&parser, key, error);
    free(parser.text.items);
    return status;
}

static void put_text(EhlText *out, const char *key, const char *text) {
    if (!text)
        return;
    ehl_text_print(out, ",\"%s\":", key);
    ehl_json_add_string(out, text);
}

/* One source is a string, and several are an array. A file goes without its folder. */
static void put_sources(EhlText *out, const char *key, const char *const *sources, size_t count,
                        bool are_files) {
    if (!count || !sources[0])
        return;
    ehl_text_print(out, ",\"%s\":%s", key, count > 1 ? "[" : "");
    for (size_t i = 0; i < count; i++) {
        const char *start = sources[i];
        for (const char *at = start; are_files && *at; at++)
            start = at[0] == '/' && at[1] ? at + 1 : start;
        ehl_text_print(out, "%s", i ? "," : "");
        ehl_json_add_string(out, start);
    }
    ehl_text_print(out, "%s", count > 1 ? "]" : "");
}

static void put_number(EhlText *out, const char *key, double number, bool given) {
    if (!given)
        return;
    ehl_text_print(out, ",\"%s\":", key);
    ehl_json_add_number(out, number);
}

char *settings_to_json(const BuildSettings *settings) {
    const InputOptions *input = &settings->input;
    const EhlBuildOptions *build = &settings->build;
    bool are_files = input->sources->are_files;
    EhlText json = {0}, *out = &json;
    ehl_text_print(out, "{\"merge\":\"%s\"", ehl_merge_rule_name(build->merge));
    put_sources(out, "input", input->inputs.items, input->inputs.count, are_files);
    put_text(out, "layer", input->layer);
    put_text(out, "where", input->where);
    put_sources(out, "boundary", &input->boundary, 1, are_files);
    put_sources(out, "walls", input->walls.items, input->walls.count, are_files);
    put_sources(out, "passages", input->passages.items, input->passages.count, are_files);
    ehl_text_print(out, "%s", input->rooms ? ",\"rooms\":true" : "");
    ehl_text_print(out, "%s", input->walkable ? ",\"walkable\":true" : "");
    ehl_text_print(out, "%s", input->planar ? ",\"planar\":true" : "");
    put_number(out, "srid", input->srid, input->has_srid);
    put_number(out, "clearance", input->clearance, input->clearance > 0);
    put_number(out, "min_gap", input->min_gap, input->min_gap > 0);
    put_number(out, "passage_width", input->passage_width, input->passage_width > 0);
    put_number(out, "join", input->join, input->join > 0);
    put_number(out, "budget_bytes", (double)build->budget_bytes, build->budget_bytes > 0);
    put_number(out, "budget_share", build->budget_share, build->budget_share > 0);
    put_number(out, "cell_size", build->cell_size, build->cell_size > 0);
    put_sources(out, "workload", &settings->workload, 1, are_files);
    put_number(out, "alpha", build->alpha, settings->workload != NULL);
    put_text(out, "tier", build->tier == EHL_TIER_AUTO ? NULL : ehl_tier_name(build->tier));
    ehl_text_print(out, "}");
    if (!json.is_cut_short)
        return json.items;
    free(json.items);
    return NULL;
}
