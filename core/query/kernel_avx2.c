/* As kernel_avx512.c, eight hubs at a time. Keys are below 2^31, so signed compares do. */
#include "core/query/kernel.h"

#ifdef __x86_64__
#include <immintrin.h>

#define AVX2 __attribute__((target("avx2,bmi2,popcnt")))
#define LANES 8U

AVX2 static inline __m256i lane_numbers(void) {
    return _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
}

AVX2 static inline __m256i spread(uint32_t value) {
    return _mm256_set1_epi32((int)value);
}

/* The lanes past the end of the column sort last, and meet nothing. */
AVX2 static inline __m256i load(const uint32_t *from, size_t count) {
    static const int32_t masks[2 * LANES] = {-1, -1, -1, -1, -1, -1, -1, -1};
    __m256i lanes = _mm256_loadu_si256((const __m256i *)(masks + LANES - count));
    return _mm256_or_si256(_mm256_maskload_epi32((const int *)from, lanes),
                           _mm256_andnot_si256(lanes, spread(INT32_MAX)));
}

/* For each key, the first lane of `sorted` that is not below it, or the last. */
AVX2 static inline __m256i search(__m256i keys, __m256i sorted) {
    __m256i at = _mm256_setzero_si256();
    for (uint32_t step = LANES / 2; step > 0; step /= 2) {
        __m256i probe = _mm256_permutevar8x32_epi32(sorted, _mm256_or_si256(at, spread(step - 1)));
        at = _mm256_or_si256(at, _mm256_and_si256(_mm256_cmpgt_epi32(keys, probe), spread(step)));
    }
    return at;
}

AVX2 static inline __m256i depth_sums(__m256i a, __m256i b) {
    return _mm256_add_epi32(_mm256_and_si256(a, spread(EHL_DEPTH_MASK)),
                            _mm256_and_si256(_mm256_srli_epi32(b, EHL_DEPTH_BITS), spread(EHL_DEPTH_MASK)));
}

/* Two blocks of keys that have candidates. Most have none, so the lanes are picked out afterwards. */
typedef struct {
    uint32_t at[LANES]; /* for each lane of the first block, its lane in the second */
    uint32_t i, j, found;
} Match;

#define MOST_MATCHES 32

AVX2 static inline size_t list_candidates(const Match *match, const Match *end, EhlCandidates out,
                                          size_t count) {
    for (; match < end; match++) {
        uint32_t found = match->found;
        do {
            uint32_t lane = (uint32_t)__builtin_ctz(found);
            out.in_a[count] = match->i + lane;
            out.in_b[count++] = match->j + match->at[lane];
        } while (found &= found - 1);
    }
    return count;
}

AVX2 static size_t join(const EhlTable *a, const EhlTable *b, const EhlCandidates *candidates) {
    const uint32_t *a_keys = ehl_table_keys(a), *b_keys = ehl_table_keys(b);
    Match matches[MOST_MATCHES], *match = matches;
    size_t count = 0, a_count = a->hub_count, b_count = b->hub_count;
    for (size_t i = 0, j = 0; i < a_count && j < b_count;) {
        size_t a_size = a_count - i < LANES ? a_count - i : LANES,
               b_size = b_count - j < LANES ? b_count - j : LANES;
        __m256i keys = load(a_keys + i, a_size), others = load(b_keys + j, b_size);
        __m256i at = search(_mm256_andnot_si256(spread(EHL_KEY_DEPTHS), keys), others);
        others = _mm256_permutevar8x32_epi32(others, at);
        /* With the hubs' difference on top, one compare tests both. */
        __m256i misfit =
            _mm256_or_si256(_mm256_min_epu32(depth_sums(keys, others), depth_sums(others, keys)),
                            _mm256_andnot_si256(spread(EHL_KEY_DEPTHS), _mm256_xor_si256(keys, others)));
        uint32_t found = (uint32_t)_mm256_movemask_ps(
            _mm256_castsi256_ps(_mm256_cmpgt_epi32(spread(EHL_DEPTH_NONE), misfit)));
        _mm256_storeu_si256((__m256i *)match->at, at);
        match->i = (uint32_t)i;
        match->j = (uint32_t)j;
        match->found = found;
        match += found != 0;
        if (__builtin_expect(match == matches + MOST_MATCHES, 0)) {
            count = list_candidates(matches, match, *candidates, count);
            match = matches;
        }
        uint32_t a_last = ehl_key_hub(a_keys[i + a_size - 1]), b_last = ehl_key_hub(b_keys[j + b_size - 1]);
        i += ehl_step_if_not_above(a_last, b_last, LANES);
        j += ehl_step_if_not_above(b_last, a_last, LANES);
    }
    return list_candidates(matches, match, *candidates, count);
}

AVX2 static inline __m256i is_on_edge(__m256i coordinates) {
    __m256i middle = spread((1U << EHL_SAMPLE_BITS) - 2 * EHL_SAMPLE_EDGE);
    return _mm256_cmpeq_epi32(
        _mm256_and_si256(_mm256_add_epi32(coordinates, spread(EHL_SAMPLE_EDGE)), middle),
        _mm256_setzero_si256());
}

AVX2 static bool hits_solid(const uint32_t *solid, uint32_t columns, EhlSamples samples) {
    /* Every other sample is mostly enough. */
    for (uint32_t first = 0; first < EHL_SAMPLE_COUNT / LANES; first++) {
        __m256i steps = _mm256_add_epi32(_mm256_slli_epi32(lane_numbers(), 1), spread(first));
        __m256i x = _mm256_add_epi32(_mm256_set1_epi32(samples.x),
                                     _mm256_mullo_epi32(steps, _mm256_set1_epi32(samples.dx)));
        __m256i y = _mm256_add_epi32(_mm256_set1_epi32(samples.y),
                                     _mm256_mullo_epi32(steps, _mm256_set1_epi32(samples.dy)));
        __m256i pixels =
            _mm256_add_epi32(_mm256_mullo_epi32(_mm256_srli_epi32(y, EHL_SAMPLE_BITS), spread(columns)),
                             _mm256_srli_epi32(x, EHL_SAMPLE_BITS));
        __m256i words = _mm256_i32gather_epi32((const int *)solid, _mm256_srli_epi32(pixels, 5), 4);
        __m256i bits = _mm256_srlv_epi32(words, _mm256_and_si256(pixels, spread(31)));
        __m256i hits = _mm256_andnot_si256(_mm256_or_si256(is_on_edge(x), is_on_edge(y)), bits);
        if (!_mm256_testz_si256(hits, spread(1)))
            return true;
    }
    return false;
}

const EhlKernelCode ehl_avx2_kernel = {join, hits_solid, ehl_avx2_best_via};
#endif
