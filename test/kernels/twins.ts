// Plain versions of the random kernels, from the algorithms' papers.
const rotate = (x, bits) => ((x << bits) | (x >>> (32 - bits))) >>> 0;
// prettier-ignore
const ROTATIONS = [[10, 26], [11, 21], [13, 27], [23, 5], [6, 20], [17, 11], [25, 10], [18, 20]];

/** Threefry-4x32-20 (Salmon et al., 2011). */
export function threefry(key, counter) {
  const schedule = [...key, key.reduce((sum, word) => sum ^ word, 0x1bd11bda)];
  const x = Uint32Array.from(counter, (word, index) => word + key[index]);
  const mix = (a, b, bits) => {
    x[a] += x[b];
    x[b] = rotate(x[b], bits) ^ x[a];
  };
  for (let round = 0; round < 20; round++) {
    mix(0, round % 2 ? 3 : 1, ROTATIONS[round % 8][0]);
    mix(2, round % 2 ? 1 : 3, ROTATIONS[round % 8][1]);
    if (round % 4 < 3) continue;
    const injection = (round + 1) / 4;
    for (let index = 0; index < 4; index++) x[index] += schedule[(injection + index) % 5];
    x[3] += injection;
  }
  return x;
}

/** One step of xoshiro128+ (Blackman and Vigna, 2018). */
function xoshiro(s) {
  const result = (s[0] + s[3]) >>> 0;
  const shifted = s[1] << 9;
  s[2] ^= s[0];
  s[3] ^= s[1];
  s[1] ^= s[2];
  s[0] ^= s[3];
  s[2] ^= shifted;
  s[3] = rotate(s[3], 11);
  return result;
}

export function words(key, chunk, pass, count) {
  const lanes = [0, 1, 2, 3].map((lane) =>
    threefry(key, [chunk >>> 0, Math.floor(chunk / 2 ** 32), lane, pass]),
  );
  return Array.from({ length: count }, (_, index) => xoshiro(lanes[index % 4]));
}

/** Box–Muller. */
export function normals(key, chunk, count) {
  const angles = words(key, chunk, 1, count);
  return words(key, chunk, 0, count).map((word, index) => {
    const uniform = Math.fround((word & 0x7fffffff) | 1) / 2 ** 31;
    const radius = (word >>> 31 ? -1 : 1) * Math.sqrt(-2 * Math.log(uniform));
    const angle = ((angles[index] | 0) / 2 ** 31) * (Math.PI / 2);
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });
}
