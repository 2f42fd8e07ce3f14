#include "tools/cli/output.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

static bool is_database(const char *path) {
    static const char magic[] = "SQLite format 3";
    /* Reading from a pipe or a terminal would block. */
    struct stat file;
    FILE *in = stat(path, &file) == 0 && S_ISREG(file.st_mode) ? fopen(path, "rb") : NULL;
    if (!in)
        return false;
    char start[sizeof magic];
    bool found = fread(start, sizeof start, 1, in) == 1 && memcmp(start, magic, sizeof magic) == 0;
    (void)fclose(in);
    return found;
}

static EhlStatus cannot_write(const char *path, EhlError *error) {
    return ehl_fail(error, EHL_IO, "cannot write %s: %s", path, strerror(errno));
}

EhlStatus output_open(const char *path, FILE **out, EhlError *error) {
    if (is_database(path))
        return ehl_fail(error, EHL_INVALID, "%s is a database, and is left as it is: name another file",
                        path);
    *out = fopen(path, "wb");
    return *out ? EHL_OK : cannot_write(path, error);
}

EhlStatus output_close(const char *path, FILE *out, EhlError *error) {
    bool failed = ferror(out);
    return fclose(out) != 0 || failed ? cannot_write(path, error) : EHL_OK;
}
