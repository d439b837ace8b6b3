import type { ReceiverStatus } from '../../client/status.js';
import { describeLock } from '../../client/words.js';
import { byId, setNote } from './dom.js';
import { count } from './format.js';
import { Plot, TIME_AXIS, type Screen } from './plot.js';
import type { Panel, Run } from './run.js';
import { palette } from './theme.js';

/** The axis holds log10 of the error rate. Its lowest tick stands for no errors at all. */
const NONE = -8;
const EXPONENTS = [NONE, -6, -4, -2, 0];

function summary(receiver: ReceiverStatus): string {
  const { bits, errors, ber, slips } = receiver;
  const lock = describeLock(receiver);
  if (ber === null) return lock;
  const rate = errors > 0 ? [`BER ${ber.toExponential(2)}`] : [];
  return [lock, ...rate, `${count(errors)} errors in ${count(bits)} bits`, `${count(slips)} slips`].join(
    ' · ',
  );
}

/** A scored receiver's error rate and lock, on the gain's time axis. */
export class ReceiverPanel implements Panel {
  #run?: Run;
  readonly #plot = new Plot('receiver', {
    x: TIME_AXIS,
    y: { splits: EXPONENTS, values: ['0', '1e−6', '1e−4', '1e−2', '1'] },
    topPx: 6,
    under: (screen) => this.#paintOutages(screen),
    over: (screen) => this.#paintRates(screen),
  });

  draw(run: Run): void {
    const { receiver } = (this.#run = run).status;
    byId('receiver').parentElement!.hidden = !receiver;
    if (!receiver) return;
    this.#plot.show(run.shownS, [NONE - 0.5, 0]);
    setNote('receiver-note', summary(receiver));
    byId('receiver-note').classList.toggle('bad', receiver.connected && !receiver.locked);
  }

  #paintOutages({ context, x, height }: Screen): void {
    context.fillStyle = palette.bad;
    context.globalAlpha = 0.22;
    for (const { fromS, toS } of this.#run?.scores.outages ?? [])
      context.fillRect(x(fromS), 0, Math.max(2, x(toS) - x(fromS)), height);
  }

  #paintRates({ context, x, y }: Screen): void {
    for (const { fromS, toS, ber } of this.#run?.scores.rates ?? []) {
      context.fillStyle = ber > 0 ? palette.trace : palette.good;
      const exponent = ber > 0 ? Math.max(NONE + 1, Math.log10(ber)) : NONE;
      context.fillRect(x(fromS), y(exponent) - 1.5, Math.max(2, x(toS) - x(fromS)), 3);
    }
  }
}
