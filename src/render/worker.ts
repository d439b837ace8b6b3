// Makes every nth block of a run. Samples are addressable, so workers need nothing from one another.
import { parentPort, workerData } from 'node:worker_threads';
import { FadecastError } from '../errors.js';
import { reopenRun } from '../setup/open-run.js';
import { encodedPieces } from './pieces.js';
import { slotOf, SLOTS, type WorkerJob, type WorkerNews } from './slots.js';

const job = workerData as WorkerJob;
const tell = (news: WorkerNews): void => parentPort!.postMessage(news);

try {
  const emulator = await reopenRun(job.scenario, { blockSize: job.encoding.blockSize });
  let turn = 0;
  for await (const { count, bytes, gains, clipped } of encodedPieces(emulator, job.encoding, job.share)) {
    // Both counts wrap at 32 bits.
    Atomics.wait(job.released, 0, (turn - SLOTS) | 0);
    const slot = slotOf(job, turn++, count);
    slot.bytes.set(bytes);
    slot.gains?.set(gains!);
    tell({ count, clipped });
  }
  await emulator.stop();
  tell({ count: 0, clipped: 0 });
} catch (error) {
  if (!(error instanceof FadecastError)) throw error;
  tell({ failure: { code: error.code, message: error.message, exitCode: error.exitCode } });
}
