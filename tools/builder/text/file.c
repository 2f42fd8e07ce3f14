#include "tools/builder/text/file.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tools/builder/input_limits.h"

bool file_exists(const char *path) {
    struct stat about;
    return stat(path, &about) == 0 && !S_ISDIR(about.st_mode);
}

bool file_is_regular(const char *path) {
    struct stat about;
    return stat(path, &about) == 0 && S_ISREG(about.st_mode);
}

FileKind file_kind(const char *path) {
#define MAGIC(offset, text, kind)                                                                            \
    { offset, sizeof(text) - 1, text, kind }
    static const struct {
        size_t offset, size;
        const char *bytes;
        FileKind kind;
    } MAGICS[] = {
        MAGIC(0, "SQLite format 3\0", FILE_DATABASE),
        MAGIC(0, "PK\3\4", FILE_ZIP),
        MAGIC(0, "\x1F\x8B", FILE_GZIP),
        MAGIC(257, "ustar\0", FILE_TAR),
        MAGIC(257, "ustar  \0", FILE_TAR),
        MAGIC(0, "\3757zXZ", FILE_OTHER_ARCHIVE),
        MAGIC(4, "1AY&SY", FILE_OTHER_ARCHIVE), /* bzip2 */
        MAGIC(0, "7z\xBC\xAF", FILE_OTHER_ARCHIVE),
        MAGIC(0, "\x28\xB5\x2F\xFD", FILE_OTHER_ARCHIVE), /* Zstandard */
        MAGIC(0, "<?xml", FILE_XML),
        MAGIC(0, "\xEF\xBB\xBF<?xml", FILE_XML),
        MAGIC(0, "\xFF\xFE", FILE_TEXT),
        MAGIC(0, "\xFE\xFF", FILE_TEXT),
        MAGIC(0, "\0\0\xFE\xFF", FILE_TEXT),
    };
    struct stat about = {0};
    FILE *file = stat(path, &about) == 0 && S_ISREG(about.st_mode) ? fopen(path, "rb") : NULL;
    if (!file)
        return S_ISDIR(about.st_mode) ? FILE_FOLDER : FILE_TEXT;
    char start[512] = {0};
    size_t size = fread(start, 1, sizeof start, file);
    (void)fclose(file);
    for (size_t i = 0; i < sizeof MAGICS / sizeof *MAGICS; i++)
        if (MAGICS[i].offset + MAGICS[i].size <= size &&
            memcmp(start + MAGICS[i].offset, MAGICS[i].bytes, MAGICS[i].size) == 0)
            return MAGICS[i].kind;
    /* UTF-16 with no mark has single zero bytes. */
    for (size_t i = 1; i < size; i++)
        if (!start[i - 1] && !start[i])
            return FILE_BINARY;
    return FILE_TEXT;
}

/* A pipe has no size, so the one on record only says how much room to start with. */
static EhlStatus read_all(FILE *file, Bytes *bytes, EhlError *error) {
    struct stat about;
    size_t expected = fstat(fileno(file), &about) == 0 ? (size_t)about.st_size : 0;
    while (expected <= INPUT_MAX_FILE_BYTES) {
        if (!EHL_RESERVE(*bytes, expected + 4096))
            return ehl_no_memory(error);
        bytes->count += fread(bytes->items + bytes->count, 1, bytes->capacity - bytes->count - 1, file);
        if (ferror(file))
            return ehl_fail(error, EHL_IO, "%s", strerror(errno));
        if (feof(file))
            return EHL_OK;
        expected = bytes->count;
    }
    return ehl_fail(error, EHL_LIMIT, "the file is larger than the limit of 2 GiB");
}

EhlStatus file_load(const char *path, Bytes *bytes, EhlError *error) {
    *bytes = (Bytes){0};
    FILE *file = fopen(path, "rb");
    if (!file)
        return ehl_fail(error, EHL_IO, "%s", strerror(errno));
    EhlStatus status = read_all(file, bytes, error);
    (void)fclose(file);
    return status;
}

char *file_and_table(const char *source, const char **table) {
    char *path = strdup(source);
    *table = NULL;
    if (!path || access(path, F_OK) == 0)
        return path;
    for (char *colon = strchr(path, ':'); colon; colon = strchr(colon + 1, ':')) {
        *colon = 0;
        if (access(path, F_OK) == 0) {
            *table = source + (colon - path) + 1;
            break;
        }
        *colon = ':';
    }
    return path;
}

EhlSpan file_stem(const char *path) {
    EhlSpan name = ehl_span_of(path);
    while (name.end > name.start && name.end[-1] == '/')
        name.end--;
    const char *dot = NULL;
    for (const char *at = path; at < name.end; at++) {
        name.start = *at == '/' ? at + 1 : name.start;
        dot = *at == '.' ? at : dot;
    }
    return (EhlSpan){name.start, dot && dot > name.start ? dot : name.end};
}
