import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rowsSent, scalingNote } from '../../../src/sources/pictures/imagers.js';
import { CONTENTS } from '../../../src/sources/pictures/index.js';
import { scaledTo, wholePicture } from '../../../src/sources/pictures/picture.js';

const imagerNamed = (name) => CONTENTS.find((content) => content.name === name).imager;
const ramp = (width, height) => ({ width, height, pixels: new Uint8Array(width * height).map((_, n) => n) });
const sender = (name, picture) => imagerNamed(name).send(rowsSent(imagerNamed(name), picture), 56);

/** Joins the frames' packet zones, and walks the packets by their lengths. Each frame's pointer must agree. */
function packetsOf(sent, frames) {
  const all = Array.from({ length: frames }, (_, index) => Buffer.from(sent.frame(index).data));
  const zone = Buffer.concat(all.map((data) => data.subarray(2)));
  const [packets, pointers] = [[], all.map(() => 2047)];
  for (let at = 0; at < zone.length; at += 7 + zone.readUInt16BE(at + 4)) {
    pointers[Math.floor(at / 884)] = Math.min(pointers[Math.floor(at / 884)], at % 884);
    const [apid, sequence] = [zone.readUInt16BE(at), zone.readUInt16BE(at + 2)];
    const data = zone.subarray(at + 6, at + 7 + zone.readUInt16BE(at + 4));
    if (apid !== 2047) packets.push({ flags: sequence >> 14, count: sequence & 0x3fff, data });
  }
  expect(all.map((data) => data.readUInt16BE(0))).toEqual(pointers);
  return packets;
}

test('a GOES line is Rice blocks that are not compressed', () => {
  // Decoded by libaec as the pixels 0 to 15.
  const [, line] = packetsOf(sender('goes-xrit', ramp(16, 1)), 2);
  expect(line.data.subarray(0, -2).toString('hex')).toBe('e00020406080a0c0e10121416181a1c1e0');
});

test('at any width, the packets hold every line, and their count runs on into the next picture', () => {
  const widths = fc.oneof(fc.integer({ min: 1, max: 2200 }), fc.integer({ min: 866, max: 880 }));
  const property = fc.property(widths, (width) => {
    const picture = ramp(width, 20);
    const sent = sender('gk2a-xrit', picture);
    const packets = packetsOf(sent, 2 * sent.pictureFrames);
    expect(packets.map(({ count }) => count)).toEqual(packets.map((_, n) => n));
    expect(packets.map(({ flags }) => flags).join('')).toBe('102'.repeat(20));
    const lines = packets.filter(({ flags }) => flags !== 1).map(({ data }) => data.subarray(0, -2));
    expect(Buffer.concat(lines).equals(Buffer.concat([picture.pixels, picture.pixels]))).toBe(true);
    const times = [0, 30].map((n) => /IR105_(\d+_\d+)/.exec(packets[n].data.toString('latin1'))[1]);
    expect(times[1] > times[0]).toBe(true);
  });
  fc.assert(property, { seed: 4, numRuns: 40 });
});

test.each(CONTENTS.map(({ name }) => name))('a frame of %s is the same when it is made alone', (name) => {
  const property = fc.property(fc.oneof(fc.nat(5000), fc.nat(2 ** 31 - 1)), (first) => {
    const [inOrder, alone] = [sender(name, ramp(64, 10)), sender(name, ramp(64, 10))];
    for (let index = first; index < first + 20; index++) inOrder.frame(index);
    expect(alone.frame(first + 20)).toEqual(inOrder.frame(first + 20));
    expect(alone.frame(first).data).toHaveLength(886);
  });
  fc.assert(property, { seed: 5, numRuns: 8 });
});

test('scaling takes the mean of the area that a pixel covers', () => {
  const picture = { width: 3, height: 2, pixels: Uint8Array.of(0, 30, 60, 100, 130, 160) };
  expect([...wholePicture(scaledTo({ width: 2, height: 1 }, picture)).pixels]).toEqual([60, 100]);
  expect([...scaledTo({ width: 6, height: 4 }, picture).row(3)]).toEqual([100, 100, 130, 130, 160, 160]);
});

test.each([
  ['goes-xrit', 997, 613, undefined],
  ['goes-xrit', 10_848, 100, '5424 × 50'],
  ['gk2a-xrit', 640, 483, '640 × 480'],
  ['avhrr', 1024, 300, '2048 × 600'],
  ['virr', 1, 5000, '2048 × 8192'],
])('%s sends %d × %d as %s', (name, width, height, size) => {
  expect(scalingNote(imagerNamed(name), { width, height })).toEqual(
    size && expect.stringContaining(`to ${size}:`),
  );
});
