#include "tools/plot/colouring.h"

#include "core/base/array.h"
#include "core/base/random.h"

/* Who touches whom. The neighbours of region r are the low halves of pairs first[r] to first[r + 1]. */
typedef struct {
    EHL_LIST(uint64_t) pairs;
    size_t *first;
} Neighbours;

/* `last` is the pair seen before in this direction: most borders repeat it. */
static bool note_border(Neighbours *neighbours, uint32_t a, uint32_t b, uint64_t *last) {
    uint64_t pair = (uint64_t)a << 32 | b;
    if (a == b || a == NO_REGION || b == NO_REGION || pair == *last)
        return true;
    *last = pair;
    return EHL_PUSH(neighbours->pairs, pair) && EHL_PUSH(neighbours->pairs, (uint64_t)b << 32 | a);
}

static int compare_pairs(const void *left, const void *right) {
    uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

static bool find_borders(const Raster *raster, Neighbours *neighbours) {
    uint64_t *last = ehl_array(raster->width + 1, sizeof *last); /* one a column, and one for the row */
    bool ok = last != NULL;
    for (size_t y = 0; y < raster->height && ok; y++) {
        const uint32_t *row = raster->regions + y * raster->width;
        for (size_t x = 0; x < raster->width && ok; x++)
            ok = (x == 0 || note_border(neighbours, row[x], row[x - 1], &last[x])) &&
                 (y == 0 || note_border(neighbours, row[x], (row - raster->width)[x], &last[raster->width]));
    }
    free(last);
    return ok;
}

static bool find_neighbours(const Raster *raster, size_t region_count, Neighbours *neighbours) {
    neighbours->first = ehl_array(region_count + 1, sizeof *neighbours->first);
    if (!neighbours->first || !EHL_RESERVE(neighbours->pairs, 1) || !find_borders(raster, neighbours))
        return false;
    uint64_t *pairs = neighbours->pairs.items;
    qsort(pairs, neighbours->pairs.count, sizeof *pairs, compare_pairs);
    for (size_t from = 0, kept = 0; from < neighbours->pairs.count; from++) {
        if (kept && pairs[from] == pairs[kept - 1])
            continue;
        pairs[kept++] = pairs[from];
        neighbours->first[(pairs[from] >> 32) + 1]++;
    }
    for (size_t region = 0; region < region_count; region++)
        neighbours->first[region + 1] += neighbours->first[region];
    return true;
}

/* Lists the regions so that each has fewer than REGION_COLOURS neighbours after it, as far as that can be
 * done. `left` is scratch: how many of a region's neighbours are still to be peeled off. */
static void peel(const Neighbours *neighbours, size_t region_count, uint32_t *order, size_t *left) {
    size_t listed = 0;
    for (uint32_t region = 0; region < region_count; region++) {
        left[region] = neighbours->first[region + 1] - neighbours->first[region];
        if (left[region] < REGION_COLOURS)
            order[listed++] = region;
    }
    for (size_t next = 0; next < listed; next++) {
        for (size_t i = neighbours->first[order[next]]; i < neighbours->first[order[next] + 1]; i++) {
            uint32_t other = (uint32_t)neighbours->pairs.items[i];
            if (left[other]-- == REGION_COLOURS)
                order[listed++] = other;
        }
    }
    for (uint32_t region = 0; region < region_count; region++)
        if (left[region] >= REGION_COLOURS)
            order[listed++] = region;
}

/* The colour that the fewest neighbours have. Ties fall at random, so that all colours get used. */
static uint8_t rarest_colour(const Neighbours *neighbours, uint32_t region, const uint8_t *colours) {
    size_t uses[REGION_COLOURS + 1] = {0};
    for (size_t i = neighbours->first[region]; i < neighbours->first[region + 1]; i++)
        uses[colours[(uint32_t)neighbours->pairs.items[i]]]++;
    uint64_t seed = region;
    unsigned offset = ehl_random(&seed) % REGION_COLOURS, best = 1 + offset;
    for (unsigned step = 1; step < REGION_COLOURS; step++) {
        unsigned colour = 1 + (offset + step) % REGION_COLOURS;
        best = uses[colour] < uses[best] ? colour : best;
    }
    return (uint8_t)best;
}

bool colour_regions(const Raster *raster, size_t region_count, uint8_t *colours) {
    Neighbours neighbours = {0};
    uint32_t *order = ehl_array(region_count, sizeof *order);
    size_t *left = ehl_array(region_count, sizeof *left);
    bool ok = order && left && find_neighbours(raster, region_count, &neighbours);
    if (ok) {
        peel(&neighbours, region_count, order, left);
        for (size_t region = 0; region < region_count; region++)
            colours[region] = 0;
        for (size_t i = region_count; i-- > 0;)
            colours[order[i]] = rarest_colour(&neighbours, order[i], colours);
    }
    free(order);
    free(left);
    free(neighbours.pairs.items);
    free(neighbours.first);
    return ok;
}
