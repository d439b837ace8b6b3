// The whole emulator in a page, with no server: QPSK through weather that a button changes. From this folder:
//   npx esbuild constellation.js --bundle --format=esm --outdir=. --servedir=. --serve=127.0.0.1:8000
import { createEmulator } from 'fadecast';

const SAMPLES_PER_SYMBOL = 4;

const emulator = createEmulator(
  { seed: 1, sampleRate: '48k', source: { type: 'qpsk', symbolRate: '12k' }, noise: { snrDb: 25 } },
  { pace: 'realtime', blockSize: 2400 },
);
const element = (id) => document.getElementById(id);

emulator.weather$.subscribe(({ state }) => (element('weather').value = state));
element('rain').onclick = () => emulator.setWeather('rain', { ramp: '1s' });

emulator.gains$.subscribe(({ data: [i, q] }) => {
  element('gain').value = `${(20 * Math.log10(Math.hypot(i, q))).toFixed(1)} dB`;
});

const pen = element('constellation').getContext('2d');
emulator.iq$.subscribe(({ data }) => {
  pen.clearRect(0, 0, 320, 320);
  for (let at = 0; at < data.length; at += 2 * SAMPLES_PER_SYMBOL) {
    pen.fillRect(160 + 100 * data[at], 160 - 100 * data[at + 1], 2, 2);
  }
});
