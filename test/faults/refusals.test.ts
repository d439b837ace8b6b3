import { expect, test } from 'vitest';
import { resolveScenario } from '../../src/scenario/resolve.js';

const many = (count, entry) => `[${Array(count).fill(entry).join(', ')}]`;
const interferer = (keys) => `interferers:\n  - { powerDb: 0 }\n  - { ${keys} }`;
const receiver = (keys) => `receiver:\n  iqGainDb: 1\n  ${keys}`;

test.each([
  [interferer('type: nois, powerDb: 0'), /interferers\[1\].type: .*noise/],
  [interferer('frequencyHz: 1k'), /powerDb: needs/],
  [interferer('powerDb: 0, frequencyHz: 1695M'), /frequencyHz: .*would alias/],
  [interferer('powerDb: 0, type: noise'), /needs bandwidthHz/],
  [interferer('powerDb: 0, bandwidthHz: 1k'), /no meaning for type tone/],
  [
    interferer('powerDb: 0, type: noise, frequencyHz: 1M, bandwidthHz: 500k'),
    /bandwidthHz: reaches past ±1.2 MHz/,
  ],
  [interferer('powerDb: 0, type: sweep, bandwidthHz: 1k, period: 0'), /period: is too short/],
  [interferer('powerDb: 0, type: file'), /needs path/],
  [interferer('powerDb: 0, name: TONE'), /name of an earlier/],
  [interferer('powerDb: 0, bursts: { length: 1ms }'), /either every or meanInterval/],
  [interferer('powerDb: 0, bursts: { length: 1ms, every: 1ms }'), /no time between/],
  [interferer('powerDb: 0, bursts: { length: 1ns, every: 1ms }'), /length: is too short/],
  [`seed: 1\nname: x\ninterferers: ${many(17, '{ powerDb: 0 }')}`, /17 entries, and the limit is 16/],
  [receiver(`drops: ${many(1001, '{ at: 1, samples: 1 }')}`), /the limit is 1000/],
  [receiver('drops: [{ samples: 5 }]'), /needs a time/],
  [receiver('drops: [{ at: 1s, samples: 0.5 }]'), /whole number/],
  [receiver('drops: [{ at: 1s, samples: 1, fill: mean }]'), /fill: .*not known/],
  [receiver('drops: [{ every: 1s, meanInterval: 1s, samples: 1 }]'), /Keep one/],
  [receiver('drops: [{ every: 1s, samples: 2.4M }]'), /every sample/],
  [receiver(`drops: ${many(2, '{ every: 1ms, samples: 1 }')}`), /over 1000 drops a second/],
  [receiver('phaseNoise: { mask: {} }'), /needs dBc\/Hz by offset/],
  [receiver('phaseNoise: { mask: { near: -50 } }'), /mask.near: .*not a frequency/],
  [receiver('phaseNoise: { mask: { 1k: -50, 1000: -60 } }'), /given twice/],
  [receiver('phaseNoise: { mask: { 1k: -50, 2k: -90 } }'), /133 dB a decade/],
  [receiver('phaseNoise: { mask: { 1k: 70 } }'), /out of range/],
  [
    receiver(`phaseNoise: { mask: { ${Array.from({ length: 33 }, (_, at) => `${at + 1}: -50`)} } }`),
    /limit is 32/,
  ],
  [receiver('phaseNoise: { rmsDeg: 3, mask: { 1k: -50 } }'), /cannot be given with mask/],
  [receiver('phaseNoise: { rmsDeg: 3 }'), /bandwidthHz: needs/],
  [receiver('overload: { model: saleh }'), /backoffDb: needs/],
  [
    'seed: 1\ntransmitter:\n  amplifier: { model: saleh, backoffDb: 3, smoothness: 2 }',
    /belongs to the rapp/,
  ],
])('mistake %# is refused with its line', (text, message) => {
  expect(() => resolveScenario(text)).toThrow(message);
  expect(() => resolveScenario(text)).toThrow(/^scenario:3: /);
});
