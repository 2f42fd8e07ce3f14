#include "ext/values/avoiding.h"

#include "core/base/limits.h"
#include "core/base/random.h"
#include "ext/values/geometry.h"

/* The points, the parts and the name follow, in that order. */
typedef struct {
    char mark[8];
    uint64_t fingerprint; /* of all the bytes after it */
    int32_t srid;
    uint32_t point_count, part_count;
    uint32_t name_size; /* with its NUL; 0 for the default index */
} Header;

static const char mark[8] = {'e', 'h', 'l', 'a', 'v', 'o', 'i', 'd'};

/* Two values that differ in a few round numbers must not collide, so every word is mixed in full. */
static uint64_t fingerprint_of(const char *blob, size_t size) {
    uint64_t hash = size;
    for (size_t at = offsetof(Header, srid); at < size; at += sizeof hash) {
        uint64_t word = 0;
        memcpy(&word, blob + at, size - at < sizeof word ? size - at : sizeof word);
        word ^= hash;
        hash = ehl_random(&word);
    }
    return hash;
}

static uint64_t size_of(const Header *header) {
    return sizeof *header + (uint64_t)header->point_count * sizeof(EhlPoint) +
           (uint64_t)header->part_count * sizeof(EhlShape) + header->name_size;
}

static bool read_header(const void *blob, size_t size, Header *header) {
    if (size < sizeof *header)
        return false;
    memcpy(header, blob, sizeof *header);
    return memcmp(header->mark, mark, sizeof mark) == 0 && size_of(header) == size;
}

bool ehl_avoiding_fingerprint(const void *blob, size_t size, uint64_t *fingerprint) {
    Header header = {0};
    bool is_ours = read_header(blob, size, &header);
    *fingerprint = header.fingerprint;
    return is_ours;
}

/* Any SQL can make a blob, so nothing in one is trusted. */
static bool are_well_formed(const EhlShapes *shapes) {
    uint64_t next = 0;
    for (size_t i = 0; i < shapes->parts.count; i++) {
        EhlShape part = shapes->parts.items[i];
        bool follows_ring = i > 0 && ehl_shape_is_ring(shapes->parts.items[i - 1]);
        if (part.first != next || part.count == 0 ||
            !(part.kind == EHL_SHELL || part.kind == EHL_LINE || (part.kind == EHL_HOLE && follows_ring)))
            return false;
        next += part.count;
    }
    return next == shapes->points.count && next <= EHL_MAX_VERTICES;
}

static EhlStatus refuse_damaged(EhlError *error) {
    return ehl_fail(error, EHL_INVALID, "the value of ehl_avoiding has been changed; make it again");
}

EhlStatus ehl_avoiding_decode(const void *blob, size_t size, EhlAvoiding *avoiding, EhlError *error) {
    Header header;
    if (!read_header(blob, size, &header) || header.fingerprint != fingerprint_of(blob, size))
        return refuse_damaged(error);
    const char *points = (const char *)blob + sizeof header,
               *parts = points + header.point_count * sizeof(EhlPoint);
    const char *name = parts + header.part_count * sizeof(EhlShape);
    EhlShapes *shapes = &avoiding->shapes;
    avoiding->srid = header.srid;
    avoiding->name = header.name_size ? ehl_array_copy(name, header.name_size, 1) : NULL;
    shapes->points.items = ehl_array_copy(points, header.point_count, sizeof(EhlPoint));
    shapes->parts.items = ehl_array_copy(parts, header.part_count, sizeof(EhlShape));
    if ((header.name_size && !avoiding->name) || !shapes->points.items || !shapes->parts.items)
        return ehl_no_memory(error);
    shapes->points.count = shapes->points.capacity = header.point_count;
    shapes->parts.count = shapes->parts.capacity = header.part_count;
    bool is_sound = (!header.name_size || name[header.name_size - 1] == '\0') && are_well_formed(shapes) &&
                    ehl_geometry_normalize(shapes, NULL) == EHL_OK &&
                    ehl_geometry_make_obstacles(shapes, NULL) == EHL_OK;
    return is_sound ? EHL_OK : refuse_damaged(error);
}

EhlStatus ehl_avoiding_add(EhlAvoiding *avoiding, EhlShapes *shapes, int32_t srid, EhlError *error) {
    EhlStatus status = ehl_geometry_make_obstacles(shapes, error);
    return status == EHL_OK ? ehl_geometry_append(&avoiding->shapes, &avoiding->srid, shapes, srid, error)
                            : status;
}

static char *put(char *out, const void *bytes, size_t size) {
    if (size)
        memcpy(out, bytes, size);
    return out + size;
}

void *ehl_avoiding_encode(const EhlAvoiding *avoiding, size_t *size) {
    const EhlShapes *shapes = &avoiding->shapes;
    Header header = {.srid = avoiding->srid,
                     .point_count = (uint32_t)shapes->points.count,
                     .part_count = (uint32_t)shapes->parts.count,
                     .name_size = avoiding->name ? (uint32_t)strlen(avoiding->name) + 1 : 0};
    memcpy(header.mark, mark, sizeof mark);
    *size = (size_t)size_of(&header);
    char *blob = malloc(*size);
    if (!blob)
        return NULL;
    char *out = put(blob, &header, sizeof header);
    out = put(out, shapes->points.items, shapes->points.count * sizeof(EhlPoint));
    out = put(out, shapes->parts.items, shapes->parts.count * sizeof(EhlShape));
    put(out, avoiding->name, header.name_size);
    header.fingerprint = fingerprint_of(blob, *size);
    put(blob, &header, sizeof header);
    return blob;
}

void ehl_avoiding_clear(EhlAvoiding *avoiding) {
    free(avoiding->name);
    ehl_shapes_free(&avoiding->shapes);
    *avoiding = (EhlAvoiding){0};
}
