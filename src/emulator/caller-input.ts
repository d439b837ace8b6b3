// A caller's stream of arrays, as the channel's input.
import type { Observable } from 'rxjs';
import { FadecastError } from '../errors.js';
import type { SampleInput } from '../sources/sample-input.js';
import { MAX_HELD_SAMPLES } from './input-feed.js';

export function checkPairs(iq: unknown): asserts iq is Float32Array {
  if (iq instanceof Float32Array && iq.length % 2 === 0) return;
  const cause =
    iq instanceof Float32Array
      ? `An array of ${iq.length} values stops mid-sample`
      : 'That is no Float32Array';
  throw new FadecastError('BAD_USAGE', `${cause}. Pass interleaved I, Q in a Float32Array of even length.`);
}

/** `next` gives an array of our own, or nothing at the end. */
function inputFrom(
  kind: SampleInput['kind'],
  next: () => Promise<Float32Array | undefined>,
  close: () => void,
): SampleInput {
  let rest: Float32Array = new Float32Array(0);
  return {
    kind,
    async read(_, maxSamples) {
      while (rest.length === 0) {
        const piece = await next();
        if (!piece) break;
        rest = piece;
      }
      const part = rest.subarray(0, 2 * maxSamples);
      rest = rest.subarray(part.length);
      return part;
    },
    close: async () => close(),
  };
}

/** The caller may fill its array again, so it is copied. */
function copyOf(iq: unknown): Float32Array {
  checkPairs(iq);
  return iq.slice();
}

/** An iterable is asked for more only when the channel needs it. */
export function iterableInput(source: AsyncIterable<Float32Array> | Iterable<Float32Array>): SampleInput {
  const pieces = (async function* () {
    for await (const iq of source) yield copyOf(iq);
  })();
  return inputFrom(
    'pipe',
    async () => (await pieces.next()).value ?? undefined,
    () => void pieces.return().catch(() => {}),
  );
}

/** An observable cannot be held back, so what it sends is queued, up to a limit. */
export function observableInput(source: Observable<Float32Array>): SampleInput {
  const queue: Float32Array[] = [];
  let queuedSamples = 0;
  let end: { error?: unknown } | undefined;
  let wake = (): void => {};
  const finish = (error?: unknown): void => {
    end ??= { error };
    wake();
  };
  const enqueue = (iq: Float32Array): void => {
    if (queuedSamples > MAX_HELD_SAMPLES) {
      const mend = 'Send it more slowly, or pass an iterable, which is read on demand.';
      throw new FadecastError(
        'INPUT_OVERRUN',
        `The observable is over ${MAX_HELD_SAMPLES} samples ahead. ${mend}`,
      );
    }
    queue.push(copyOf(iq));
    queuedSamples += iq.length / 2;
    wake();
  };
  const subscription = source.subscribe({
    next(iq) {
      try {
        if (!end) enqueue(iq);
      } catch (error) {
        finish(error);
      }
    },
    error: finish,
    complete: finish,
  });
  const next = async (): Promise<Float32Array | undefined> => {
    while (queue.length === 0 && !end) await new Promise<void>((resolve) => (wake = resolve));
    const piece = queue.shift();
    if (!piece && end?.error !== undefined) throw end.error;
    queuedSamples -= (piece?.length ?? 0) / 2;
    return piece;
  };
  return inputFrom('live', next, () => {
    subscription.unsubscribe();
    finish();
  });
}
