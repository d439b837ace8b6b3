// Where runs are made: here, or on a thread each, so that the signals of parallel jobs do not share a core.
import { Worker } from 'node:worker_threads';
import { FadecastError } from '../../errors.js';
import { runOnce } from '../run/run-once.js';
import type { RunOutcome, RunSpec } from '../types.js';

export interface Runner {
  /** One at a time. After `signal` aborts, it rejects once the decoder has been stopped. */
  run(spec: RunSpec, signal: AbortSignal, onSample?: (sample: number) => void): Promise<RunOutcome>;
  close(): Promise<unknown>;
}

export type ToWorker = RunSpec | 'abort';
export type FromWorker =
  | { sample: number }
  | { outcome: RunOutcome }
  | { error: { code: string; message: string; exitCode: 1 | 2 } };

export const localRunner = (): Runner => ({ run: runOnce, close: async () => {} });

export function threadRunner(): Runner {
  // Sockets close descriptors that fs opened. A worker that tracked those would close their numbers again.
  const worker = new Worker(new URL('./worker.js', import.meta.url), { trackUnmanagedFds: false });
  const died = new Promise<never>((_, reject) => worker.on('error', reject));
  died.catch(() => {});
  const send = (message: ToWorker): void => worker.postMessage(message);
  const abort = (): void => send('abort');
  return {
    async run(spec, signal, onSample) {
      signal.throwIfAborted();
      const answer = new Promise<RunOutcome>((resolve, reject) => {
        worker.on('message', (message: FromWorker) => {
          if ('sample' in message) onSample?.(message.sample);
          else if ('outcome' in message) resolve(message.outcome);
          else reject(new FadecastError(message.error.code, message.error.message, message.error.exitCode));
        });
      });
      signal.addEventListener('abort', abort);
      send(spec);
      return Promise.race([answer, died]).finally(() => {
        signal.removeEventListener('abort', abort);
        worker.removeAllListeners('message');
      });
    },
    close: () => worker.terminate(),
  };
}
