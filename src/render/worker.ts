// Makes the stripes that it is ordered to. Samples are addressable, so workers need nothing from one another.
import { parentPort, workerData } from 'node:worker_threads';
import type { Emulator } from '../emulator/types.js';
import { FadecastError, messageOf } from '../errors.js';
import { encodeSamples } from '../kernels/formats.js';
import { reopenRun } from '../setup/open-run.js';
import { type Answer, type Brief, type Order, PART_SAMPLES, Rings, type Stripe } from './stripes.js';

/** A costly channel is compiled within fewer samples. */
const MOST_REHEARSAL_MS = 1000;

const rings = new Rings();
const answer = (message: Answer): void => parentPort!.postMessage(message);

async function fill(emulator: Emulator, { sample, count, offset, planes, encodings }: Stripe): Promise<void> {
  const clipped = encodings.map((): number[] => []);
  for (let done = 0; done < count; done += PART_SAMPLES) {
    const length = Math.min(PART_SAMPLES, count - done);
    const span = rings.span(planes, offset + done, length);
    await emulator.makeSpan(sample + done, span);
    encodings.forEach(({ format, scale }, index) => {
      const codes = rings.codes(format, offset + done, length);
      clipped[index].push(encodeSamples(span.iq, format, scale, codes).clipped);
    });
  }
  answer({ clipped });
}

async function obey(emulator: Emulator, order: Order): Promise<Emulator> {
  if ('scenario' in order) return emulator.stop().then(() => reopenRun(order.scenario, {}));
  if ('stripe' in order) await fill(emulator, order.stripe);
  else if ('change' in order) emulator.adopt(order.change);
  else rings.set(order.ring, order.memory);
  return emulator;
}

function fail(error: unknown): void {
  answer({ failure: messageOf(error), isExpected: error instanceof FadecastError });
}

/** Makes the run's first samples and throws them away, so that the code is compiled before any of them is due. */
async function rehearse({ scenario, rehearsalSamples }: Brief): Promise<void> {
  const emulator = await reopenRun(scenario, {});
  const iq = new Float32Array(2 * PART_SAMPLES);
  const endMs = performance.now() + MOST_REHEARSAL_MS;
  for (let done = 0; done < rehearsalSamples && performance.now() < endMs; done += PART_SAMPLES) {
    await emulator.makeSpan(emulator.startSample + done, { iq });
  }
  await emulator.stop();
}

async function begin(brief: Brief): Promise<Emulator> {
  if (brief.rehearsalSamples > 0) await rehearse(brief);
  return reopenRun(brief.scenario, {});
}

let work = begin(workerData as Brief);
work.then(() => answer({ clipped: [] }), fail);
parentPort!.on('message', (order: Order) => {
  work = work.then((emulator) => obey(emulator, order));
  work.catch(fail);
});
