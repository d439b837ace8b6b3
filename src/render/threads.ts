import { on } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Emulator } from '../emulator/types.js';
import { FadecastError } from '../errors.js';
import type { Encoding, Piece } from './pieces.js';
import { allocateSlots, slotOf, type WorkerJob, type WorkerNews } from './slots.js';

export const MAX_THREADS = 64;

/** The same pieces as one thread makes, from workers that take the blocks in turn. */
export async function* threadedPieces(
  emulator: Emulator,
  encoding: Encoding,
  threads: number,
): AsyncGenerator<Piece, void> {
  const { startSample, endSample } = emulator;
  const samples = Number.isFinite(endSample) ? endSample - startSample : undefined;
  const scenario = { ...emulator.saveScenario(), samples };
  const crew = Array.from({ length: threads }, (_, index) => {
    const job: WorkerJob = {
      scenario,
      encoding,
      share: { index, count: threads },
      ...allocateSlots(encoding),
    };
    const worker = new Worker(new URL('./worker.js', import.meta.url), { workerData: job });
    return { job, worker, news: on(worker, 'message') };
  });
  try {
    let state: string | undefined;
    for (let block = 0, sample = startSample; ; block++) {
      if (block >= 2) {
        const { released } = crew[(block - 2) % threads].job;
        Atomics.add(released, 0, 1);
        Atomics.notify(released, 0);
      }
      const { job, news } = crew[block % threads];
      const [told] = (await news.next()).value as [WorkerNews];
      if ('failure' in told)
        throw new FadecastError(told.failure.code, told.failure.message, told.failure.exitCode);
      if (told.count === 0) return;
      // A forecast begins with the state at its start, which is news only if it differs.
      const outlook = emulator.forecast(sample, (sample += told.count), Infinity);
      const events = outlook.slice(outlook[0].state === state ? 1 : 0);
      state = outlook.at(-1)!.state;
      yield { ...told, ...slotOf(job, Math.floor(block / threads), told.count), events };
    }
  } finally {
    await Promise.all(crew.map(({ worker }) => worker.terminate()));
  }
}
