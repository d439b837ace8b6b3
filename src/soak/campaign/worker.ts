// The thread behind `threadRunner`.
import { parentPort } from 'node:worker_threads';
import { codeOf, FadecastError, messageOf } from '../../errors.js';
import { runOnce } from '../run/run-once.js';
import type { FromWorker, ToWorker } from './runner.js';

const send = (message: FromWorker): void => parentPort!.postMessage(message);
let current = new AbortController();

parentPort!.on('message', (message: ToWorker) => {
  if (message === 'abort') return current.abort();
  current = new AbortController();
  runOnce(message, current.signal, (sample) => send({ sample })).then(
    (outcome) => send({ outcome }),
    (error: unknown) => {
      const exitCode = error instanceof FadecastError ? error.exitCode : 1;
      send({ error: { code: String(codeOf(error) ?? 'FAILED'), message: messageOf(error), exitCode } });
    },
  );
});
