// The flags that say how a decoder is run and judged, to and from SoakSettings.
import { FadecastError } from '../errors.js';
import { BIT_FORMAT_CHOICES } from '../analysis/score/formats.js';
import { paceFactor } from '../emulator/pacer.js';
import type { Pace } from '../emulator/types.js';
import { parseFormat } from '../kernels/formats.js';
import { formatTime, parseCount, parseNumber, parseTime } from '../scenario/units.js';
import { parsePort } from '../server/listen.js';
import { parseFlag } from '../setup/run-flags.js';
import { adapterFor } from './adapters/list.js';
import { formatsOf, LOSSY_TRANSPORTS, ROUTES, WEBSOCKET } from './feeds/routes.js';
import { compilePattern } from './frames/match.js';
import { parseEventRule } from './run/events.js';
import { placeholdersIn } from './shell.js';
import type { SoakSettings } from './types.js';

export const DEFAULT_STALL_TIMEOUT_S = 30;

export interface SettingFlags {
  decoder?: string;
  with?: string;
  format?: string;
  via?: string;
  port?: string;
  match?: string;
  expectFrames?: string;
  maxLoss?: string;
  stallTimeout?: string;
  stopAfter?: string;
  maxGrowth?: string;
  maxMemory?: string;
  framesFile?: string;
  allowCorrupt?: boolean;
  pace?: string;
  leadIn?: string;
  tail?: string;
  event?: string[];
  bits?: string | true;
  maxBer?: string;
}

export const badFlag = (message: string): FadecastError => new FadecastError('BAD_USAGE', message);

/** Reads a flag's value if it was given. It must satisfy `isValid`, which `range` puts in words. */
export function readFlag(
  flag: string,
  text: string | undefined,
  parse: (text: string) => number,
  range = 'above 0',
  isValid = (value: number): boolean => value > 0,
): number | undefined {
  if (text === undefined) return undefined;
  const value = parseFlag(flag, text, parse);
  if (!isValid(value)) throw badFlag(`${flag} must be ${range}, not "${text}".`);
  return value;
}

const parseFraction = (text: string): number =>
  text.includes('%') ? parseNumber(text, '%') / 100 : parseNumber(text);

/** Also as Slurm, Kubernetes and `free` write sizes. A bare number is in MB. */
const MEGABYTES: Record<string, number> = { m: 1, g: 1000, mi: 2 ** 20 / 1e6, gi: 2 ** 30 / 1e6 };

function parseMegabytes(text: string): number {
  const [, amount, unit] = /^(.*\d)\s*([mg]i?)b?\s*$/i.exec(text) ?? [];
  return unit ? parseNumber(amount) * MEGABYTES[unit.toLowerCase()] : parseNumber(text, 'MB');
}

function routeOf({ decoder = '', via: given, port }: SettingFlags): string {
  const uses = (name: string): boolean => placeholdersIn(decoder).includes(name);
  const implied = uses('file') ? 'file' : uses('url') ? WEBSOCKET : uses('port') || port ? 'tcp' : 'stdin';
  const via = given?.trim().toLowerCase() ?? implied;
  if (!ROUTES.includes(via)) {
    const why = LOSSY_TRANSPORTS.includes(via) ? 'drops samples when the decoder is slow' : 'is not known';
    throw badFlag(`--via ${via} ${why}. Use one of ${ROUTES.join(', ')}.`);
  }
  const networked = via !== 'stdin' && via !== 'file';
  const addressed = uses('url') || uses('port') || port !== undefined;
  if (via === 'file' && !uses('file')) throw badFlag('--via file needs {file} in the decoder command.');
  if (networked && !addressed)
    throw badFlag(`--via ${via} needs {port} or {url} in the decoder command, or --port.`);
  if ((via !== 'file' && uses('file')) || (!networked && addressed)) {
    throw badFlag(
      `The decoder takes its signal by ${via}, so remove {file}, {port}, {url} or --port for any other.`,
    );
  }
  return via;
}

function parsePace(text: string): Pace {
  const word = text.trim().toLowerCase();
  const pace =
    word === 'max' || word === 'realtime' ? word : Number(word.replace(/x$/, '')) || (text as Pace);
  paceFactor(pace);
  return pace;
}

function bitFormatOf({ bits }: SettingFlags): string | undefined {
  const format = bits === true ? 'auto' : bits?.toLowerCase();
  if (format === undefined || (BIT_FORMAT_CHOICES as readonly string[]).includes(format)) return format;
  throw badFlag(`--bits takes one of ${BIT_FORMAT_CHOICES.join(', ')}, not "${bits}".`);
}

/** Each flag, those that cannot go with it, and why. */
const CLASHES: [keyof SettingFlags, (keyof SettingFlags)[], string][] = [
  [
    'with',
    ['decoder', 'via', 'port', 'format', 'match', 'expectFrames', 'framesFile', 'bits', 'maxBer'],
    'it knows how to run the program and read its frames',
  ],
  ['bits', ['match', 'expectFrames', 'framesFile', 'maxLoss', 'allowCorrupt'], 'it judges bits, not frames'],
  [
    'maxBer',
    ['match', 'expectFrames', 'framesFile', 'maxLoss', 'allowCorrupt'],
    'it judges bits, not frames',
  ],
];

function checkFlags(flags: SettingFlags): void {
  const typed = (key: string): string => `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  for (const [key, others, why] of CLASHES) {
    const other = others.find((other) => flags[key] !== undefined && flags[other] !== undefined);
    if (other) throw badFlag(`${typed(key)} cannot go with ${typed(other)}: ${why}. Remove one.`);
  }
  if ((flags.with ?? flags.decoder) === undefined)
    throw badFlag(
      'Name the decoder: --with satdump, gr-satellites or goesrecv, or --decoder and its command.',
    );
  if (flags.decoder?.trim() === '')
    throw badFlag('--decoder is empty. Give the command that runs your decoder.');
  if (flags.match === '')
    throw badFlag('--match is empty. Give a pattern for the line that reports a good frame.');
  if (flags.framesFile === '')
    throw badFlag('--frames-file is empty. Name the file that the decoder writes, or - for stdout.');
  if (flags.match !== undefined) compilePattern(flags.match);
  flags.event?.forEach(parseEventRule);
}

export function settingsFrom(flags: SettingFlags): SoakSettings {
  checkFlags(flags);
  const adapter = flags.with === undefined ? undefined : adapterFor(flags.with);
  const via = adapter?.via ?? routeOf(flags);
  if (via === 'file' && (flags.event || (flags.pace ?? 'max') !== 'max')) {
    const flag = flags.event ? '--event' : '--pace';
    throw badFlag(
      `${flag} needs a decoder that reads stdin or a socket, since a file is written whole before the decoder starts.`,
    );
  }
  const formats = formatsOf(via);
  const format = flags.format === undefined ? (adapter?.format ?? formats[0]) : parseFormat(flags.format);
  if (!formats.includes(format))
    throw badFlag(`--via ${via} cannot carry ${format}. Use ${formats.join(' or ')}.`);
  const isFraction = (value: number): boolean => value >= 0 && value <= 1;
  return {
    decoder: (flags.with ?? flags.decoder)!,
    format,
    via,
    port: flags.port === undefined ? undefined : parsePort(flags.port, '--port'),
    match: flags.match,
    expectFrames: readFlag('--expect-frames', flags.expectFrames, parseCount),
    maxLoss: readFlag(
      '--max-loss',
      flags.maxLoss,
      parseFraction,
      'from 0 to 1, such as 0.05 or 5%',
      isFraction,
    ),
    stallTimeoutS: readFlag('--stall-timeout', flags.stallTimeout, parseTime) ?? DEFAULT_STALL_TIMEOUT_S,
    stopAfterS: readFlag('--stop-after', flags.stopAfter, parseTime),
    maxGrowthMb: readFlag('--max-growth', flags.maxGrowth, parseMegabytes),
    maxMemoryMb: readFlag('--max-memory', flags.maxMemory, parseMegabytes),
    adapted: adapter && true,
    framesFile: flags.framesFile === '/dev/stdout' ? '-' : flags.framesFile,
    allowCorrupt: flags.allowCorrupt || undefined,
    pace: flags.pace === undefined ? undefined : parsePace(flags.pace),
    leadInS: readFlag('--lead-in', flags.leadIn, parseTime, '0 or more', (time) => time >= 0),
    tailS: readFlag('--tail', flags.tail, parseTime, '0 or more', (time) => time >= 0),
    events: flags.event,
    bits: bitFormatOf(flags) ?? (flags.maxBer === undefined ? undefined : 'auto'),
    maxBer: readFlag(
      '--max-ber',
      flags.maxBer,
      parseFraction,
      'from 0 to below 0.5, such as 1e-3',
      (rate) => rate >= 0 && rate < 0.5,
    ),
  };
}

/** The fewest arguments that give `settings` again. */
export function argumentsFor(settings: SoakSettings): string[] {
  const { decoder, via, format, port, stallTimeoutS, stopAfterS } = settings;
  const unless = <T>(usual: T, value: T): T | undefined => (value === usual ? undefined : value);
  const time = (timeS?: number): string | number | undefined =>
    timeS !== undefined && parseTime(formatTime(timeS)) === timeS ? formatTime(timeS) : timeS;
  const needsVia = via !== 'stdin' && via !== 'file';
  const flags = {
    ...(settings.adapted
      ? { '--with': decoder }
      : {
          '--decoder': decoder,
          '--via': needsVia ? via : undefined,
          '--port': port,
          '--format': unless(formatsOf(via)[0], format),
        }),
    '--match': settings.match,
    '--expect-frames': settings.expectFrames,
    '--max-loss': settings.maxLoss,
    '--stall-timeout': time(unless(DEFAULT_STALL_TIMEOUT_S, stallTimeoutS)),
    '--stop-after': time(stopAfterS),
    '--max-growth': settings.maxGrowthMb,
    '--max-memory': settings.maxMemoryMb,
    '--frames-file': settings.framesFile,
    '--pace': settings.pace,
    '--lead-in': time(settings.leadInS),
    '--tail': time(settings.tailS),
    '--bits': settings.bits,
    '--max-ber': settings.maxBer,
  };
  return [
    ...Object.entries(flags).flatMap(([flag, value]) => (value === undefined ? [] : [flag, String(value)])),
    ...(settings.events ?? []).flatMap((rule) => ['--event', rule]),
    ...(settings.allowCorrupt ? ['--allow-corrupt'] : []),
  ];
}
