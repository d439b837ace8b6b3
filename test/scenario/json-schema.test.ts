import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { scenarioJsonSchema } from '../../src/scenario/json-schema.js';

const schema = JSON.parse(scenarioJsonSchema());

function undescribed(node, path) {
  if (typeof node !== 'object' || node === null) return [];
  const own = Object.entries(node.properties ?? {}).filter(([, key]) => !key.description);
  return [
    ...own.map(([key]) => `${path}/${key}`),
    ...Object.entries(node).flatMap(([key, inner]) =>
      undescribed(inner, key === 'properties' ? path : `${path}/${key}`),
    ),
  ];
}

test('every key has a description', () => expect(undescribed(schema, '')).toEqual([]));

test('the built-in states are offered wherever a state is named, and other names are taken', () => {
  const names = ['clear', 'cloudy.partial', 'cloudy.full', 'rain'];
  const { state, timeline, markov } = schema.properties.weather.properties;
  const values = [
    state,
    timeline.items.properties.state,
    markov.properties.start,
    schema.definitions.node.properties.state,
  ];
  for (const { anyOf } of [...values, markov.properties.states.propertyNames])
    expect(anyOf[0].enum).toEqual(names);
  expect(Object.keys(schema.properties.states.properties)).toEqual(names);

  const isValid = new Ajv({ allowUnionTypes: true }).compile(schema);
  const guarded = { target: 'a', guard: { elevationAboveDeg: 9 } };
  const node = {
    state: 'hail',
    on: { go: 'a', up: [guarded, 'a'] },
    after: { '1s': { a: 1 } },
    always: guarded,
  };
  const withNode = (a) => ({ states: { hail: { model: 'rice' } }, weather: { chart: { states: { a } } } });
  expect(isValid(withNode({ states: { b: node } })), JSON.stringify(isValid.errors)).toBe(true);
  expect(isValid(withNode({ states: { b: { ...node, aftr: {} } } }))).toBe(false);
});
