// The twins of kernels in src/kernels/assembly/interpolate.ts and resample.ts, which document them.

WIDE void cubic(float *out, int count, int first, float dt, float c0, float c1, float c2, float c3) {
  const Floats c[4] = {splat(c0), splat(c1), splat(c2), splat(c3)};
  Ints index = first + LANES;
  EACH store(out + k, cubic_at(to_floats(index) * dt, c), left), index += 8;
}

/** The cubic of each lane's cell, which lies `cells` after the one whose knots come first. */
INLINE void lagrange(Floats c[4], const float *knots, Ints cells, float scale, float bias) {
  static const float WEIGHTS[4][4] = {
      {0, 1, 0, 0}, {-1.0 / 3, -0.5, 1, -1.0 / 6}, {0.5, -1, 0.5, 0}, {-1.0 / 6, 0.5, -0.5, 1.0 / 6}};
  Floats k[4];
  UNROLLED for (int j = 0; j < 4; j++) k[j] = _mm256_permutevar8x32_ps(load(knots + j), (__m256i)cells);
  UNROLLED for (int power = 0; power < 4; power++) {
    const float *w = WEIGHTS[power];
    c[power] = (k[0] * w[0] + k[1] * w[1] + k[2] * w[2] + k[3] * w[3]) * scale + (power ? 0 : bias);
  }
}

/** The cell's size and dt are powers of two. Short cells share a vector, and a long one keeps its cubic. */
WIDE void interpolate_knots(float *out, int count, const float *knots, int first, int cell, float t0, float dt,
                            float scale, float bias_i, float bias_q) {
  const int shift = __builtin_ctz(cell);
  for (int done = 0; done < count;) {
    const int at = first + done, rest_of_cell = cell - (at & (cell - 1)), length = rest_of_cell < 8 ? 8 : rest_of_cell;
    const int end = done + length < count ? done + length : count;
    const Ints cells = ((at + LANES) >> shift) - (at >> shift);
    Floats i[4], q[4], offset = to_floats((at + LANES) & (cell - 1)) * dt;
    lagrange(i, knots + (at >> shift), cells, scale, bias_i);
    lagrange(q, knots + (at >> shift) + PLANE, cells, scale, bias_q);
    for (; done < end; done += 8, offset += 8 * dt)
      store_iq(out + done, (Complex){cubic_at(t0 + offset, i), cubic_at(t0 + offset, q)}, count - done);
    done = end;
  }
}

/** Eight products each of two outputs, as four partial sums of one beside four of the other. */
INLINE Floats eight_taps(const float *row_a, const float *a, const float *row_b, const float *b) {
  Floats of_a = load(row_a) * load(a), of_b = load(row_b) * load(b);
  return _mm256_blend_ps(of_a, of_b, 0xf0) + _mm256_permute2f128_ps(of_a, of_b, 0x21);
}

/** In each half, lane n gets (0 + 2) + (1 + 3) of the lanes of s[n]. */
INLINE Floats add_lanes(const Floats s[4]) {
  Floats early = _mm256_shuffle_ps(s[0], s[1], 0x44) + _mm256_shuffle_ps(s[0], s[1], 0xee);
  Floats late = _mm256_shuffle_ps(s[2], s[3], 0x44) + _mm256_shuffle_ps(s[2], s[3], 0xee);
  return _mm256_shuffle_ps(early, late, 0x88) + _mm256_shuffle_ps(early, late, 0xdd);
}

/** The halves of a vector hold I and Q of four outputs, or with one plane, four outputs and the next four. */
INLINE void resample_as(float *out, int count, const float *x, const float *table, int taps, int phase_bits,
                        uint64_t fixed, uint64_t step, int planes, float zero) {
  for (int k = 0; k < count; k += 8 / planes, fixed += (planes == 1) * 4 * step) {
    const float *rows[4][2], *from[4][2];
    Floats sums[4];
    UNROLLED for (int n = 0; n < 4; n++, fixed += step) {
      UNROLLED for (int half = 0; half < 2; half++) {
        const uint64_t position = fixed + (planes == 1) * half * 4 * step;
        rows[n][half] = table + ((position & 0xffffffff) >> (32 - phase_bits)) * taps;
        // The table outgrows the cache, and a moving satellite's rows come in no order that the processor foresees.
        __builtin_prefetch(table + (((position + 32 * step) & 0xffffffff) >> (32 - phase_bits)) * taps);
        from[n][half] = x + (position >> 32) + (planes == 2) * half * PLANE;
      }
      sums[n] = zero + eight_taps(rows[n][0], from[n][0], rows[n][1], from[n][1]);
    }
    for (int tap = 8; tap < taps; tap += 8) {
      UNROLLED for (int n = 0; n < 4; n++)
        sums[n] += eight_taps(rows[n][0] + tap, from[n][0] + tap, rows[n][1] + tap, from[n][1] + tap);
    }
    const Floats values = add_lanes(sums);
    store(out + k, values, planes == 1 ? count - k : 4);
    if (planes == 2) store(out + k + PLANE, _mm256_permute2f128_ps(values, values, 1), 4);
  }
}

/** For a step of one phase, with 4 phases or more. Outputs of one phase share a row, so a vector holds eight of them. */
WIDE void upsample(float *out, int count, const float *x, const float *table, int taps, int phase_bits, int64_t first) {
  for (int64_t whole = first >> phase_bits; whole << phase_bits < first + count; whole += 8) {
    for (int phase = 0; phase < 1 << phase_bits; phase += 4) {
      Complex parts[4][4];
      ROLLED for (int part = 0; part < 4; part++) {
        Complex sums[4] = {0};
        for (int tap = part; tap < taps; tap += 8) {
          const Complex near = load_iq(x + whole + tap), far = load_iq(x + whole + tap + 4);
          UNROLLED for (int n = 0; n < 4; n++) {
            const float *row = table + (phase + n) * taps + tap;
            sums[n].i += row[0] * near.i + row[4] * far.i;
            sums[n].q += row[0] * near.q + row[4] * far.q;
          }
        }
        UNROLLED for (int n = 0; n < 4; n++) parts[n][part] = sums[n];
      }
      for (int n = 0; n < 4; n++) {
        const Complex *s = parts[n];
        const Floats i = (s[0].i + s[2].i) + (s[1].i + s[3].i), q = (s[0].q + s[2].q) + (s[1].q + s[3].q);
        UNROLLED for (int lane = 0; lane < 8; lane++) {
          const uint64_t k = ((whole + lane) << phase_bits) + phase + n - first;
          if (k < (uint64_t)count) out[k] = i[lane], out[k + PLANE] = q[lane];
        }
      }
    }
  }
}

/** WebAssembly begins its sums at +0, but for the usual pulse. Adding −0 changes no bit. */
WIDE void resample(float *out, int count, const float *x, const float *table, int taps, int phase_bits,
                   uint64_t position, uint64_t step, int planes) {
  const int is_usual = taps == 16 && phase_bits > 0;
  if (planes == 2 && !is_usual && phase_bits >= 2 && step == 1ull << (32 - phase_bits))
    upsample(out, count, x, table, taps, phase_bits, position >> (32 - phase_bits));
  else if (is_usual && planes == 1) resample_as(out, count, x, table, 16, phase_bits, position, step, 1, -0.0f);
  else if (is_usual && phase_bits == 12) resample_as(out, count, x, table, 16, 12, position, step, 2, -0.0f);
  else if (is_usual) resample_as(out, count, x, table, 16, phase_bits, position, step, 2, -0.0f);
  else if (planes == 1) resample_as(out, count, x, table, taps, phase_bits, position, step, 1, 0);
  else resample_as(out, count, x, table, taps, phase_bits, position, step, 2, 0);
}

/**
 * For 32 taps, each eight of which are added in the order 0, 4, 1, 5, 2, 6, 3, 7. One vector of the input serves four
 * vectors of outputs, each at another eight, and the two halves of the work share the loads of the taps.
 */
WIDE void convolve(float *out, int count, const float *x, const float *row) {
  const int half = (count + 15) / 16 * 8;
  Floats sums[2][4] = {0};
  for (int k = 0; k < half + 24; k += 8) {
    UNROLLED for (int turn = 0; turn < 8; turn++) {
      const int tap = 0x73625140 >> 4 * turn & 7;
      const Floats early = load(x + k + tap), late = load(x + half + k + tap);
      UNROLLED for (int n = 0; n < 4; n++) {
        sums[0][n] += row[8 * n + tap] * early, sums[1][n] += row[8 * n + tap] * late;
        IN_ORDER(sums[0][n], sums[1][n]);
      }
    }
    UNROLLED for (int side = 0; side < 2; side++) {
      if (k >= 24) store(out + side * half + k - 24, sums[side][3], 8);
      UNROLLED for (int n = 3; n >= 0; n--) sums[side][n] = n ? sums[side][n - 1] : splat(0);
    }
  }
}

/** A vector holds the eight BPSK symbols of one byte, or the eight QPSK symbols of two. */
WIDE void map_bits(float *out, const uint8_t *bytes, int byte_count, int bits_per_symbol) {
  const Words shifts = (Words)LANES * bits_per_symbol;
  const Floats level = splat(bits_per_symbol == 1 ? 1 : 0.70710678f);
  for (int byte = 0; byte < byte_count; byte += bits_per_symbol, out += 8) {
    const Words bits = ((Words){0} + ((uint32_t)bytes[byte] << 24 | bytes[byte + 1] << 16)) << shifts;
    const Floats q = bits_per_symbol == 1 ? splat(0) : flip(level, bits << 1 & 0x80000000);
    store_iq(out, (Complex){flip(level, bits & 0x80000000), q}, byte + bits_per_symbol > byte_count ? 4 : 8);
  }
}
