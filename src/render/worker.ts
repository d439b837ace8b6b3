// Makes the stripes that it is ordered to. Samples are addressable, so workers need nothing from one another.
import { parentPort, workerData } from 'node:worker_threads';
import type { Emulator } from '../emulator/types.js';
import { FadecastError, messageOf } from '../errors.js';
import { encodeSamples } from '../kernels/formats.js';
import type { Scenario } from '../scenario/schema.js';
import { reopenRun } from '../setup/open-run.js';
import { type Answer, type Order, PART_SAMPLES, Rings, type Stripe } from './stripes.js';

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

let work = reopenRun(workerData as Scenario, {});
work.then(() => answer({ clipped: [] }), fail);
parentPort!.on('message', (order: Order) => {
  work = work.then((emulator) => obey(emulator, order));
  work.catch(fail);
});
