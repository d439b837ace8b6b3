// Prints liquid-dsp's rate in MS/s. It has no Rice model: the nearest is one varying tap beside the
// direct path (tvmpch), and then noise. Usage: SAMPLES
#include <complex.h>
#include <liquid/liquid.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define BLOCK 65536
static float complex x[BLOCK], faded[BLOCK], y[BLOCK];

static double now_us(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1e6 + now.tv_nsec / 1e3;
}

int main(int argc, char **argv) {
  if (argc != 2) return 2;
  const int count = atof(argv[1]) / BLOCK;
  for (int n = 0; n < BLOCK; n++) x[n] = cexpf(6.2831853f * I * randf());
  tvmpch_cccf fading = tvmpch_cccf_create(2, 0.3f, 100 / 2.4e6f);
  channel_cccf noise = channel_cccf_create();
  channel_cccf_add_awgn(noise, -15, 15);

  const double start_us = now_us();
  for (int n = 0; n < count; n++) {
    tvmpch_cccf_execute_block(fading, x, BLOCK, faded);
    channel_cccf_execute_block(noise, faded, BLOCK, y);
  }
  printf("%f\n", 1.0 * count * BLOCK / (now_us() - start_us));
  return 0;
}
