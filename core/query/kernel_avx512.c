/* The merge goes sixteen hubs at a time. Each hub of one block finds its place in the other by a binary
 * search within the register, which also lines up the two keys. */
#include "core/query/kernel.h"

#ifdef __x86_64__
#include <immintrin.h>

#define AVX512 __attribute__((target("avx512f,bmi2,popcnt")))
#define LANES 16U

AVX512 static inline __m512i lane_numbers(void) {
    return _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
}

AVX512 static inline __m512i spread(uint32_t value) {
    return _mm512_set1_epi32((int)value);
}

/* For each key, the first lane of `sorted` that is not below it, or the last. */
AVX512 static inline __m512i search(__m512i keys, __m512i sorted) {
    __m512i at = _mm512_setzero_si512();
    for (uint32_t step = LANES / 2; step > 0; step /= 2) {
        __m512i probe = _mm512_permutexvar_epi32(_mm512_or_si512(at, spread(step - 1)), sorted);
        at = _mm512_mask_or_epi32(at, _mm512_cmplt_epu32_mask(probe, keys), at, spread(step));
    }
    return at;
}

AVX512 static inline __m512i depth_sums(__m512i a, __m512i b) {
    return _mm512_add_epi32(_mm512_and_si512(a, spread(EHL_DEPTH_MASK)),
                            _mm512_and_si512(_mm512_srli_epi32(b, EHL_DEPTH_BITS), spread(EHL_DEPTH_MASK)));
}

AVX512 static size_t join(const EhlTable *a, const EhlTable *b, const EhlCandidates *candidates) {
    const uint32_t *a_keys = ehl_table_keys(a), *b_keys = ehl_table_keys(b);
    EhlCandidates out = *candidates;
    size_t count = 0;
    for (uint32_t i = 0, j = 0, a_count = a->hub_count, b_count = b->hub_count; i < a_count && j < b_count;) {
        uint32_t a_size = a_count - i < LANES ? a_count - i : LANES,
                 b_size = b_count - j < LANES ? b_count - j : LANES;
        /* The lanes past a column's end sort last, and meet nothing. */
        __m512i keys =
            _mm512_mask_loadu_epi32(spread(UINT32_MAX), (__mmask16)_bzhi_u32(0xFFFF, a_size), a_keys + i);
        __m512i others =
            _mm512_mask_loadu_epi32(spread(UINT32_MAX), (__mmask16)_bzhi_u32(0xFFFF, b_size), b_keys + j);
        __m512i at = search(_mm512_andnot_si512(spread(EHL_KEY_DEPTHS), keys), others);
        others = _mm512_permutexvar_epi32(at, others);
        /* With the hubs' difference on top, one compare tests both. */
        __m512i misfit =
            _mm512_or_si512(_mm512_min_epu32(depth_sums(keys, others), depth_sums(others, keys)),
                            _mm512_andnot_si512(spread(EHL_KEY_DEPTHS), _mm512_xor_si512(keys, others)));
        __mmask16 found = _mm512_cmplt_epu32_mask(misfit, spread(EHL_DEPTH_NONE));
        _mm512_storeu_si512(out.in_a + count,
                            _mm512_maskz_compress_epi32(found, _mm512_add_epi32(lane_numbers(), spread(i))));
        _mm512_storeu_si512(out.in_b + count,
                            _mm512_maskz_compress_epi32(found, _mm512_add_epi32(at, spread(j))));
        count += (size_t)_mm_popcnt_u32(found);
        uint32_t a_last = ehl_key_hub(a_keys[i + a_size - 1]), b_last = ehl_key_hub(b_keys[j + b_size - 1]);
        i += ehl_step_if_not_above(a_last, b_last, LANES);
        j += ehl_step_if_not_above(b_last, a_last, LANES);
    }
    return count;
}

AVX512 static bool hits_solid(const uint32_t *solid, uint32_t columns, EhlSamples samples) {
    __m512i x = _mm512_add_epi32(_mm512_set1_epi32(samples.x),
                                 _mm512_mullo_epi32(lane_numbers(), _mm512_set1_epi32(samples.dx)));
    __m512i y = _mm512_add_epi32(_mm512_set1_epi32(samples.y),
                                 _mm512_mullo_epi32(lane_numbers(), _mm512_set1_epi32(samples.dy)));
    __m512i pixels =
        _mm512_add_epi32(_mm512_mullo_epi32(_mm512_srli_epi32(y, EHL_SAMPLE_BITS), spread(columns)),
                         _mm512_srli_epi32(x, EHL_SAMPLE_BITS));
    __m512i words = _mm512_i32gather_epi32(_mm512_srli_epi32(pixels, 5), solid, 4);
    __m512i edge = spread(EHL_SAMPLE_EDGE), middle = spread((1U << EHL_SAMPLE_BITS) - 2 * EHL_SAMPLE_EDGE);
    __mmask16 inside = _mm512_mask_test_epi32_mask(_mm512_test_epi32_mask(_mm512_add_epi32(x, edge), middle),
                                                   _mm512_add_epi32(y, edge), middle);
    return _mm512_mask_test_epi32_mask(inside, words, _mm512_rolv_epi32(spread(1), pixels)) != 0;
}

const EhlKernelCode ehl_avx512_kernel = {join, hits_solid, ehl_avx2_best_via};
#endif
