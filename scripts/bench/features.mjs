// What each feature adds to Rice plus noise on a tone.
import {
  figure,
  inTurn,
  libraryRate,
  printTable,
  ranged,
  RECORDING,
  RICE,
  RICE_STATE,
  THREE_TAPS,
} from './support.mjs';

const state = (clear) => ({ states: { clear } });
const qpsk = (more) => ({ source: { type: 'qpsk', symbolRate: '927k', ...more } });
const X_BAND = { carrier: '7.82GHz' };
const station = { site: 'london' };
const flipping = [
  { at: 0, state: 'clear' },
  { at: 1, state: 'rain' },
];

export const FEATURES = {
  'Rice plus noise, on a tone': {},
  'The same, with every fault and link key at zero': {
    receiver: { frequencyOffsetHz: 0, clockErrorPpm: 0, iqGainDb: 0, dcOffset: {} },
    link: {},
  },
  'No noise': { noise: {} },
  Lognormal: state({ model: 'lognormal' }),
  Loo: state({ model: 'loo' }),
  Nakagami: state({ model: 'nakagami' }),
  Suzuki: state({ model: 'suzuki' }),
  Scintillation: state({ model: 'scintillation' }),
  'Doppler at a tenth of the rate': state({ ...RICE_STATE, dopplerHz: '240k' }),
  'Always in a ramp': { weather: { timeline: flipping, loop: 2, ramp: 1 } },
  QPSK: qpsk(),
  'QPSK with CCSDS frames': qpsk({ framing: {} }),
  OQPSK: qpsk({ type: 'oqpsk' }),
  'A recording': RECORDING,
  'A recording, delayed by a fraction': { ...RECORDING, delay: '1.3us' },
  'A recording, 3 taps': { ...RECORDING, ...state({ ...RICE_STATE, taps: THREE_TAPS }) },
  'A recording, 48 taps': {
    ...RECORDING,
    ...state({ ...RICE_STATE, taps: Array.from({ length: 48 }, (_, tap) => ({ delay: tap * 1.01e-6 })) }),
  },
  'A recording, clock error': { ...RECORDING, receiver: { clockErrorPpm: 20 } },
  'Frequency offset and drift': { receiver: { frequencyOffsetHz: 1000, frequencyDriftHzPerS: 1 } },
  'Phase noise': { receiver: { phaseNoise: { rmsDeg: 3, bandwidthHz: 1000 } } },
  'IQ imbalance and DC': { receiver: { iqGainDb: 1, dcOffset: { i: 0.01 } } },
  Interferer: { receiver: { interferer: { frequencyHz: 1e5, powerDb: -20 } } },
  'A pass': { ...X_BAND, link: { maxElevationDeg: 60 } },
  'ITU-R rain': {
    ...X_BAND,
    link: { elevationDeg: 30, station },
    ...state({ ...RICE_STATE, rainRateMmH: 30 }),
  },
};

export default async function features() {
  const trials = Object.entries(FEATURES).map(([name, more]) => [
    name,
    libraryRate({ ...RICE, ...more }, 0.4),
  ]);
  const rates = Object.entries(await inTurn(Object.fromEntries(trials), 3));
  const baseNs = 1000 / rates[0][1].median;
  const rows = rates.map(([name, rate]) => [
    name,
    ranged(rate),
    figure(Number((1000 / rate.median - baseNs).toFixed(1))),
  ]);
  printTable(['Feature', 'MS/s', 'Added ns a sample'], rows);
}
