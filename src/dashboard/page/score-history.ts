import type { ReceiverStatus } from '../../client/status.js';
import { FRAMES_PER_S } from '../messages.js';
import { HISTORY_S } from './history.js';

const CAPACITY = HISTORY_S * FRAMES_PER_S;

interface Stretch {
  fromS: number;
  toS: number;
}

/** A receiver's error rate and its time out of lock, from how its totals grow between one status and the next. */
export class ScoreHistory {
  readonly rates: (Stretch & { ber: number })[] = [];
  readonly outages: Stretch[] = [];
  #last?: ReceiverStatus;

  /** Times are those at which the bits were sent, so that errors lie under the fade that caused them. */
  add(now: ReceiverStatus, streamS: number, sampleRate: number): void {
    const last = this.#last?.connected && this.#last.bits <= now.bits ? this.#last : undefined;
    this.#last = now;
    const [fromS, toS] = [(last ?? now).sample / sampleRate, now.sample / sampleRate];
    const lockedS = Math.max(fromS, (now.lockSample ?? 0) / sampleRate);
    if (last && now.bits > last.bits) {
      const ber = (now.errors - last.errors) / (now.bits - last.bits);
      this.rates.push({ fromS: Math.min(toS, lockedS), toS, ber });
    }
    const wasOut = last !== undefined && !last.locked;
    if (now.connected && !now.locked) this.#markOutage(wasOut, toS, streamS);
    else if (last && now.locked && (wasOut || now.lockSample !== last.lockSample))
      this.#markOutage(wasOut, fromS, lockedS);
    for (const list of [this.rates, this.outages]) list.splice(0, list.length - CAPACITY);
  }

  #markOutage(goesOn: boolean, fromS: number, toS: number): void {
    if (goesOn) this.outages.at(-1)!.toS = toS;
    else this.outages.push({ fromS, toS });
  }
}
