// The twins of kernels in src/kernels/assembly/mix.ts and formats.ts, which document them.

#define EACH for (int k = 0, left = count; left > 0; k += 8, left -= 8)

WIDE void scale_add_to(float *out, int count, const float *x, const float *real) {
  EACH store_iq(out + k, scale_add(load(real + k), load_iq(x + k), load_iq(out + k)), left);
}

WIDE void spread(float *out, int count, const float *real, float i, float q) {
  EACH store_iq(out + k, (Complex){load(real + k) * i, load(real + k) * q}, left);
}

WIDE void multiply(float *out, int count, const float *a, const float *b) {
  EACH store_iq(out + k, times(load_iq(a + k), load_iq(b + k)), left);
}

WIDE void multiply_add(float *out, int count, const float *a, const float *b) {
  EACH {
    Complex sum = load_iq(out + k), product = times(load_iq(a + k), load_iq(b + k));
    store_iq(out + k, (Complex){sum.i + product.i, sum.q + product.q}, left);
  }
}

enum { BATCH = 256 };

/** In two short loops, whose turns the processor can overlap. `count` is at most BATCH. */
INLINE void phasors(Complex *out, int count, uint32_t phase, uint32_t step, const float *turns) {
  Words linear = phase + step * (Words)LANES;
  EACH {
    Floats extra = load(turns + k);
    Words total = linear + ((Words)_mm256_cvttps_epi32((extra - nearest(extra)) * 0x1p31f) << 1);
    out[k / 8] = (Complex){half_angle(total << 1), (Floats)((total ^ total << 1) & 0x80000000)};
    linear += 8 * step;
  }
  EACH {
    Complex folded = on_circle(out[k / 8].i);
    Words sign = (Words)out[k / 8].q;
    out[k / 8] = (Complex){flip(folded.i, sign), flip(folded.q, sign)};
  }
}

/** As EACH, with `*turn` the phasors of the eight samples at k. */
#define EACH_TURNED                                                                           \
  Complex batch[BATCH / 8], *turn;                                                            \
  for (int k = 0, left = count, n; (n = left < BATCH ? left : BATCH) > 0;)                    \
    for (phasors(turn = batch, n, phase + k * step, step, turns + k); n > 0; k += 8, left -= 8, n -= 8, turn++)

WIDE void rotate(float *out, int count, uint32_t phase, uint32_t step, const float *turns) {
  EACH_TURNED store_iq(out + k, *turn, left);
}

WIDE void fade_interleave(float *out, int count, const float *h, const float *x, const float *noise, float sigma) {
  EACH store_pairs(out + 2 * k, scale_add(splat(sigma), load_iq(noise + k), times(load_iq(h + k), load_iq(x + k))), left);
}

WIDE void fade_level(float *out, int count, const float *h, const float *x, const float *noise, const float *level) {
  EACH store_pairs(out + 2 * k, scale_add(load(level + k), load_iq(noise + k), times(load_iq(h + k), load_iq(x + k))), left);
}

WIDE void fade_turn(float *out, int count, const float *h, const float *x, const float *noise, const float *level,
                    uint32_t phase, uint32_t step, const float *turns) {
  EACH_TURNED {
    Complex turned = times(times(load_iq(h + k), load_iq(x + k)), *turn);
    store_pairs(out + 2 * k, scale_add(load(level + k), load_iq(noise + k), turned), left);
  }
}

WIDE int fade_pairs(float *out, int count, const float *pairs, const float *h, const float *noise, float sigma) {
  Words seen = {0};
  EACH {
    Floats early = load(pairs + 2 * k), late = left > 4 ? load(pairs + 2 * k + 8) : early;
    seen |= (Words)(early - early) | (Words)(late - late);
    Floats low = _mm256_permute2f128_ps(early, late, 0x20), high = _mm256_permute2f128_ps(early, late, 0x31);
    Complex x = {_mm256_shuffle_ps(low, high, 0x88), _mm256_shuffle_ps(low, high, 0xdd)};
    store_pairs(out + 2 * k, scale_add(splat(sigma), load_iq(noise + k), times(load_iq(h + k), x)), left);
  }
  return _mm256_testz_si256((__m256i)seen, (__m256i)seen);
}

INLINE int encode_as(uint8_t *out, int count, const float *pairs, float gain, int bits, int is_unsigned) {
  const Floats low = splat(-(1 << (bits - 1))), high = splat((1 << (bits - 1)) - 1);
  int clipped = 0;
  for (int k = 0; k < count; k += 4, out += bits) {
    Floats scaled = load(pairs + 2 * k) * gain, rounded = is_unsigned ? round_down(scaled) : nearest(scaled);
    Floats clamped = _mm256_min_ps(_mm256_max_ps(rounded, low), high);
    int beyond = _mm256_movemask_ps(_mm256_cmp_ps(clamped, rounded, _CMP_NEQ_OQ));
    if (__builtin_expect(beyond, 0)) clipped += __builtin_popcount((beyond | beyond >> 1) & 0x55);
    __m256i codes = _mm256_cvttps_epi32(clamped);
    __m128i words = _mm_packs_epi32(_mm256_castsi256_si128(codes), _mm256_extracti128_si256(codes, 1));
    if (bits == 16) _mm_storeu_si128((__m128i *)out, words);
    else _mm_storel_epi64((__m128i *)out, _mm_packs_epi16(words, words) ^ _mm_set1_epi8(is_unsigned ? -128 : 0));
  }
  return clipped;
}

WIDE int encode(uint8_t *out, int count, const float *pairs, float gain, int bits, int is_unsigned) {
  if (bits == 16 && !is_unsigned) return encode_as(out, count, pairs, gain, 16, 0);
  return encode_as(out, count, pairs, gain, bits, is_unsigned);
}
