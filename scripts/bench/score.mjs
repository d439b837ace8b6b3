// How fast `score` takes a receiver's bits, start-up included. It makes the run again, for its ideal receiver.
import { join } from 'node:path';
import {
  fadecast,
  inTurn,
  printTable,
  ranged,
  RICE,
  run,
  scenarioFile,
  SCRATCH,
  verdict,
} from './support.mjs';

/** At two samples for each QPSK symbol, there is one bit for each sample. */
const BITS = 1e8;

export default async function score() {
  const file = scenarioFile({ ...RICE, samples: BITS, source: { type: 'qpsk', symbolRate: '1.2M' } });
  const bits = join(SCRATCH, 'sent.bits');
  await run(fadecast('render', file, '--bits', bits, '-o', '/dev/null'));
  const trial = async () => {
    const { stdout, seconds } = await run(fadecast('score', file, '--bits', bits, '--json'));
    return JSON.parse(stdout).bits / seconds / 1e6;
  };
  const { rate } = await inTurn({ rate: trial }, 3);
  printTable(
    ['`score`', 'Mbit/s', 'Target'],
    [['QPSK at two samples a symbol', ranged(rate), verdict(rate.median >= 20, '20 Mbit/s')]],
  );
}
