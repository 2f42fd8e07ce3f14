#include "tools/builder/option.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *read_text(const char *text, void *target) {
    *(const char **)target = text;
    return *text ? NULL : "some text";
}

const char *read_number(const char *text, void *target) {
    char *end = NULL;
    double *number = target;
    *number = strtod(text, &end);
    return end != text && !*end && isfinite(*number) ? NULL : "a number";
}

const char *read_positive(const char *text, void *target) {
    return !read_number(text, target) && *(double *)target > 0 ? NULL : "a number above 0";
}

const char *read_non_negative(const char *text, void *target) {
    return !read_number(text, target) && *(double *)target >= 0 ? NULL : "a number, 0 or more";
}

const char *read_share(const char *text, void *target) {
    char *end = NULL;
    double share = strtod(text, &end);
    bool percent = strcmp(end, "%") == 0;
    *(double *)target = share /= percent ? 100 : 1;
    return end != text && (percent || !*end) && share >= 0 && share <= 1 ? NULL : "0 to 1, or 0% to 100%";
}

const char *read_whole(const char *text, void *target) {
    char *end = NULL;
    errno = 0;
    *(uint64_t *)target = strtoull(text, &end, 10);
    return isdigit((unsigned char)*text) && !*end && !errno ? NULL : "a whole number";
}

const char *read_count(const char *text, void *target) {
    return !read_whole(text, target) && *(uint64_t *)target > 0 ? NULL : "a whole number above 0";
}

const char *read_another(const char *text, void *target) {
    Texts *texts = target;
    if (!*text)
        return "some text";
    return EHL_PUSH(*texts, text) ? NULL : "no more values than memory holds";
}
