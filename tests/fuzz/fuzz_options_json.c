/* The options of ehl_build(). What is accepted must be stored as JSON again. */
#include "core/codec/json.h"
#include "tools/builder/settings_json.h"
#include "tools/builder/sources.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *json = strndup((const char *)data, size), *texts = NULL;
    Sources sources = query_sources(NULL);
    BuildSettings settings = settings_defaults();
    settings.input.sources = &sources;
    EhlError error;
    if (!settings_from_json(json, &settings, &texts, &error)) {
        char *stored = settings_to_json(&settings);
        if (ehl_json_check(stored, &(const char *){0}, &error))
            abort();
        free(stored);
    }
    settings_free(&settings);
    free(texts);
    free(json);
    return 0;
}
