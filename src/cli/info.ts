import type { Command } from 'commander';
import { type Candidate, formatQuantity, type Quantity } from '../recordings/candidates.js';
import { summarize, type Summary } from '../recordings/summary.js';
import * as field from '../scenario/fields.js';
import { formatNumber, formatTime } from '../scenario/units.js';
import { log } from './log.js';
import { formatTable } from './table.js';

interface InfoFlags {
  json?: boolean;
  all?: boolean;
  inputFormat?: string;
  sampleRate?: string;
  carrier?: string;
}

export function register(program: Command): void {
  program
    .command('info')
    .description('show the format, rate, carrier, length and levels of an IQ recording')
    .argument(
      '<FILE>',
      'a SigMF, WAV, NumPy, ZIQ, SDRangel, GNU Radio or raw IQ file, or - for the standard input',
    )
    .option('--json', 'print one JSON object')
    .option('--input-format <F>', 'the sample format, where the file does not say: cu8, cs8, cs16, cf32, …')
    .option('--sample-rate <R>', 'the sample rate, such as 2.4M')
    .option('--carrier <HZ>', 'the carrier, such as 1704.5MHz')
    .option('--all', 'measure every sample of a long file')
    .action(info);
}

async function info(path: string, flags: InfoFlags): Promise<void> {
  const summary = await summarize(path, {
    format: flags.inputFormat,
    sampleRates: fromFlag('--sample-rate', flags.sampleRate, field.rate()),
    carriers: fromFlag('--carrier', flags.carrier, field.carrier()),
    all: flags.all,
    reporter: log,
  });
  process.stdout.write(flags.json ? `${JSON.stringify(summary, null, 2)}\n` : describe(summary));
}

function fromFlag(
  flag: string,
  text: string | undefined,
  schema: ReturnType<typeof field.rate>,
): Candidate[] {
  if (text === undefined) return [];
  return [{ valueHz: field.parseAt(schema, text, [flag]), origin: flag }];
}

function describe(summary: Summary): string {
  const { samples, measuredSamples, duration } = summary;
  const known = (quantity: Quantity, valueHz: number | null, origin: string | null): string | undefined =>
    valueHz === null ? undefined : `${formatQuantity(quantity, valueHz)}, from ${origin}`;
  const level = (linear: number, db: number | null): string =>
    db === null ? '0 (silence)' : `${db.toFixed(2)} dBFS (${formatNumber(linear)})`;
  const rows = [
    ['file', summary.file],
    ['container', summary.container],
    ['format', summary.format],
    [
      'sampleRate',
      known('sample rate', summary.sampleRate, summary.sampleRateOrigin) ?? 'unknown: give --sample-rate',
    ],
    ['carrier', known('carrier', summary.carrier, summary.carrierOrigin) ?? 'unknown'],
    ['samples', String(samples)],
    ['duration', duration === null ? 'unknown' : formatTime(duration)],
    ['power', level(summary.power, summary.powerDb)],
    ['peak', level(summary.peak, summary.peakDb)],
    [
      'clipping',
      `${formatNumber(100 * summary.clipping, 3)} % (${summary.clippedSamples} samples at full scale)`,
    ],
  ];
  if (summary.overRangeSamples > 0) {
    rows.push(['range', `${summary.overRangeSamples} samples are beyond ±1, which floats hold unharmed`]);
  }
  if (measuredSamples < samples) {
    rows.push(['measured', `${measuredSamples} samples, spread over the file; --all measures every one`]);
  }
  return formatTable(rows);
}
