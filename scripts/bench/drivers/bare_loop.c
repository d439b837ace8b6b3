// Prints in MS/s the limit of one core: Rice plus noise with the accelerator's AVX2 arithmetic, in a bare loop with no
// JavaScript, no weather, no copies and its slow knots made beforehand. Usage: SAMPLES
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "../../../native/vectors.h"

#include "../../../native/mix.h"
#include "../../../native/filters.h"
#include "../../../native/random.h"

enum { BLOCK = 65536, CHUNK = 1024, PART = 8192 };
static _Alignas(64) float x[BLOCK / PART][2 * PLANE], knots[2 * PLANE], h[2 * PLANE], noise[2 * PLANE];
_Alignas(64) float y[2 * BLOCK];

static double now_us(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1e6 + now.tv_nsec / 1e3;
}

int main(int argc, char **argv) {
  if (argc != 2 || !__builtin_cpu_supports("avx2")) return 2;
  const long chunks = atof(argv[1]) / CHUNK;
  const uint32_t key[4] = {1, 2, 3, 4};
  for (int n = 0; n < BLOCK; n++) x[n / PART][n % PART] = cos(1.0 * n * n), x[n / PART][PLANE + n % PART] = sin(1.0 * n * n);
  gaussian_noise(knots, CHUNK, key, -1);

  const double start_us = now_us();
  for (long chunk = 0; chunk < chunks; chunk++) {
    const int at = chunk * CHUNK % BLOCK;
    interpolate_knots(h, CHUNK, knots + chunk % 1000, 0, CHUNK, 0, 1.0f / CHUNK, 0.21f, 0.95f, 0);
    gaussian_noise(noise, CHUNK, key, chunk);
    fade_interleave(y + 2 * at, CHUNK, h, x[at / PART] + at % PART, noise, 0.126f);
  }
  printf("%f\n", 1.0 * chunks * CHUNK / (now_us() - start_us));
  return 0;
}
