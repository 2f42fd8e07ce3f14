/* The entry of ehl_builder.so: builds from SELECTs, for the extension. */
#include <ctype.h>
#include <stdio.h>

#include "core/base/platform.h"
#include "tools/builder/builder.h"
#include "tools/builder/settings_json.h"
#include "tools/builder/sources.h"

/* Messages name options as the tool does. Turns each --min-gap into its JSON key in quotes, which is as long.
 */
static void spell_as_keys(char *message) {
    Option table[SETTINGS_MAX_OPTIONS];
    size_t count = settings_options(&(BuildSettings){0}, table);
    for (char *at = strstr(message, "--"); at; at = strstr(at + 1, "--")) {
        for (size_t i = 0; i < count; i++) {
            size_t length = strlen(table[i].name);
            if (strncmp(at, "--", 2) != 0 || strncmp(at + 2, table[i].name, length) != 0 ||
                isalpha((unsigned char)at[2 + length]))
                continue;
            memmove(at + 1, at + 2, length);
            at[0] = at[length + 1] = '"';
            for (size_t k = 1; k <= length; k++)
                at[k] = (char)(at[k] == '-' ? '_' : at[k]);
        }
    }
}

static void on_note(void *context, bool warning, const char *line) {
    const EhlBuilderHost *host = context;
    EhlError copy;
    ehl_describe(&copy, "%s", line);
    spell_as_keys(copy.message);
    if (host->note)
        host->note(host->context, warning, copy.message);
}

static bool on_progress(void *context, const char *stage, double done) {
    const EhlBuilderHost *host = context;
    return !host->progress || host->progress(host->context, stage, done);
}

static EhlStatus run(EhlBuilderHost host, const char *select, const char *options, EhlError *error) {
    Rows rows = {host.context, host.select};
    Sources sources = query_sources(&rows);
    BuildSettings settings = settings_defaults();
    settings.input =
        (InputOptions){.sources = &sources, .note = on_note, .progress = on_progress, .context = &host};
    char *texts = NULL;
    EhlStatus status = EHL_PUSH(settings.input.inputs, select) ? EHL_OK : ehl_no_memory(error);
    if (!status && options)
        status = settings_from_json(options, &settings, &texts, error);
    if (!status)
        status = builder_run(&settings, host.store, host.context, error);
    settings_free(&settings);
    free(texts);
    return status;
}

typedef struct {
    const EhlBuilderHost *host;
    const char *select, *options;
    EhlError *error;
    EhlStatus status;
} Call;

static void make_call(void *argument) {
    Call *call = argument;
    call->status = run(*call->host, call->select, call->options, call->error);
}

static EhlStatus build(const EhlBuilderHost *host, const char *select, const char *options, EhlError *error) {
    Call call = {host, select, options, error, EHL_OK};
    /* The host's locale may have a decimal comma. */
    if (!ehl_run_in_c_locale(make_call, &call))
        return ehl_fail(error, EHL_INVALID, "cannot work in the C locale; set LC_NUMERIC to \"C\"");
    if (call.status && error)
        spell_as_keys(error->message);
    return call.status;
}

const EhlBuilder *ehl_builder(void) {
    static const EhlBuilder builder = {EHL_BUILDER_VERSION, build};
    return &builder;
}
