// A measurement as complex samples that can be read anywhere, so that no pass over it holds more than a piece.

export interface Series {
  rateHz: number;
  length: number;
  /** Exactly `count` samples, as interleaved I, Q. */
  read(first: number, count: number): Promise<Float32Array>;
}

export const PIECE_SAMPLES = 2 ** 16;
/** A series no longer than this is worked out once, and kept. */
const KEPT_SAMPLES = 2 ** 20;

export async function* piecesOf(
  series: Series,
  from = 0,
  to = series.length,
  pieceSamples = PIECE_SAMPLES,
): AsyncGenerator<Float32Array> {
  for (let first = from; first < to; first += pieceSamples)
    yield await series.read(first, Math.min(pieceSamples, to - first));
}

export function seriesOf(iq: Float32Array, rateHz: number): Series {
  return {
    rateHz,
    length: iq.length / 2,
    read: async (first, count) => iq.subarray(2 * first, 2 * (first + count)),
  };
}

/**
 * The series moved down by `shiftHz`, with each `factor` samples replaced by their mean. White noise stays white, at
 * 1/factor of its power.
 */
export async function narrowed(source: Series, shiftHz: number, factor: number): Promise<Series> {
  const turnsPerSample = shiftHz / source.rateHz;
  const [stepCos, stepSin] = [Math.cos, Math.sin].map((of) => of(-2 * Math.PI * turnsPerSample));
  async function read(first: number, count: number): Promise<Float32Array> {
    const out = new Float32Array(2 * count);
    const angle = -2 * Math.PI * ((first * factor * turnsPerSample) % 1);
    const sum = { cos: Math.cos(angle), sin: Math.sin(angle), i: 0, q: 0, taken: 0, made: 0 };
    const add = (piece: Float32Array): void => {
      let { cos, sin, i, q, taken, made } = sum;
      for (let at = 0; at < piece.length; at += 2) {
        i += piece[at] * cos - piece[at + 1] * sin;
        q += piece[at] * sin + piece[at + 1] * cos;
        const nextCos = cos * stepCos - sin * stepSin;
        sin = cos * stepSin + sin * stepCos;
        cos = nextCos;
        if (++taken < factor) continue;
        out[made++] = i / factor;
        out[made++] = q / factor;
        i = q = taken = 0;
      }
      Object.assign(sum, { cos, sin, i, q, taken, made });
    };
    for await (const piece of piecesOf(source, first * factor, (first + count) * factor)) add(piece);
    return out;
  }
  const [rateHz, length] = [source.rateHz / factor, Math.floor(source.length / factor)];
  return length <= KEPT_SAMPLES ? seriesOf(await read(0, length), rateHz) : { rateHz, length, read };
}
