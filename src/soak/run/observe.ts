// Runs the decoder, and gathers what it does.
import { mkdirSync, writeFileSync } from 'node:fs';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Recipe } from '../adapters/adapter.js';
import { startDecoder, type ByteSink } from '../decoder/decoder.js';
import { MemoryTrace } from '../decoder/memory.js';
import { LineSplitter, OutputLog, type LineReader } from '../decoder/output.js';
import type { Feed, FeedContext } from '../feeds/feed.js';
import type { Counter } from '../frames/reception.js';
import { followFile, followPublisher, freePort, type FrameSource } from '../frames/sources.js';
import { fillPlaceholders } from '../shell.js';
import { EventRaiser } from './events.js';
import { watch, type Ending } from './watch.js';

/**
 * A scheduler or a shutdown sends SIGTERM to the decoder and to us together. If the decoder's came first,
 * we wait this long for ours, so that the run is left unfinished and not recorded as a crash.
 */
const OWN_SIGNAL_MS = 500;
const TERMINATED = 128 + constants.signals.SIGTERM;

export interface Observer extends FeedContext {
  feed: Feed;
  counter?: Counter;
  recipe?: Recipe;
  /** Whether to wait for the decoder's pictures. */
  wantsPictures: boolean;
  onSample(sample: number): void;
}

export interface DecoderRecord {
  ending: Ending;
  memory: MemoryTrace;
  output: OutputLog;
  wallS: number;
  notes: string[];
}

type Values = Record<string, string | number>;

function textSink(output: OutputLog, reader: LineReader): ByteSink {
  const lines = new LineSplitter(reader);
  return { add: (chunk) => [output, lines].forEach((sink) => sink.add(chunk)), end: () => lines.end() };
}

function writeFiles(folder: string, files: Record<string, string>, values: Values): void {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), fillPlaceholders(text, values, String));
  }
}

function followFrames({ spec, counter, recipe }: Observer, values: Values): FrameSource | undefined {
  const { framesFile } = spec.settings;
  const onBytes = (bytes: Buffer): void => void counter!.push!(bytes);
  if (recipe?.publishes) return followPublisher(Number(values.framesPort), onBytes);
  if (framesFile === undefined || framesFile === '-') return undefined;
  return followFile(fillPlaceholders(framesFile, values, String), framesFile, onBytes);
}

export async function observeDecoder(observer: Observer): Promise<DecoderRecord> {
  const { spec, emulator, sandbox, signal, feed, counter, recipe, onSample } = observer;
  const { scenario, settings } = spec;
  const values = {
    ...feed.placeholders,
    ...(recipe?.publishes && { framesPort: await freePort() }),
    rate: scenario.sampleRate,
    format: settings.format,
    seed: scenario.seed,
    dir: sandbox.folder,
  };
  writeFiles(sandbox.folder, recipe?.files ?? {}, values);

  const [memory, output] = [new MemoryTrace(), new OutputLog()];
  const events = new EventRaiser(emulator, settings.events ?? []);
  let hasGivenAll = false;
  const newTextSink = (): ByteSink => {
    const reader = counter?.reader();
    const line = (text: string): void => {
      reader?.line(text);
      events.line(text);
      hasGivenAll ||= recipe?.unreliableAfter?.test(text) ?? false;
    };
    return textSink(output, { line, end: () => reader?.end() });
  };
  const isBinary = settings.bits !== undefined || settings.framesFile === '-';
  const stdout: ByteSink = isBinary ? { add: (chunk) => counter!.push!(chunk), end() {} } : newTextSink();
  const source = followFrames(observer, values);
  const given = (): Counter['progress'] => {
    source?.poll();
    return counter?.progress ?? { identified: 0, unnumbered: 0 };
  };
  const isDone = (): boolean => hasGivenAll && !observer.wantsPictures;

  const beganMs = performance.now();
  const notes: string[] = [];
  let ending: Ending;
  let wallS: number;
  try {
    const decoder = await startDecoder(fillPlaceholders(settings.decoder, values), feed.stdin, sandbox, [
      stdout,
      newTextSink(),
    ]);
    try {
      ending = await watch({ decoder, feed, given, isDone, memory, settings, signal, onSample });
      if (ending.kind === 'exited' && ending.status === TERMINATED) await sleep(OWN_SIGNAL_MS);
      wallS = (performance.now() - beganMs) / 1000;
    } finally {
      await decoder.stop();
    }
  } finally {
    notes.push(...(source?.close() ?? []), ...events.notes());
  }
  await counter?.finish?.();
  if (hasGivenAll && ending.kind !== 'outgrew') {
    notes.push(
      'Only the frames were judged. The step after them, which makes pictures, can crash or hang on made-up instrument data.',
    );
    ending = { kind: 'stopped' };
  }
  return { ending, memory, output, wallS, notes };
}
