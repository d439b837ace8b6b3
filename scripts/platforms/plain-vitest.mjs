// As much of Vitest as the pinned hashes use, on Node's own test runner.
import assert from 'node:assert/strict';
import { after, test as nodeTest } from 'node:test';

// Under qemu-user, a child Node must be started through the emulator too.
process.execPath = process.env.EMULATED_NODE ?? process.execPath;

export const test = (title, body) => nodeTest(title, () => body());
test.each = (rows) => (title, body) => {
  for (const row of rows.map((value) => (Array.isArray(value) ? value : [value]))) {
    test(title.replace(/%\w/, row[0]), () => body(...row));
  }
};

const cleanUps = [];
export const onTestFinished = (cleanUp) => cleanUps.push(cleanUp);
after(() => cleanUps.forEach((cleanUp) => cleanUp()));

export const expect = (value) => ({
  toBe: (wanted) => assert.equal(value, wanted),
  toEqual: (wanted) => assert.deepEqual(value, wanted),
  toMatchObject: (wanted) => assert.deepEqual(value, { ...value, ...wanted }),
});
