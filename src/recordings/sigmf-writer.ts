import { basename, extname } from 'node:path';
import { FadecastError } from '../errors.js';
import { BYTES_PER_SAMPLE } from '../kernels/formats.js';
import { parseEncoding } from './encodings.js';
import type { OutputFile } from './output-file.js';
import { MAX_CAPTURES } from './sigmf-meta.js';
import { rawSink, type RunRecord, type Sink, type StreamFacts } from './sink.js';
import { tarEnd, tarHeader, tarPadding } from './tar.js';

/** Where a sample of the run is in the file. One that was cut out is at its cut. */
function filePositions({ drops = [] }: RunRecord, startSample: number): (sample: number) => number {
  const cuts = drops.filter(({ filled }) => !filled);
  // Events come in order, so the search goes on from the last answer.
  let passed = 0;
  return (sample) => {
    while (passed > 0 && cuts[passed - 1].sample > sample) passed--;
    while (cuts[passed]?.sample <= sample) passed++;
    const cut = cuts[passed - 1];
    return cut ? cut.fileSample + Math.max(sample - cut.sample - cut.samples, 0) : sample - startSample;
  };
}

/** One for each spell of weather and each drop, counted from the file's first sample. */
function annotations(record: RunRecord, startSample: number, samples: number): object[] {
  const { events, drops = [] } = record;
  const positionOf = filePositions(record, startSample);
  const inFile = (sample: number): number => Math.min(samples, Math.max(0, positionOf(sample)));
  const spells: { start: number; end: number; state: string }[] = [];
  events.forEach(({ sample, state }, index) => {
    const [start, end] = [inFile(sample), inFile(events[index + 1]?.sample ?? Infinity)];
    if (end === start) return;
    const last = spells.at(-1);
    if (last && last.state === state) last.end = end;
    else spells.push({ start, end, state });
  });
  const weather = spells.map(({ start, end, state }) => ({
    'core:sample_start': start,
    'core:sample_count': end - start,
    'core:label': state,
  }));
  const losses = drops
    .filter(({ fileSample }) => fileSample <= samples)
    .map((drop) => ({
      'core:sample_start': drop.fileSample,
      'core:sample_count': drop.filled ? Math.min(drop.samples, samples - drop.fileSample) : 0,
      'core:label': 'drop',
      'core:comment': `${drop.samples} samples ${drop.filled ? 'set to zero' : 'cut out'}, from sample ${drop.sample} of the run`,
    }));
  return [...weather, ...losses].sort((a, b) => a['core:sample_start'] - b['core:sample_start']);
}

/** A new one begins after each cut, with the jump in its global_index, unless there would be too many to read back. */
function capturesOf({ startSample, carrierHz }: StreamFacts, samples: number, record?: RunRecord): object[] {
  const runSamples = new Map([[0, startSample]]);
  for (const drop of record?.drops ?? [])
    if (!drop.filled && drop.fileSample < samples)
      runSamples.set(drop.fileSample, drop.sample + drop.samples);
  return [...runSamples]
    .slice(0, runSamples.size > MAX_CAPTURES ? 1 : undefined)
    .map(([fileSample, runSample]) => ({
      'core:sample_start': fileSample,
      'core:global_index': runSample,
      'core:frequency': carrierHz,
    }));
}

/** It holds no date, so the same run gives the same text. */
function metadataText(facts: StreamFacts, dataBytes: number, record: RunRecord | undefined): string {
  const { format, sampleRateHz, startSample } = facts;
  const global = {
    'core:datatype': parseEncoding(format).datatype,
    'core:version': '1.2.5',
    'core:sample_rate': sampleRateHz,
    'core:recorder': 'fadecast',
    'core:extensions': [{ name: 'fadecast', version: '1.0.0', optional: true }],
    'fadecast:scenario': record?.scenario,
  };
  const samples = dataBytes / BYTES_PER_SAMPLE[format];
  const captures = capturesOf(facts, samples, record);
  const spells = record ? annotations(record, startSample, samples) : [];
  return `${JSON.stringify({ global, captures, annotations: spells }, null, 2)}\n`;
}

export function sigmfPairSink(data: OutputFile, meta: OutputFile, facts: StreamFacts): Sink {
  const raw = rawSink(data);
  return {
    files: [data, meta],
    write: raw.write,
    async seal(dataBytes, record) {
      await raw.seal(dataBytes, record);
      await meta.handle?.truncate(0);
      await meta.write(metadataText(facts, dataBytes, record), meta.handle && 0);
    },
  };
}

/** NAME/NAME.sigmf-data, then NAME/NAME.sigmf-meta, in a pax archive. */
export function sigmfArchiveSink(file: OutputFile, facts: StreamFacts): Sink {
  const { handle } = file;
  if (!handle) {
    throw new FadecastError('BAD_FORMAT', `${file.name} is not a regular file, as a SigMF archive must be.`);
  }
  const name = basename(file.name, extname(file.name));
  const [dataPath, metaPath] = ['data', 'meta'].map((half) => `${name}/${name}.sigmf-${half}`);
  const dataOffset = tarHeader(dataPath, 0).length;
  return {
    files: [file],
    write: (bytes, dataBytes) => file.write(bytes, dataOffset + dataBytes),
    async seal(dataBytes, record) {
      const text = Buffer.from(metadataText(facts, dataBytes, record));
      const padding = (bytes: number): Buffer => Buffer.alloc(tarPadding(bytes));
      const tail = [
        padding(dataBytes),
        tarHeader(metaPath, text.length),
        text,
        padding(text.length),
        tarEnd(),
      ];
      await handle.truncate(dataOffset + dataBytes);
      await file.write(tarHeader(dataPath, dataBytes), 0);
      await file.write(Buffer.concat(tail), dataOffset + dataBytes);
    },
  };
}
