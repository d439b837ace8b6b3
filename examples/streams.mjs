// A scenario as RxJS streams: prints each change of weather, and the mean gain of each second.
import { createEmulator } from 'fadecast';
import { map } from 'rxjs';

const emulator = createEmulator(
  {
    seed: 1,
    sampleRate: '100k',
    duration: '6s',
    source: { type: 'qpsk', symbolRate: '25k' },
    noise: { snrDb: 20 },
    weather: { timeline: [{ at: '3s', state: 'rain', ramp: '500ms' }] },
  },
  { blockSize: 100_000 },
);

const powerDb = ({ data, count }) =>
  10 * Math.log10(data.reduce((sum, value) => sum + value * value, 0) / count);

emulator.weather$.subscribe(({ sample, state }) => console.log(`${state} from sample ${sample}`));
emulator.gains$.pipe(map(powerDb)).subscribe((gainDb) => console.log(`  gain ${gainDb.toFixed(1)} dB`));

let samples = 0;
await emulator.iq$.forEach((block) => (samples += block.count));
console.log(`${samples} faded samples`);
