/* The AVX2 and AVX-512 tiles. Each keeps two sets of sums, to hide the latency
 * of the fused multiply-add. */
#include "qap_tile.h"

#ifdef NONIID_X86
#include <immintrin.h>

TARGET_AVX2 ALWAYS_INLINE __m256d record(const double *row, int position) {
  return _mm256_loadu_pd(row + (size_t)position * QAP_LANES);
}

TARGET_AVX2 ALWAYS_INLINE void flush(double *sums, size_t k, __m256d value) {
  double *const target = sums + k * QAP_LANES;
  _mm256_storeu_pd(target, _mm256_add_pd(_mm256_loadu_pd(target), value));
}

#define CLEAR(k) even[k] = odd[k] = _mm256_setzero_pd()
#define FLUSH(k) flush(sums, k, _mm256_add_pd(even[k], odd[k]))
#define ADD_PAIR(k, first, second)                                             \
  even[k] = _mm256_fmadd_pd(a, _mm256_set1_pd(first), even[k]);                \
  odd[k] = _mm256_fmadd_pd(b, _mm256_set1_pd(second), odd[k])

TARGET_AVX2 ALWAYS_INLINE void cross_fixed(const qap_rows *rows, size_t depth,
                                           double *sums) {
  const qap_rows at = *rows;
  __m256d even[QAP_DEPTH];
  __m256d odd[QAP_DEPTH];
  UNROLL(depth, CLEAR)
  for (size_t j = 0; j < at.width; j += QAP_GROUP) {
    const double *dyad = at.stream + j * depth;
    __m256d a = record(at.row, at.index[j]);
    __m256d b = record(at.row, at.index[j + 1]);
#define ADD(k)                                                                 \
  ADD_PAIR(k, dyad[(size_t)QAP_GROUP * (k)], dyad[(size_t)QAP_GROUP * (k) + 1])
    UNROLL(depth, ADD)
    dyad += 2;
    a = record(at.row, at.index[j + 2]);
    b = record(at.row, at.index[j + 3]);
    UNROLL(depth, ADD)
#undef ADD
  }
  UNROLL(depth, FLUSH)
}

TARGET_AVX2 static void cross_avx2(const qap_rows *rows, size_t depth,
                                   double *sums){
    QAP_SPECIALISE(cross_fixed, depth, sums, rows)}

TARGET_AVX512 ALWAYS_INLINE __m512d
    two_records(const double *row, const int *index) {
  return _mm512_insertf64x4(_mm512_castpd256_pd512(record(row, index[0])),
                            record(row, index[1]), 1);
}

/* Adds up the four dyads of each lane; `low` has lanes 0 and 1. */
TARGET_AVX512 ALWAYS_INLINE __m256d fold(__m512d low, __m512d high) {
  const __m512d pairs = _mm512_add_pd(_mm512_unpacklo_pd(low, high),
                                      _mm512_unpackhi_pd(low, high));
  const __m512d sorted =
      _mm512_permutexvar_pd(_mm512_setr_epi64(0, 4, 1, 5, 2, 6, 3, 7), pairs);
  return _mm256_add_pd(_mm512_castpd512_pd256(sorted),
                       _mm512_extractf64x4_pd(sorted, 1));
}

/* Transposes four gathered records, so that one load of the stream serves
 * sixteen products. */
TARGET_AVX512 ALWAYS_INLINE void wide_fixed(const qap_rows *rows, size_t depth,
                                            double *sums) {
  const qap_rows at = *rows;
  const __m512i lanes01 = _mm512_setr_epi64(0, 4, 8, 12, 1, 5, 9, 13);
  const __m512i lanes23 = _mm512_setr_epi64(2, 6, 10, 14, 3, 7, 11, 15);
  __m512d low[QAP_DEPTH];
  __m512d high[QAP_DEPTH];
  __m512d group;
#define START(k) low[k] = high[k] = _mm512_setzero_pd()
  UNROLL(depth, START)
  for (size_t j = 0; j < at.width; j += QAP_GROUP) {
    const __m512d first = two_records(at.row, at.index + j);
    const __m512d second = two_records(at.row, at.index + j + 2);
    const __m512d a = _mm512_permutex2var_pd(first, lanes01, second);
    const __m512d b = _mm512_permutex2var_pd(first, lanes23, second);
#define ADD(k)                                                                 \
  group = _mm512_broadcast_f64x4(record(at.stream + j * depth, k));            \
  low[k] = _mm512_fmadd_pd(a, group, low[k]);                                  \
  high[k] = _mm512_fmadd_pd(b, group, high[k])
    UNROLL(depth, ADD)
#undef ADD
  }
#define FINISH(k) flush(sums, k, fold(low[k], high[k]))
  UNROLL(depth, FINISH)
}

TARGET_AVX512 static void cross_avx512(const qap_rows *rows, size_t depth,
                                       double *sums) {
  if (depth <= 2) {
    cross_avx2(rows, depth, sums);
    return;
  }
  QAP_SPECIALISE(wide_fixed, depth, sums, rows)
}

/* Plain loads: the gather instruction is slower on most processors. */
TARGET_AVX2 ALWAYS_INLINE __m256d gather(const double *row, const int *index) {
  return _mm256_setr_pd(row[index[0]], row[index[1]], row[index[2]],
                        row[index[3]]);
}

TARGET_AVX2 static double single(const qap_rows *rows, const double *next) {
  const qap_rows at = *rows;
  __m256d even = _mm256_setzero_pd();
  __m256d odd = even;
  for (size_t j = 0; j < at.width; j += QAP_STEP) {
    __builtin_prefetch(next + j);
    even = _mm256_fmadd_pd(gather(at.row, at.index + j),
                           record(at.stream + j, 0), even);
    odd = _mm256_fmadd_pd(gather(at.row, at.index + j + 4),
                          record(at.stream + j, 1), odd);
  }
  double sum[4];
  _mm256_storeu_pd(sum, _mm256_add_pd(even, odd));
  return (sum[0] + sum[1]) + (sum[2] + sum[3]);
}

TARGET_AVX2 ALWAYS_INLINE void gram_fixed(const double *lanes,
                                          const double *scalars,
                                          const size_t *offsets, size_t count,
                                          size_t depth, double *sums) {
  __m256d even[QAP_DEPTH];
  __m256d odd[QAP_DEPTH];
  UNROLL(depth, CLEAR)
  for (size_t j = 0; j < count; j += 2) {
    const int paired = j + 1 < count;
    const size_t next = offsets[j + (size_t)paired];
    const __m256d a = _mm256_loadu_pd(lanes + offsets[j]);
    const __m256d b =
        paired ? _mm256_loadu_pd(lanes + next) : _mm256_setzero_pd();
#define ADD(k) ADD_PAIR(k, scalars[offsets[j] + (k)], scalars[next + (k)])
    UNROLL(depth, ADD)
#undef ADD
  }
  UNROLL(depth, FLUSH)
}

TARGET_AVX2 static void gram(const double *lanes, const double *scalars,
                             const size_t *offsets, size_t count, size_t depth,
                             double *sums){
    QAP_SPECIALISE(gram_fixed, depth, sums, lanes, scalars, offsets, count)}

qap_tiles qap_tiles_x86(simd_level level) {
  const qap_tiles tiles = {level == SIMD_AVX512 ? cross_avx512 : cross_avx2,
                           single, gram};
  return tiles;
}

#endif
