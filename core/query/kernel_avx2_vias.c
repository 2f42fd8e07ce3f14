/* ehl_measure_via for four labels at a time, by the same operations in the same order, and so to the same
 * bits. */
#include "core/query/kernel.h"

#ifdef __x86_64__
#include <immintrin.h>

#define AVX2 __attribute__((target("avx2,bmi2")))

/* Four labels, a field in each vector. */
typedef struct {
    __m256d x, y, distance;
    __m128i word, wedge; /* the wedge's first direction in the low half, and its span in the high one */
} Labels;

/* Past the last label, it is read again. Plain loads are quicker than gathers. */
AVX2 EHL_INLINE Labels load(const EhlIndex *index, const EhlHubVias *vias, uint32_t first) {
    __m128d points[4];
    const double *distances[4];
    const EhlViaLabel *wedges[4];
    for (uint32_t lane = 0; lane < 4; lane++) {
        uint32_t at = lane == 0 || first + lane < vias->count ? first + lane : vias->count - 1;
        wedges[lane] = ehl_wedge_at(vias, at);
        distances[lane] = &index->hub_labels[ehl_label_at(index, vias, at)].distance;
        points[lane] = _mm_loadu_pd(&index->mesh.points[ehl_corner_at(index, vias, at)].x);
    }
    __m256d even = _mm256_set_m128d(points[2], points[0]), odd = _mm256_set_m128d(points[3], points[1]);
    __m128i low = _mm_unpacklo_epi32(_mm_loadl_epi64((const void *)wedges[0]),
                                     _mm_loadl_epi64((const void *)wedges[1]));
    __m128i high = _mm_unpacklo_epi32(_mm_loadl_epi64((const void *)wedges[2]),
                                      _mm_loadl_epi64((const void *)wedges[3]));
    return (Labels){_mm256_unpacklo_pd(even, odd), _mm256_unpackhi_pd(even, odd),
                    _mm256_setr_pd(*distances[0], *distances[1], *distances[2], *distances[3]),
                    _mm_unpacklo_epi64(low, high), _mm_unpackhi_epi64(low, high)};
}

/* ehl_angle, in whole ticks. */
AVX2 EHL_INLINE __m128i ticks_of(__m256d dx, __m256d dy) {
    __m256d sign = _mm256_set1_pd(-0.0);
    __m256d size = _mm256_add_pd(_mm256_andnot_pd(sign, dx), _mm256_andnot_pd(sign, dy));
    __m256d half =
        _mm256_add_pd(_mm256_set1_pd(1), _mm256_div_pd(dx, _mm256_add_pd(size, _mm256_set1_pd(0x1p-1000))));
    __m256d angle = _mm256_sub_pd(_mm256_set1_pd(2), _mm256_or_pd(half, _mm256_and_pd(sign, dy)));
    return _mm256_cvttpd_epi32(_mm256_mul_pd(angle, _mm256_set1_pd(EHL_TICKS_PER_UNIT)));
}

/* ehl_via_doubt, in the sign bits. A float's exponent is the place of its number's top bit. */
AVX2 EHL_INLINE __m128i doubt_bits(EhlViaCode code, __m128i word, __m128i span, __m128i tick) {
    __m128i steps = _mm_srl_epi32(span, _mm_cvtsi32_si128((int)code.doubt_order));
    __m128i odd = _mm_or_si128(_mm_add_epi32(steps, steps), _mm_set1_epi32(1));
    __m128i stretch =
        _mm_sub_epi32(_mm_srli_epi32(_mm_castps_si128(_mm_cvtepi32_ps(odd)), 23), _mm_set1_epi32(127));
    return _mm_sllv_epi32(word, _mm_srlv_epi32(tick, stretch));
}

/* The ranks as doubles, with INFINITY for EHL_UNUSABLE. `*doubts` gets a bit for each lane. */
AVX2 EHL_INLINE __m256d measure(Labels labels, EhlViaCode code, EhlPoint p, unsigned *doubts) {
    __m256d dx = _mm256_sub_pd(_mm256_set1_pd(p.x), labels.x),
            dy = _mm256_sub_pd(_mm256_set1_pd(p.y), labels.y);
    __m128i tick = _mm_and_si128(_mm_sub_epi32(ticks_of(dx, dy), labels.wedge), _mm_set1_epi32(UINT16_MAX));
    __m256d squared = _mm256_add_pd(_mm256_mul_pd(dx, dx), _mm256_mul_pd(dy, dy));
    __m128i span = _mm_srli_epi32(labels.wedge, 16), room = _mm_sub_epi32(span, tick);
    __m128i doubt = _mm_or_si128(_mm_sub_epi32(_mm_min_epi32(tick, room), _mm_set1_epi32(EHL_VIA_FRINGE)),
                                 doubt_bits(code, labels.word, span, tick));
    __m256d on_via = _mm256_cmp_pd(squared, _mm256_setzero_pd(), _CMP_EQ_OQ);
    __m256d in_doubt = _mm256_andnot_pd(on_via, _mm256_castsi256_pd(_mm256_cvtepi32_epi64(doubt)));
    __m256d outside = _mm256_andnot_pd(on_via, _mm256_castsi256_pd(_mm256_cvtepi32_epi64(room)));
    *doubts = (unsigned)_mm256_movemask_pd(in_doubt);
    _Static_assert(EHL_DOUBT_PENALTY == 1 << 3, "the penalty is the sign bit, moved down");
    __m256i penalty = _mm256_slli_epi64(_mm256_srli_epi64(_mm256_castpd_si256(in_doubt), 63), 3);
    __m256d length = _mm256_add_pd(_mm256_sqrt_pd(squared), labels.distance);
    __m256d rank = _mm256_castsi256_pd(_mm256_add_epi64(_mm256_castpd_si256(length), penalty));
    return _mm256_blendv_pd(rank, _mm256_set1_pd(INFINITY), outside);
}

AVX2 EHL_INLINE EhlViaChoice best_of(const EhlIndex *index, EhlPoint p, EhlHubVias vias) {
    uint64_t rank = (EhlDoubleBits){INFINITY}.bits,
             tag = 0; /* the best one's place, and whether it is in doubt */
    uint32_t first = 0;
    do {
        unsigned doubts;
        __m256d ranks = measure(load(index, &vias, first), ehl_wedge_code(index, &vias), p, &doubts);
        __m256d least = _mm256_min_pd(ranks, _mm256_permute2f128_pd(ranks, ranks, 1));
        least = _mm256_min_pd(least, _mm256_permute_pd(least, 5));
        unsigned lane =
            (unsigned)__builtin_ctz((unsigned)_mm256_movemask_pd(_mm256_cmp_pd(ranks, least, _CMP_EQ_OQ)));
        uint64_t bits = (EhlDoubleBits){_mm256_cvtsd_f64(least)}.bits;
        tag = ehl_pick(bits < rank, 2 * (uint64_t)(first + lane) + (doubts >> lane & 1), tag);
        rank = bits < rank ? bits : rank;
        first += 4;
    } while (first < vias.count);
    return (EhlViaChoice){rank == (EhlDoubleBits){INFINITY}.bits ? EHL_UNUSABLE : rank,
                          ehl_label_at(index, &vias, (uint32_t)(tag / 2)), tag % 2 == 0};
}

AVX2 EhlViaChoice ehl_avx2_best_via(const EhlIndex *index, EhlPoint p, const EhlHubVias *vias) {
    /* A copy of the loop for each form of label keeps the test of which it is out of both. */
    if (!vias->shared)
        return best_of(index, p, (EhlHubVias){vias->words, NULL, vias->count, 0});
    return best_of(index, p, *vias);
}
#endif
