import seedrandom from 'seedrandom';

export type Seed = number | string;

/** 128 bits that name one random stream. */
export type StreamKey = Uint32Array;

/** Spelled out, so that the published types do not need seedrandom's. */
export interface UniformStream {
  (): number;
  int32(): number;
  state(): { i: number; j: number; S: number[] };
}

/**
 * Uniform numbers in [0, 1) for the stream `name`. The seed 1 and the text "1" are the same seed.
 * seedrandom's ARC4 folds a key to 256 bytes and treats a repeated key as the key itself, so the
 * length goes in front and JSON keeps the parts apart.
 */
export function uniformStream(seed: Seed, name: string): UniformStream {
  const utf8 = new TextEncoder().encode(JSON.stringify([String(seed), name]));
  return seedrandom(`${utf8.length}:${String.fromCharCode(...utf8)}`, { state: true });
}

/** A copy that goes on from the same place. */
export function cloneStream(stream: UniformStream): UniformStream {
  return seedrandom('', { state: stream.state() });
}

export function streamKey(seed: Seed, name: string): StreamKey {
  const random = uniformStream(seed, name);
  return Uint32Array.from({ length: 4 }, () => random.int32());
}

export function drawSeed(): number {
  return crypto.getRandomValues(new Uint32Array(1))[0];
}
