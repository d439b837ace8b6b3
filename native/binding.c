// The optional accelerator: AVX2 twins of the hottest WebAssembly kernels, working in the same memory.
// Each takes that memory's ArrayBuffer and then its twin's arguments, where an array may stand for interleaved samples.
// A call that would pass the end of either, or that has a shape which only the twin handles, touches nothing and
// returns null.
#define NAPI_VERSION 8
#include <math.h>
#include <node_api.h>

#include "vectors.h"

#include "mix.h"
#include "filters.h"
#include "random.h"

enum { MOST_ARGUMENTS = 10, MOST_COUNT = 1 << 20, MOST_INDEX = 1 << 23 };

typedef struct {
  uint8_t *memory;
  size_t size;
  double a[MOST_ARGUMENTS];
  /** Only `out` and the first input may be arrays. */
  struct { void *data; size_t size; } arrays[3];
  /** How many samples: the second argument of all but mapBits. */
  int count;
  int is_refused;
} Call;

/** Argument `n`, which must be a whole number in this range. */
static int64_t whole(Call *c, int n, double least, double most) {
  if (c->a[n] >= least && c->a[n] <= most && c->a[n] == (int64_t)c->a[n]) return c->a[n];
  c->is_refused = 1;
  return least;
}

static void require(Call *c, int holds) { c->is_refused |= !holds; }

/** Argument `n` as the address of this many floats, and of the 80 that a loop may run on for. */
static void *floats(Call *c, int n, int64_t count) { return c->memory + whole(c, n, 0, c->size - 4.0 * (count + 80)); }
static float *plane(Call *c, int n) { return floats(c, n, c->count); }
static float *planes(Call *c, int n) { return floats(c, n, PLANE + c->count); }
static uint32_t word(Call *c, int n) { return whole(c, n, INT32_MIN, UINT32_MAX); }

/** Samples of this size, at an address or in an array. No loop runs on past whole groups of four. */
static void *interleaved(Call *c, int n, int64_t sample_bytes) {
  if (!c->arrays[n].data) return floats(c, n, (sample_bytes * c->count + 3) / 4);
  require(c, c->count % 4 == 0 && c->arrays[n].size >= (size_t)(sample_bytes * c->count));
  return c->arrays[n].data;
}

static float *pairs(Call *c, int n) { return interleaved(c, n, 8); }

/** Defines an export, whose body reads its arguments and then names the call to make if they were all sound. */
#define KERNEL(name) static int call_##name(Call *c)
#define RUN(work) return c->is_refused ? 0 : (work)
#define RUN_VOID(work) RUN((work, 0))

KERNEL(gaussianNoise) {
  require(c, c->count % 8 == 0);
  float *out = planes(c, 0), *key = floats(c, 2, 4);
  const int64_t chunk = whole(c, 3, -0x1p53, 0x1p53);
  RUN_VOID(gaussian_noise(out, c->count, key, chunk));
}

KERNEL(cubic) {
  float *out = plane(c, 0);
  const int first = whole(c, 2, 0, MOST_INDEX);
  RUN_VOID(cubic(out, c->count, first, c->a[3], c->a[4], c->a[5], c->a[6], c->a[7]));
}

KERNEL(interpolateKnots) {
  const int cell = whole(c, 4, 1, MOST_INDEX), first = whole(c, 3, 0, cell - 1);
  int exponent;
  require(c, (cell & (cell - 1)) == 0 && frexp(c->a[6], &exponent) == 0.5 && exponent > -120 && exponent < 2);
  float *out = planes(c, 0), *knots = floats(c, 2, PLANE + (first + c->count) / cell);
  RUN_VOID(interpolate_knots(out, c->count, knots, first, cell, c->a[5], c->a[6], c->a[7], c->a[8], c->a[9]));
}

static int resample_planes(Call *c, int plane_count) {
  const int taps = whole(c, 4, 8, MOST_COUNT), phase_bits = whole(c, 5, 0, 16), skip = (plane_count - 1) * PLANE;
  require(c, taps % 8 == 0);
  const uint64_t position = whole(c, 6, 0, 0x1p53), step = whole(c, 7, 0, 0x1p40);
  float *out = floats(c, 0, skip + c->count), *table = floats(c, 3, (int64_t)taps << phase_bits);
  float *x = floats(c, 2, skip + ((position + step * (c->count + 8)) >> 32) + taps);
  RUN_VOID(resample(out, c->count, x, table, taps, phase_bits, position, step, plane_count));
}

KERNEL(resample) { return resample_planes(c, 2); }
KERNEL(resamplePlane) { return resample_planes(c, 1); }

KERNEL(convolve) {
  const int taps = whole(c, 4, 32, 32);
  float *out = plane(c, 0), *x = floats(c, 2, c->count + taps), *row = floats(c, 3, taps);
  RUN_VOID(convolve(out, c->count, x, row));
}

KERNEL(mapBits) {
  const int byte_count = whole(c, 2, 0, MOST_COUNT), bits_per_symbol = whole(c, 3, 1, 2);
  void *out = floats(c, 0, PLANE + 8 * byte_count / bits_per_symbol), *bytes = floats(c, 1, byte_count / 4);
  RUN_VOID(map_bits(out, bytes, byte_count, bits_per_symbol));
}

KERNEL(scaleAdd) {
  float *out = planes(c, 0), *x = planes(c, 2), *real = plane(c, 3);
  RUN_VOID(scale_add_to(out, c->count, x, real));
}

KERNEL(spread) {
  float *out = planes(c, 0), *real = plane(c, 2);
  RUN_VOID(spread(out, c->count, real, c->a[3], c->a[4]));
}

KERNEL(multiply) {
  float *out = planes(c, 0), *a = planes(c, 2), *b = planes(c, 3);
  RUN_VOID(multiply(out, c->count, a, b));
}

KERNEL(multiplyAdd) {
  float *out = planes(c, 0), *a = planes(c, 2), *b = planes(c, 3);
  RUN_VOID(multiply_add(out, c->count, a, b));
}

KERNEL(rotate) {
  float *out = planes(c, 0), *turns = plane(c, 4);
  const uint32_t phase = word(c, 2), step = word(c, 3);
  RUN_VOID(rotate(out, c->count, phase, step, turns));
}

KERNEL(fadeInterleave) {
  float *out = pairs(c, 0), *h = planes(c, 2), *x = planes(c, 3), *noise = planes(c, 4);
  RUN_VOID(fade_interleave(out, c->count, h, x, noise, c->a[5]));
}

KERNEL(fadeLevel) {
  float *out = pairs(c, 0), *h = planes(c, 2), *x = planes(c, 3), *noise = planes(c, 4), *level = plane(c, 5);
  RUN_VOID(fade_level(out, c->count, h, x, noise, level));
}

KERNEL(fadeTurn) {
  float *out = pairs(c, 0), *h = planes(c, 2), *x = planes(c, 3), *noise = planes(c, 4);
  float *level = plane(c, 5), *turns = plane(c, 8);
  const uint32_t phase = word(c, 6), step = word(c, 7);
  RUN_VOID(fade_turn(out, c->count, h, x, noise, level, phase, step, turns));
}

KERNEL(fadePairs) {
  float *out = pairs(c, 0), *x = pairs(c, 2), *h = planes(c, 3), *noise = planes(c, 4);
  RUN(fade_pairs(out, c->count, x, h, noise, c->a[5]));
}

KERNEL(encode) {
  const int bits = whole(c, 4, 8, 16), is_unsigned = whole(c, 5, 0, 1);
  require(c, bits % 8 == 0);
  void *out = interleaved(c, 0, bits / 4), *samples = pairs(c, 2);
  RUN(encode(out, c->count, samples, c->a[3], bits, is_unsigned));
}

#define EXPORT(name) {#name, call_##name}
static const struct { const char *name; int (*kernel)(Call *); } EXPORTS[] = {
    EXPORT(gaussianNoise), EXPORT(cubic),    EXPORT(interpolateKnots), EXPORT(resample),
    EXPORT(resamplePlane), EXPORT(convolve), EXPORT(scaleAdd),         EXPORT(spread),
    EXPORT(multiply),      EXPORT(rotate),   EXPORT(multiplyAdd),      EXPORT(fadeInterleave),
    EXPORT(fadeLevel),     EXPORT(fadeTurn), EXPORT(fadePairs),        EXPORT(encode),
    EXPORT(mapBits),
};

/** As a number it is NaN, which no check accepts. */
static void take_array(Call *c, int n, napi_env env, napi_value value) {
  napi_typedarray_type type = napi_int8_array;
  c->a[n] = NAN;
  if (n > 2) return require(c, 0);
  napi_get_typedarray_info(env, value, &type, &c->arrays[n].size, &c->arrays[n].data, NULL, NULL);
  require(c, type == napi_float32_array || type == napi_uint8_array);
  c->arrays[n].size *= type == napi_float32_array ? 4 : 1;
}

static napi_value dispatch(napi_env env, napi_callback_info info) {
  napi_value values[1 + MOST_ARGUMENTS], result;
  size_t given = 1 + MOST_ARGUMENTS;
  void *kernel, *memory = NULL;
  // Clearing all of it would take as long as reading the arguments.
  Call call;
  call.size = call.count = call.is_refused = 0;
  call.arrays[0].data = call.arrays[2].data = NULL;
  if (napi_get_cb_info(env, info, &given, values, NULL, &kernel) != napi_ok) return NULL;
  require(&call, napi_get_arraybuffer_info(env, values[0], &memory, &call.size) == napi_ok);
  call.memory = memory;
  for (size_t n = 0; n < MOST_ARGUMENTS; n++) {
    bool flag;
    if (n + 1 >= given) call.a[n] = NAN;
    else if (napi_get_value_double(env, values[n + 1], &call.a[n]) == napi_ok) continue;
    else if (napi_get_value_bool(env, values[n + 1], &flag) == napi_ok) call.a[n] = flag;
    else take_array(&call, n, env, values[n + 1]);
  }
  if (kernel != call_mapBits) call.count = whole(&call, 1, 0, MOST_COUNT);
  const int returned = ((int (*)(Call *))kernel)(&call);
  if (call.is_refused) napi_get_null(env, &result);
  else napi_create_int32(env, returned, &result);
  return result;
}

/** On a processor without AVX2 there are no exports. */
NAPI_MODULE_INIT() {
  __builtin_cpu_init();
  if (!__builtin_cpu_supports("avx2")) return exports;
  for (size_t n = 0; n < sizeof EXPORTS / sizeof *EXPORTS; n++) {
    napi_value function;
    napi_create_function(env, EXPORTS[n].name, NAPI_AUTO_LENGTH, dispatch, (void *)EXPORTS[n].kernel, &function);
    napi_set_named_property(env, exports, EXPORTS[n].name, function);
  }
  return exports;
}
