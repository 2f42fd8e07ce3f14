/* The command line of `ehl build`, one word a line. What it accepts must be in range, and stored as JSON. */
#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/limits.h"
#include "tools/builder/settings_json.h"
#include "tools/commands/build_request.h"

enum { MAX_WORDS = 64 };

static bool is_json(const char *text) {
    sqlite3 *db = NULL;
    sqlite3_stmt *select = NULL;
    sqlite3_open(":memory:", &db);
    sqlite3_prepare_v2(db, "SELECT json_valid(?)", -1, &select, NULL);
    sqlite3_bind_text(select, 1, text, -1, SQLITE_STATIC);
    bool valid = sqlite3_step(select) == SQLITE_ROW && sqlite3_column_int(select, 0);
    sqlite3_finalize(select);
    sqlite3_close(db);
    return valid;
}

/* The help and the complaints would drown the fuzzer's own output. */
static bool parse_silently(int argc, char **argv, BuildRequest *request) {
    static FILE *nowhere;
    if (!nowhere)
        nowhere = fopen("/dev/null", "w");
    FILE *out = stdout, *err = stderr;
    stdout = stderr = nowhere;
    int exit_status = 0;
    bool accepted = build_request_parse(argc, argv, request, &exit_status);
    stdout = out;
    stderr = err;
    return accepted;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = strndup((const char *)data, size), *rest = text;
    char *argv[MAX_WORDS] = {"build"};
    int argc = 1;
    while (rest && argc < MAX_WORDS)
        argv[argc++] = strsep(&rest, "\n");
    BuildRequest request;
    if (parse_silently(argc, argv, &request)) {
        const EhlBuildOptions *build = &request.settings.build;
        char *json = settings_to_json(&request.settings);
        if (!is_json(json) || (build->budget_bytes && build->budget_share > 0) ||
            !(build->budget_share <= 1) || !(build->alpha >= 0 && build->alpha <= 1) ||
            build->threads > EHL_MAX_THREADS)
            abort();
        free(json);
    }
    settings_free(&request.settings);
    free(text);
    return 0;
}
