import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BufferPool } from '../../src/server/buffer-pool.js';
import { ClientQueue } from '../../src/server/client-queue.js';
import { MAX_GAP_EVENTS, MAX_IN_FLIGHT_BYTES } from '../../src/server/limits.js';
import { Packet } from '../../src/server/packet.js';

/** A client that writes only when told to. */
function manualClient({ borrows = false } = {}) {
  const [heard, pending] = [[], []];
  const sink = {
    borrows,
    send({ header: { sample, count }, bytes }, done, afterGap) {
      heard.push({ type: 'block', sample, count, afterGap });
      pending.push({ done, size: bytes.length });
    },
    tell(message, done) {
      heard.push(message);
      pending.push({ done, size: 0 });
    },
    end: (failed) => heard.push({ type: 'closed', failed }),
  };
  const write = (count) => {
    while (count-- > 0 && pending.length > 0) pending.shift().done();
  };
  return { queue: new ClientQueue(sink, () => {}), heard, pending, write };
}

const delivery = (sample, count, events = []) => ({
  fromSample: sample,
  toSample: sample + count,
  count,
  events,
  packets: [new Packet({ sample, count }, 8 * count, new BufferPool())],
});
const weatherAt = (sample) => ({ type: 'weather', sample, state: 'rain' });

test('however a client reads, blocks and gaps tile the stream, no weather is lost, and the queue is bounded', () => {
  const [limitBytes, maxCount] = [400_000, 30_000];
  const step = fc.record({
    count: fc.integer({ min: 1, max: maxCount }),
    weather: fc.boolean(),
    writes: fc.constantFrom(0, 0, 0, 1, 5),
  });
  let gaps = 0;
  const property = fc.property(fc.array(step, { maxLength: 60, size: 'max' }), (steps) => {
    const { queue, heard, pending, write } = manualClient();
    const weather = [];
    let total = 0;
    for (const { count, writes, ...given } of steps) {
      const events = given.weather ? [weatherAt(total)] : [];
      weather.push(...events);
      queue.push(delivery(total, count, events));
      queue.trim(limitBytes);
      total += count;
      expect(queue.queuedBytes).toBeLessThanOrEqual(limitBytes);
      expect(pending.reduce((sum, { size }) => sum + size, 0)).toBeLessThan(
        MAX_IN_FLIGHT_BYTES + 8 * maxCount,
      );
      write(writes);
    }
    queue.finish({ type: 'end', sample: total });
    write(Infinity);

    const tiles = heard.filter(({ type }) => type === 'block' || type === 'gap');
    let next = 0;
    for (const [index, tile] of tiles.entries()) {
      expect(tile.sample).toBe(next);
      if (tile.type === 'block') expect(tile.afterGap).toBe(tiles[index - 1]?.type === 'gap');
      next += tile.count;
    }
    expect([next, queue.sentSamples + queue.droppedSamples]).toEqual([total, total]);
    expect(heard.filter(({ type }) => type === 'weather')).toEqual(weather);
    expect(heard.slice(-2).map(({ type }) => type)).toEqual(['end', 'closed']);
    gaps += queue.gaps;
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
  expect(gaps).toBeGreaterThan(60);
});

test('a long gap keeps only its latest changes of weather', () => {
  const { queue, heard, write } = manualClient();
  queue.push(delivery(0, 65_536));
  const end = 65_536 + 3 * MAX_GAP_EVENTS;
  for (let sample = 65_536; sample <= end; sample++) {
    queue.push(delivery(sample, 1, sample < end ? [weatherAt(sample)] : []));
    queue.trim(0);
  }
  write(Infinity);
  const weather = heard.filter(({ type }) => type === 'weather');
  expect(weather).toHaveLength(MAX_GAP_EVENTS);
  expect(weather.at(-1).sample).toBe(end - 1);
});

test("one client's gap flag does not reach the others, and the index has 64 bits", () => {
  const packet = new Packet({ sample: 2 ** 32 + 1, count: 1 }, 2, new BufferPool());
  packet.bytes.set([0xaa, 0xbb]);
  const hex = (afterGap) => Buffer.from(packet.framed(afterGap)).toString('hex');
  expect(hex(true)).toBe('0100000001000000' + '01000000' + '01000000' + 'aabb');
  expect(hex(false)).toBe('0100000001000000' + '01000000' + '00000000' + 'aabb');
});

test("a packet's bytes are used again only when no client can still read them", () => {
  const isReusedAfter = (clients, writers) => {
    const pool = new BufferPool();
    const packet = new Packet({ sample: 0, count: 4096 }, 32_768, pool);
    for (const { queue } of clients) queue.push({ ...delivery(0, 4096), packets: [packet] });
    packet.release();
    for (const { write } of clients.slice(0, writers)) write(1);
    return new Packet({ sample: 4096, count: 4096 }, 32_768, pool).bytes.buffer === packet.bytes.buffer;
  };
  const borrower = () => manualClient({ borrows: true });
  expect(isReusedAfter([borrower(), borrower()], 2)).toBe(true);
  expect(isReusedAfter([borrower(), borrower()], 1)).toBe(false);
  expect(isReusedAfter([borrower(), manualClient()], 2)).toBe(false);
});
