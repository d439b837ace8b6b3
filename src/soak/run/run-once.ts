// One decoder through one stretch of one scenario.
import { constants } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { reopenRun } from '../../setup/open-run.js';
import { startDecoder } from '../decoder/decoder.js';
import { MemoryTrace } from '../decoder/memory.js';
import { createSandbox, type Sandbox } from '../decoder/sandbox.js';
import type { Feed, FeedContext } from '../feeds/feed.js';
import { fileFeed } from '../feeds/file.js';
import { networkFeed } from '../feeds/network.js';
import { BLOCK_SAMPLES } from '../feeds/pump.js';
import { stdinFeed } from '../feeds/stdin.js';
import { FrameCounter } from '../frames/counter.js';
import { fillPlaceholders } from '../shell.js';
import type { RunOutcome, RunSpec } from '../types.js';
import { ChannelLog } from './channel-log.js';
import { summarise, type Observations } from './summarise.js';
import { watch } from './watch.js';

/**
 * A scheduler or a shutdown sends SIGTERM to the decoder and to us together. If the decoder's came first,
 * we wait this long for ours, so that the run is left unfinished and not recorded as a crash.
 */
const OWN_SIGNAL_MS = 500;
const TERMINATED = 128 + constants.signals.SIGTERM;

type OnSample = (sample: number) => void;

function openFeed(context: FeedContext): Promise<Feed> {
  const { via } = context.spec.settings;
  return (via === 'stdin' ? stdinFeed : via === 'file' ? fileFeed : networkFeed)(context);
}

async function observeDecoder(
  { spec, sandbox, signal }: FeedContext,
  feed: Feed,
  onSample: OnSample,
): Promise<Omit<Observations, 'channel' | 'consumption'>> {
  const { scenario, settings } = spec;
  const counter = new FrameCounter(spec, feed.sample);
  const memory = new MemoryTrace();
  const command = fillPlaceholders(settings.decoder, {
    ...feed.placeholders,
    rate: scenario.sampleRate,
    format: settings.format,
    seed: scenario.seed,
    dir: sandbox.folder,
  });
  const beganMs = performance.now();
  const decoder = await startDecoder(command, feed.stdin, sandbox, () => counter.reader());
  try {
    const ending = await watch({ decoder, feed, counter, memory, settings, signal, onSample });
    if (ending.kind === 'exited' && ending.status === TERMINATED) await sleep(OWN_SIGNAL_MS);
    return { ending, counter, memory, output: decoder.output, wallS: (performance.now() - beganMs) / 1000 };
  } finally {
    await decoder.stop();
  }
}

async function observe(
  spec: RunSpec,
  sandbox: Sandbox,
  signal: AbortSignal,
  onSample: OnSample,
): Promise<Observations> {
  const emulator = await reopenRun(spec.scenario, { ...spec.window, blockSize: BLOCK_SAMPLES });
  const channel = new ChannelLog(emulator, spec.window);
  const context = { spec, emulator, channel, sandbox, signal };
  try {
    const feed = await openFeed(context);
    // The watchdog reports a feed's error, unless the decoder has ended first.
    feed.done.catch(() => {});
    const seen = await observeDecoder(context, feed, onSample).catch(async (error: unknown) => {
      await feed.close();
      throw error;
    });
    return { ...seen, channel, consumption: await feed.close() };
  } finally {
    await emulator.stop();
  }
}

/** After `signal` aborts, it rejects once the decoder has been stopped. */
export async function runOnce(
  spec: RunSpec,
  signal: AbortSignal,
  onSample: OnSample = () => {},
): Promise<RunOutcome> {
  signal.throwIfAborted();
  const sandbox = await createSandbox();
  const seen = await observe(spec, sandbox, signal, onSample).finally(sandbox.remove);
  signal.throwIfAborted();
  return summarise(spec, seen);
}
