import type { Emulator } from '../emulator/types.js';
import { messageOf, type Reporter } from '../errors.js';

/**
 * Tells the scenario's chart of a receiver's lock. Lock is a condition that lasts, so a node that waits for it also
 * hears of one that was gained before the node was entered.
 */
export class LockEvents {
  #event?: 'locked' | 'unlocked';
  /** The node that last had its chance to hear `#event`. */
  #toldNode?: string;
  #warned = false;

  constructor(
    private readonly emulator: Emulator,
    private readonly reporter: Reporter,
  ) {}

  set(locked: boolean): void {
    this.#event = locked ? 'locked' : 'unlocked';
    this.#toldNode = undefined;
    this.review();
  }

  /** Call it now and then, to notice a new node. */
  review(): void {
    const event = this.#event;
    const { node, events = [], ended } = this.emulator.status();
    if (!event || ended || node === this.#toldNode) return;
    this.#toldNode = node;
    if (!events.includes(event)) return;
    try {
      this.reporter.info(`receiver: event ${event} at sample ${this.emulator.send(event)}`);
    } catch (error) {
      if (!this.#warned) this.reporter.warn(`the chart no longer hears of lock. ${messageOf(error)}`);
      this.#warned = true;
    }
  }
}
