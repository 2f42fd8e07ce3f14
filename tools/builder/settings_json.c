#include "tools/builder/settings_json.h"

#include <stdio.h>

#include "tools/builder/sources.h"
#include "tools/builder/text/json.h"
#include "tools/cli/print.h"

typedef struct {
    Option table[SETTINGS_MAX_OPTIONS];
    size_t count;
    Bytes text;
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
    Span raw = json_raw(value);
    const char *expected = NULL;
    if (!option->read) {
        /* SQL has no true, so json_object() writes 1. */
        bool on = *(bool *)option->target = span_is(raw, "true") || span_is(raw, "1");
        expected = on || span_is(raw, "false") || span_is(raw, "0") ? NULL : "true or false";
    } else if (*value != '"' && !json_is_number(value)) {
        expected = "a string or a number";
    } else if (json_unescape(value, &parser->text)) {
        const char *kept = memcpy(parser->room, parser->text.items, parser->text.count + 1);
        parser->room += parser->text.count + 1;
        expected =
            strlen(kept) < parser->text.count ? "text with no NUL" : option->read(kept, option->target);
    } else {
        return ehl_no_memory(error);
    }
    if (!expected)
        return EHL_OK;
    return ehl_fail(error, EHL_INVALID, "--%s takes %s, not '%.*s'", option->name, expected, SPAN_QUOTE(raw));
}

static EhlStatus take_member(Parser *parser, const char *key, EhlError *error) {
    if (!json_unescape(key, &parser->text))
        return ehl_no_memory(error);
    const Option *option = parser->table;
    while (option < parser->table + parser->count && !is_key_of(parser->text.items, option->name))
        option++;
    if (option == parser->table + parser->count)
        return refuse_key(parser, parser->text.items, error);
    const char *value = json_next(key);
    if (*value != '[' || option->read != read_another)
        return *value == 'n' ? EHL_OK : take_value(parser, option, value, error);
    EhlStatus status = EHL_OK;
    for (const char *item = json_first(value); !status && item; item = json_next(item))
        status = take_value(parser, option, item, error);
    return status;
}

EhlStatus settings_from_json(const char *json, BuildSettings *settings, char **texts, EhlError *error) {
    /* No value grows when its escapes are resolved, and something follows each for its terminator. */
    Parser parser = {.room = *texts = malloc(strlen(json) + 1)};
    if (!*texts)
        return ehl_no_memory(error);
    parser.count = settings_options(settings, parser.table);
    const char *object = json_skip_space(json), *fault = NULL;
    EhlStatus status = *object == '{' ? json_check(json, &fault, error) : EHL_OK;
    if (!status && (*object != '{' || json_next(object)))
        status = ehl_fail(error, EHL_INVALID,
                          "the options must be one JSON object, such as {\"budget\": \"64MB\"}");
    for (const char *key = status ? NULL : json_first(object); !status && key;
         key = json_next(json_next(key)))
        status = take_member(&parser, key, error);
    free(parser.text.items);
    return status;
}

static void put_text(FILE *out, const char *key, const char *text) {
    if (!text)
        return;
    (void)fprintf(out, ",\"%s\":", key);
    print_json_string(out, text);
}

/* One source is a string, and several are an array. A file goes without its folder. */
static void put_sources(FILE *out, const char *key, const char *const *sources, size_t count,
                        bool are_files) {
    if (!count || !sources[0])
        return;
    (void)fprintf(out, ",\"%s\":%s", key, count > 1 ? "[" : "");
    for (size_t i = 0; i < count; i++) {
        const char *start = sources[i];
        for (const char *at = start; are_files && *at; at++)
            start = at[0] == '/' && at[1] ? at + 1 : start;
        (void)fputs(i ? "," : "", out);
        print_json_string(out, start);
    }
    (void)fputs(count > 1 ? "]" : "", out);
}

static void put_number(FILE *out, const char *key, double number, bool given) {
    if (given)
        (void)fprintf(out, ",\"%s\":%s", key, format_number(number).text);
}

char *settings_to_json(const BuildSettings *settings) {
    const InputOptions *input = &settings->input;
    const EhlBuildOptions *build = &settings->build;
    bool are_files = input->sources->are_files;
    char *json = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&json, &size);
    if (!out)
        return NULL;
    (void)fprintf(out, "{\"merge\":\"%s\"", ehl_merge_rule_name(build->merge));
    put_sources(out, "input", input->inputs.items, input->inputs.count, are_files);
    put_text(out, "layer", input->layer);
    put_text(out, "where", input->where);
    put_sources(out, "boundary", &input->boundary, 1, are_files);
    put_sources(out, "walls", input->walls.items, input->walls.count, are_files);
    put_sources(out, "passages", input->passages.items, input->passages.count, are_files);
    (void)fputs(input->rooms ? ",\"rooms\":true" : "", out);
    (void)fputs(input->walkable ? ",\"walkable\":true" : "", out);
    (void)fputs(input->planar ? ",\"planar\":true" : "", out);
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
    (void)fputc('}', out);
    bool failed = ferror(out);
    if (fclose(out) != 0 || failed) {
        free(json);
        return NULL;
    }
    return json;
}
