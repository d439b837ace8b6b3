import { REQUEST_BURST, REQUESTS_PER_S } from './limits.js';
import { Refusal } from './refusal.js';

const MAX_CALLERS = 10_000;

/** A token bucket for each caller. */
export class RateLimit {
  readonly #buckets = new Map<string, { left: number; atMs: number }>();

  /** Counts one request, or throws a Refusal. */
  take(caller: string, nowMs = performance.now()): void {
    if (this.#buckets.size >= MAX_CALLERS) this.#buckets.clear();
    const before = this.#buckets.get(caller) ?? { left: REQUEST_BURST, atMs: nowMs };
    const left = Math.min(REQUEST_BURST, before.left + ((nowMs - before.atMs) * REQUESTS_PER_S) / 1000);
    if (left < 1) {
      const message = `That is more than ${REQUESTS_PER_S} requests a second. Wait a moment and send it again.`;
      throw new Refusal(429, 'TOO_MANY_REQUESTS', message, { 'Retry-After': '1' });
    }
    this.#buckets.set(caller, { left: left - 1, atMs: nowMs });
  }
}
