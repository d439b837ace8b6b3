// One decoder through one stretch of one scenario.
import { SILENT } from '../../errors.js';
import { threadCrew } from '../../render/crew.js';
import { readFiles } from '../../setup/named-files.js';
import { reopenRun } from '../../setup/open-run.js';
import { framingOf } from '../../sources/framings/index.js';
import type { Recipe } from '../adapters/adapter.js';
import { adapted } from '../adapters/list.js';
import { createSandbox, type Sandbox } from '../decoder/sandbox.js';
import type { Feed, FeedContext } from '../feeds/feed.js';
import { fileFeed } from '../feeds/file.js';
import { networkFeed } from '../feeds/network.js';
import { pipedFeed } from '../feeds/piped.js';
import { BLOCK_SAMPLES } from '../feeds/pump.js';
import { paceOf } from '../feeds/routes.js';
import { stdinFeed } from '../feeds/stdin.js';
import { BitCounter } from '../frames/bit-counter.js';
import { FrameCounter } from '../frames/counter.js';
import { frameGridOf } from '../frames/grid.js';
import { LineCounter, type Sightings } from '../frames/line-counter.js';
import type { Counter } from '../frames/reception.js';
import type { RunOutcome, RunSpec } from '../types.js';
import { brokeDown } from '../words.js';
import { ChannelLog } from './channel-log.js';
import { observeDecoder } from './observe.js';
import { picturesOf, sendsPicture } from './pictures.js';
import { needsReference, unfaded } from './reference.js';
import { summarise, type Observations } from './summarise.js';

/** A recording is seen through small blocks, since a frame's time is only known from how far the feed has come. */
const FINE_BLOCK_SAMPLES = 8192;

interface Attempt {
  signal: AbortSignal;
  onSample(sample: number): void;
  recipe?: Recipe;
  reference?: Sightings;
}

function openFeed(context: FeedContext): Promise<Feed> {
  const { via } = context.spec.settings;
  if (via === 'stdin') return (context.sandbox.pipes ? stdinFeed : pipedFeed)(context);
  return (via === 'file' ? fileFeed : networkFeed)(context);
}

async function counterFor(
  spec: RunSpec,
  feed: Feed,
  { recipe, reference }: Attempt,
): Promise<Counter | undefined> {
  const { scenario, window, settings } = spec;
  if (settings.bits !== undefined) return BitCounter.open(spec);
  const grid = frameGridOf(scenario, window);
  const isBinary = settings.framesFile !== undefined || recipe?.publishes === true;
  if (grid)
    return new FrameCounter(
      spec,
      framingOf({ scenario, files: await readFiles(scenario, SILENT) })!,
      grid,
      feed.sample,
      isBinary,
    );
  return settings.match === undefined ? undefined : new LineCounter(spec, feed.sample, reference);
}

async function observe(counted: RunSpec, sandbox: Sandbox, attempt: Attempt): Promise<Observations> {
  const { scenario, settings } = counted;
  const tail = Math.round((settings.tailS ?? 0) * scenario.sampleRate);
  const spec = { ...counted, window: { ...counted.window, samples: counted.window.samples + tail } };
  const pace = paceOf(settings);
  const blockSize =
    pace !== 'max' ? undefined : settings.events || needsReference(spec) ? FINE_BLOCK_SAMPLES : BLOCK_SAMPLES;
  const emulator = await reopenRun(scenario, {
    ...spec.window,
    pace,
    blockSize,
    crew: threadCrew(spec.threads ?? 'auto'),
  });
  const channel = new ChannelLog(emulator, spec.window);
  const context = { ...attempt, spec, emulator, channel, sandbox };
  try {
    const feed = await openFeed(context);
    // The watchdog reports a feed's error, unless the decoder has ended first.
    feed.done.catch(() => {});
    const watched = async (): Promise<Omit<Observations, 'channel' | 'consumption' | 'scenario'>> => {
      const counter = await counterFor(spec, feed, attempt);
      const wantsPictures = spec.keepsPictures === true && sendsPicture(scenario);
      const record = await observeDecoder({ ...context, feed, counter, wantsPictures });
      const pictures = wantsPictures
        ? await picturesOf(scenario, sandbox.folder, attempt.recipe?.pictures)
        : undefined;
      return { ...record, counter, pictures };
    };
    const seen = await watched().catch(async (error: unknown) => {
      await feed.close();
      throw error;
    });
    return { ...seen, channel, consumption: await feed.close(), scenario: emulator.saveScenario() };
  } finally {
    await emulator.stop();
  }
}

async function observeInSandbox(spec: RunSpec, attempt: Attempt): Promise<Observations> {
  attempt.signal.throwIfAborted();
  const sandbox = await createSandbox();
  const seen = await observe(spec, sandbox, attempt).finally(sandbox.remove);
  attempt.signal.throwIfAborted();
  return seen;
}

/** The runs of a campaign mostly share one reference. */
let lastReference: { key: string; outcome: RunOutcome; sightings: Sightings } | undefined;

async function referenceFor(spec: RunSpec, signal: AbortSignal): Promise<NonNullable<typeof lastReference>> {
  const plain = unfaded(spec);
  const key = JSON.stringify(plain);
  if (lastReference?.key === key) return lastReference;
  const seen = await observeInSandbox(plain, { signal, onSample() {} });
  return (lastReference = {
    key,
    outcome: summarise(plain, seen),
    sightings: (seen.counter as LineCounter).sightings,
  });
}

/** After `signal` aborts, it rejects once the decoder has been stopped. */
export async function runOnce(
  given: RunSpec,
  signal: AbortSignal,
  onSample: Attempt['onSample'] = () => {},
): Promise<RunOutcome> {
  const { spec, recipe } = adapted(given);
  const reference = needsReference(spec) ? await referenceFor(spec, signal) : undefined;
  if (
    reference &&
    (brokeDown(reference.outcome.summary.verdict) || reference.sightings.samples.length === 0)
  ) {
    const { summary, detail } = reference.outcome;
    return { summary: { ...summary, reason: `On the unfaded recording: ${summary.reason}` }, detail };
  }
  return summarise(
    spec,
    await observeInSandbox(spec, { signal, onSample, recipe, reference: reference?.sightings }),
  );
}
