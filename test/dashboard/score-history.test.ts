import { expect, test } from 'vitest';
import { ScoreHistory } from '../../src/dashboard/page/score-history.js';

/** Each row is a status: stream time, lock, bits, errors, the time of the last bit, and when lock was gained. */
function historyOf(...rows) {
  const history = new ScoreHistory();
  for (const [streamS, locked, bits, errors, sample, lockSample] of rows)
    history.add(
      { connected: true, locked, bits, errors, ber: null, slips: 0, sample, lockSample },
      streamS,
      1,
    );
  return history;
}

test('rates and outages lie where the bits were sent, however late the receiver is', () => {
  const { rates, outages } = historyOf(
    [1, false, 0, 0, 0, null],
    [5, true, 100, 0, 3, 2],
    [6, true, 200, 10, 4, 2],
    [7, false, 250, 20, 4.5, 2],
    [8, false, 250, 20, 4.5, 2],
    [9, true, 350, 21, 7, 6],
  );
  expect(rates).toEqual([
    { fromS: 2, toS: 3, ber: 0 },
    { fromS: 3, toS: 4, ber: 0.1 },
    { fromS: 4, toS: 4.5, ber: 0.2 },
    { fromS: 6, toS: 7, ber: 0.01 },
  ]);
  expect(outages).toEqual([
    { fromS: 0, toS: 2 },
    { fromS: 4.5, toS: 6 },
  ]);
});

test('an outage between two looks is still shown', () => {
  expect(historyOf([1, true, 100, 0, 1, 0], [2, true, 150, 0, 2, 1.5]).outages).toEqual([
    { fromS: 1, toS: 1.5 },
  ]);
});
