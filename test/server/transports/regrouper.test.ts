import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BufferPool } from '../../../src/server/buffer-pool.js';
import { MAX_POOL_BYTES } from '../../../src/server/limits.js';
import { Regrouper } from '../../../src/server/transports/regrouper.js';

test('any pieces come out as whole units with the same bytes, though their arrays are written again', () => {
  const pieces = fc.array(fc.uint8Array({ maxLength: 40 }));
  const property = fc.property(fc.integer({ min: 1, max: 30 }), pieces, (unit, given) => {
    const regrouper = new Regrouper(unit);
    const out = given.map((piece) => {
      const lent = piece.slice();
      const whole = Buffer.from(regrouper.push(lent));
      lent.fill(0xee);
      expect(whole.length % unit).toBe(0);
      return whole;
    });
    expect(Buffer.concat([...out, regrouper.flush(1)])).toEqual(Buffer.concat(given));
  });
  fc.assert(property, { seed: 1 });
});

test('the pool keeps buffers of several sizes, and lets the stalest size go when it is full', () => {
  const pool = new BufferPool();
  const [a, b, c] = [0, 1, 2].map((more) => pool.take(MAX_POOL_BYTES / 2 - 10 + more));
  for (const buffer of [a, b, c]) pool.give(buffer);
  expect([a, b, c].map((buffer) => pool.take(buffer.length) === buffer)).toEqual([false, true, true]);
});
