#include "tools/builder/raster/picture.h"

#include <ctype.h>

enum { MOST_SHADE = 65535 };

bool picture_is_netpbm(const Bytes *file) {
    return file->count > 2 && file->items[0] == 'P' && file->items[1] && strchr("2356", file->items[1]);
}

/* -1 when no number comes next. */
static long take_number(const char **at) {
    while (isspace((unsigned char)**at) || **at == '#')
        *at += **at == '#' ? strcspn(*at, "\r\n") : 1;
    if (!isdigit((unsigned char)**at))
        return -1;
    char *end = NULL;
    long number = strtol(*at, &end, 10);
    *at = end;
    return number;
}

static long take_bytes(const char **at, const char *end, int size) {
    if (end - *at < size)
        return -1;
    long number = 0;
    while (size--)
        number = number << 8 | (unsigned char)*(*at)++;
    return number;
}

EhlStatus picture_read_netpbm(Bytes *file, PixelRule rule, Mask *mask, EhlError *error) {
    file->items[file->count] = 0;
    const char *at = file->items + 2, *end = file->items + file->count;
    bool is_binary = file->items[1] >= '5';
    int channels = file->items[1] == '3' || file->items[1] == '6' ? 3 : 1;
    long width = take_number(&at), height = take_number(&at), white = take_number(&at);
    *mask = (Mask){0};
    if (width < 1 || height < 1 || white < 1 || white > MOST_SHADE || !isspace((unsigned char)*at++))
        return ehl_fail(error, EHL_INVALID, "the image's header is damaged");
    EhlStatus status = mask_create(mask, (size_t)width, (size_t)height, error);
    for (size_t y = 0; !status && y < mask->height; y++) {
        for (size_t x = 0; x < mask->width; x++) {
            long sum = 0;
            for (int channel = 0; channel < channels; channel++) {
                long value = is_binary ? take_bytes(&at, end, white > 255 ? 2 : 1) : take_number(&at);
                if (value < 0 || value > white)
                    return ehl_fail(error, EHL_INVALID, "the image is damaged or cut short in row %zu",
                                    y + 1);
                sum += value;
            }
            mask_row(mask, y)[x] = rule.is_set(rule.context, (double)sum / (double)(channels * white), -1);
        }
    }
    if (!status && !is_binary && take_number(&at) >= 0)
        return ehl_fail(error, EHL_INVALID, "the image has more pixels than its header says");
    return status;
}
