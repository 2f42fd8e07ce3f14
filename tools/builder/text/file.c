#include "tools/builder/text/file.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "tools/builder/input_limits.h"

bool file_exists(const char *path) {
    struct stat about;
    return stat(path, &about) == 0 && !S_ISDIR(about.st_mode);
}

FileKind file_kind(const char *path) {
    struct stat about;
    FILE *file = stat(path, &about) == 0 && S_ISREG(about.st_mode) ? fopen(path, "rb") : NULL;
    if (!file)
        return FILE_TEXT;
    char start[16] = {0};
    size_t size = fread(start, 1, sizeof start, file);
    (void)fclose(file);
    if (size == sizeof start && memcmp(start, "SQLite format 3", sizeof start) == 0)
        return FILE_DATABASE;
    if (memcmp(start, "\0\0\x27\x0A", 4) == 0)
        return FILE_SHAPEFILE;
    return memcmp(start, "PK\3\4", 4) == 0 || memcmp(start, "\x1F\x8B", 2) == 0 ? FILE_ARCHIVE : FILE_TEXT;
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
    if (!path || file_exists(path))
        return path;
    for (char *colon = strchr(path, ':'); colon; colon = strchr(colon + 1, ':')) {
        *colon = 0;
        if (file_exists(path)) {
            *table = source + (colon - path) + 1;
            break;
        }
        *colon = ':';
    }
    return path;
}

uint64_t bytes_number(const void *bytes, size_t size, bool little_endian) {
    uint64_t number = 0;
    for (size_t i = 0; i < size; i++)
        number = number << 8 | ((const uint8_t *)bytes)[little_endian ? size - 1 - i : i];
    return number;
}

double bytes_double(const void *bytes, bool little_endian) {
    uint64_t bits = bytes_number(bytes, sizeof bits, little_endian);
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}
