import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scaleOf } from '../../src/analysis/axis.js';
import { element, page, table } from '../../src/analysis/page.js';
import { plot } from '../../src/analysis/plot.js';

const axes = { title: 't', x: { label: 'x' }, y: { label: 'y' } };
const pointsOf = (ys) => ys.map((y, x) => ({ x, y }));

test('axes end on round ticks and place values between their pixels', () => {
  const linear = scaleOf({ label: '' }, [-0.3, 9.2], [0, 120], 6);
  expect(linear.ticks.map((tick) => tick.text)).toEqual(['−2', '0', '2', '4', '6', '8', '10']);
  expect(linear.place(4)).toBe(60);
  const log = scaleOf({ label: '', log: true }, [0, 2e-3, 0.5], [300, 0], 6);
  expect(log.ticks.map((tick) => tick.text)).toEqual(['10⁻³', '10⁻²', '0.1', '1']);
  expect(log.place(0.01)).toBeCloseTo(200);
});

test('a missing value breaks a line, and a step holds its value', () => {
  const shapeOf = (kind, ys) =>
    /d="([^"]*)" fill="none" stroke="#/
      .exec(plot({ ...axes, series: [{ kind, points: pointsOf(ys) }] }).html)[1]
      .replace(/[^A-Z]/g, '');
  expect(shapeOf('line', [1, 2, NaN, 3, 4])).toBe('MLML');
  expect(shapeOf('step', [1, 2, 3])).toBe('MHLHL');
});

test('any data gives finite coordinates', () => {
  const value = fc.oneof(fc.float(), fc.constantFrom(0, 1, NaN, Infinity));
  const series = fc.record({
    kind: fc.constantFrom('line' as const, 'step' as const, 'points' as const, 'bars' as const),
    points: fc.array(
      fc.record({ x: value, y: value, low: value, high: value }, { requiredKeys: ['x', 'y'] }),
    ),
  });
  const property = fc.property(
    fc.array(series, { maxLength: 3 }),
    fc.boolean(),
    fc.boolean(),
    (all, xLog, yLog) => {
      const { html } = plot({
        title: '',
        x: { label: '', log: xLog },
        y: { label: '', log: yLog },
        series: all,
      });
      expect(html).not.toMatch(/NaN|Infinity|undefined/);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('names stay text everywhere on a page', () => {
  const name = '"><b>雨\0';
  const chart = plot({
    title: name,
    x: { label: name, categories: [name] },
    y: { label: name },
    series: [{ kind: 'bars', label: name, points: pointsOf([1]) }],
    bands: [{ from: 0, to: 1, label: name }],
  });
  const html = page(name, [name, element('p', name), table([[name], [name]]), chart]);
  expect(html).not.toContain('<b>');
  expect(html).not.toContain('\0');
  expect(html.split('&#60;b&#62;雨')).toHaveLength(14);
});
