// The twin of gaussianNoise in src/kernels/assembly/random.ts. Its two passes of four generators, for the radii and
// for the angles, are the two halves of one vector here.

INLINE Words rotate_left(Words x, int bits) { return x << bits | x >> (32 - bits); }

/** Threefry-4x32-20 of the counters (chunk low, chunk high, lane, pass). */
INLINE void seed(Words s[4], const void *key, int64_t chunk) {
  static const int TURNS[2][8] = {{6, 20, 17, 11, 25, 10, 18, 20}, {10, 26, 11, 21, 13, 27, 23, 5}};
  uint32_t k[5];
  memcpy(k, key, 16);
  k[4] = k[0] ^ k[1] ^ k[2] ^ k[3] ^ 0x1bd11bda;
  s[0] = (Words){0} + (uint32_t)chunk + k[0];
  s[1] = (Words){0} + (uint32_t)(chunk >> 32) + k[1];
  s[2] = ((Words)LANES & 3) + k[2];
  s[3] = ((Words)LANES >> 2) + k[3];
  UNROLLED for (uint32_t injection = 1; injection <= 5; injection++) {
    UNROLLED for (int round = 0; round < 4; round++) {
      const int *turns = TURNS[injection & 1] + 2 * round, first = round & 1 ? 3 : 1, second = 4 - first;
      s[0] += s[first];
      s[first] = rotate_left(s[first], turns[0]) ^ s[0];
      s[2] += s[second];
      s[second] = rotate_left(s[second], turns[1]) ^ s[2];
    }
    UNROLLED for (int word = 0; word < 4; word++) s[word] += k[(injection + word) % 5];
    s[3] += injection;
  }
}

/** xoshiro128+ */
INLINE Words next_word(Words s[4]) {
  Words word = s[0] + s[3], ca = s[2] ^ s[0], db = s[3] ^ s[1];
  s[2] = ca ^ s[1] << 9;
  s[1] ^= ca;
  s[0] ^= db;
  s[3] = rotate_left(db, 11);
  return word;
}

/** Box–Muller, in short loops whose turns the processor can overlap. `count` is a multiple of 8, up to NOISE_CHUNK. */
enum { NOISE_CHUNK = 1024 };
WIDE void gaussian_chunk(float *out, int count, const void *key, int64_t chunk) {
  Words s[4], parts[NOISE_CHUNK / 8];
  seed(s, key, chunk);
  for (int k = 0; k < count; k += 8) {
    __m256i early = (__m256i)next_word(s), late = (__m256i)next_word(s);
    Words word = (Words)_mm256_permute2x128_si256(early, late, 0x20);
    Words bits = (Words)to_floats((Ints)((word & 0x7fffffff) | 1)) - 0x4eb504f3;
    Floats m = (Floats)((bits & 0x7fffff) + 0x3f3504f3);
    parts[k / 8] = (bits & ~1u) | word >> 31;
    store_iq(out + k, (Complex){(m - 1) / (m + 1), (Floats)_mm256_permute2x128_si256(early, late, 0x31)}, 8);
  }
  for (int k = 0; k < count; k += 8) {
    Floats ratio = load(out + k), square = ratio * ratio;
    Floats series = (-0.8259309668f * square + -1.333044397f) * square + -4.000000475f;
    Floats minus_two_log = to_floats((Ints)parts[k / 8] >> 23) * -1.3862943611f + series * ratio;
    Floats radius = flip(_mm256_sqrt_ps(minus_two_log), parts[k / 8] << 31);
    store_iq(out + k, (Complex){radius, half_angle((Words)load(out + k + PLANE))}, 8);
  }
  for (int k = 0; k < count; k += 8) {
    Complex held = load_iq(out + k), unit = on_circle(held.q);
    store_iq(out + k, (Complex){held.i * unit.i, held.i * unit.q}, 8);
  }
}

WIDE void gaussian_noise(float *out, int count, const void *key, int64_t chunk) {
  for (; count > 0; count -= NOISE_CHUNK, out += NOISE_CHUNK)
    gaussian_chunk(out, count < NOISE_CHUNK ? count : NOISE_CHUNK, key, chunk++);
}
