// Receives a second of the stream, makes it rain, and receives another: node examples/client.mjs [URL]
import { connect, control, gaplessBlocks } from 'fadecast/client';
import { lastValueFrom, reduce, takeWhile, tap } from 'rxjs';

const url = process.argv[2] ?? 'ws://127.0.0.1:8765';
const server = control(url);
const { sampleRate } = await server.status();

async function printPower() {
  let samples = 0;
  const energy = await lastValueFrom(
    connect(url).pipe(
      tap((message) => message.type === 'hello' && process.stdout.write(`${message.state}: `)),
      gaplessBlocks(),
      takeWhile((block) => (samples += block.count) < sampleRate, true),
      reduce((sum, block) => block.data.reduce((total, value) => total + value * value, sum), 0),
    ),
  );
  console.log(`${(10 * Math.log10(energy / samples)).toFixed(1)} dB`);
}

await printPower();
const { sample } = await server.setWeather('rain', { ramp: '10ms' });
console.log(`rain from sample ${sample}`);
await printPower();
await server.followScript();
