// Fades samples of your own: an array at once, or a stream of arrays.
import { fade } from 'fadecast';

const scenario = { seed: 1, sampleRate: '48k', weather: { state: 'rain' }, noise: { snrDb: 30 } };

// One second of a 1 kHz tone, as interleaved I, Q.
const tone = new Float32Array(2 * 48_000);
for (let n = 0; n < 48_000; n++)
  tone.set([Math.cos((Math.PI * n) / 24), Math.sin((Math.PI * n) / 24)], 2 * n);

const faded = fade(scenario, tone);
console.log(`array: ${faded.length / 2} samples, first I = ${faded[0]}`);

// An iterable, an async iterable or an observable gives the same samples, as an observable of blocks.
const halves = [tone.subarray(0, 48_000), tone.subarray(48_000)];
await fade(scenario, halves).forEach(({ sample, count, data }) => {
  console.log(`stream: ${count} samples from ${sample}, first I = ${data[0]}`);
});
