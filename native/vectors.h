// Eight lanes of the arithmetic in src/kernels/assembly/math.ts. Every sum and product keeps the order that it has
// there, and the build forbids fused multiply-add, so the bits are the same.
#include <immintrin.h>
#include <stdint.h>
#include <string.h>

#define WIDE static __attribute__((target("avx2")))
#define INLINE WIDE inline __attribute__((always_inline))
#define ROLLED _Pragma("GCC unroll 1")
#define UNROLLED _Pragma("GCC unroll 8")
/** Keeps the compiler from putting off two sums, which would spill their terms from the registers. */
#define IN_ORDER(a, b) __asm__ volatile("" : "+x"(a), "+x"(b))

/** Q lies this many floats after I. */
enum { PLANE = 8272 };

typedef float Floats __attribute__((vector_size(32), aligned(1), may_alias));
typedef int32_t Ints __attribute__((vector_size(32)));
typedef uint32_t Words __attribute__((vector_size(32)));
typedef struct { Floats i, q; } Complex;

#define LANES ((Ints){0, 1, 2, 3, 4, 5, 6, 7})

INLINE Floats splat(float value) { return _mm256_set1_ps(value); }
INLINE Floats to_floats(Ints values) { return __builtin_convertvector(values, Floats); }
INLINE Floats flip(Floats values, Words sign) { return (Floats)((Words)values ^ sign); }
INLINE Floats nearest(Floats values) { return _mm256_round_ps(values, _MM_FROUND_TO_NEAREST_INT); }
INLINE Floats round_down(Floats values) { return _mm256_floor_ps(values); }
INLINE Floats load(const float *at) { return *(const Floats *)at; }
INLINE Complex load_iq(const float *at) { return (Complex){load(at), load(at + PLANE)}; }

/** With four samples `left` or fewer it writes four, as WebAssembly does. */
INLINE void store(float *at, Floats values, int left) {
  if (__builtin_expect(left > 4, 1)) *(Floats *)at = values;
  else _mm_storeu_ps(at, _mm256_castps256_ps128(values));
}

INLINE void store_iq(float *at, Complex z, int left) {
  store(at, z.i, left);
  store(at + PLANE, z.q, left);
}

INLINE void store_pairs(float *at, Complex z, int left) {
  Floats low = _mm256_unpacklo_ps(z.i, z.q), high = _mm256_unpackhi_ps(z.i, z.q);
  *(Floats *)at = _mm256_permute2f128_ps(low, high, 0x20);
  if (__builtin_expect(left > 4, 1)) *(Floats *)(at + 8) = _mm256_permute2f128_ps(low, high, 0x31);
}

INLINE Complex times(Complex a, Complex b) { return (Complex){a.i * b.i - a.q * b.q, a.i * b.q + a.q * b.i}; }

/** scale·a + b */
INLINE Complex scale_add(Floats scale, Complex a, Complex b) {
  return (Complex){scale * a.i + b.i, scale * a.q + b.q};
}

INLINE Floats cubic_at(Floats t, const Floats c[4]) { return ((c[3] * t + c[2]) * t + c[1]) * t + c[0]; }

/** √2·sin(θ/2), where a signed word spans θ from −π/2 to π/2. */
INLINE Floats half_angle(Words word) {
  Floats x = to_floats((Ints)word) * 0x1p-31f, x2 = x * x;
  return (((-5.073808187e-5f * x2 + 0.00352121067f) * x2 + -0.1141911935f) * x2 + 1.110720719f) * x;
}

/** e^(jθ), from half_angle. */
INLINE Complex on_circle(Floats half) {
  Floats cosine = 1 - half * half;
  return (Complex){cosine, half * _mm256_sqrt_ps(1 + cosine)};
}
