// Makes every nth block of a run. Samples are addressable, so workers need nothing from one another.
import { parentPort, workerData } from 'node:worker_threads';
import { FadecastError } from '../errors.js';
import { BYTES_PER_SAMPLE } from '../kernels/formats.js';
import { reopenRun } from '../setup/open-run.js';
import { encodedPieces } from './pieces.js';
import { slotOf, SLOTS, type WorkerJob, type WorkerNews } from './slots.js';

/** A block is filled in parts that fit the processor's cache. */
const CACHED_BLOCK_SAMPLES = 16_384;

const job = workerData as WorkerJob;
const tell = (news: WorkerNews): void => parentPort!.postMessage(news);

async function work(): Promise<void> {
  const { scenario, encoding, share, released } = job;
  const blockSize = Math.min(encoding.blockSize, CACHED_BLOCK_SAMPLES);
  const emulator = await reopenRun(scenario, { blockSize });
  const stripes = { ...share, stripeSamples: encoding.blockSize };
  let [turn, filled] = [0, { count: 0, clipped: 0 }];
  for await (const { count, bytes, gains, clipped } of encodedPieces(
    emulator,
    { ...encoding, blockSize },
    stripes,
  )) {
    // Both counts wrap at 32 bits.
    Atomics.wait(released, 0, (turn - SLOTS) | 0);
    const slot = slotOf(job, turn, encoding.blockSize);
    slot.bytes.set(bytes, filled.count * BYTES_PER_SAMPLE[encoding.format]);
    slot.gains?.set(gains!, filled.count * BYTES_PER_SAMPLE.cf32);
    filled = { count: filled.count + count, clipped: filled.clipped + clipped };
    if (filled.count < encoding.blockSize) continue;
    tell(filled);
    [turn, filled] = [turn + 1, { count: 0, clipped: 0 }];
  }
  if (filled.count > 0) tell(filled);
  await emulator.stop();
  tell({ count: 0, clipped: 0 });
}

work().catch((error: unknown) => {
  if (!(error instanceof FadecastError)) throw error;
  tell({ failure: { code: error.code, message: error.message, exitCode: error.exitCode } });
});
