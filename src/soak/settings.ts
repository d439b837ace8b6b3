// The flags that say how a decoder is run and judged, to and from SoakSettings.
import { FadecastError } from '../errors.js';
import { parseFormat, SAMPLE_FORMATS, type SampleFormat } from '../kernels/formats.js';
import { formatTime, parseCount, parseNumber, parseTime } from '../scenario/units.js';
import { parsePort } from '../server/listen.js';
import { TRANSPORTS } from '../server/transports/index.js';
import { parseFlag } from '../setup/run-flags.js';
import { WEBSOCKET } from './feeds/network.js';
import { compileMatch } from './frames/counter.js';
import { placeholdersIn } from './shell.js';
import type { SoakSettings } from './types.js';

export const DEFAULT_STALL_TIMEOUT_S = 30;

export interface SettingFlags {
  decoder: string;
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
}

/** These do not wait for a slow receiver, so their losses would be blamed on the decoder. */
const LOSSY_TRANSPORTS = ['udp', 'zmq-pub'];

export const ROUTES = ['stdin', 'file', WEBSOCKET, ...TRANSPORTS.map(({ name }) => name)].filter(
  (name) => !LOSSY_TRANSPORTS.includes(name),
);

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

function routeOf({ decoder, via: given, port }: SettingFlags): string {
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

function formatsOf(via: string): readonly SampleFormat[] {
  return TRANSPORTS.find(({ name }) => name === via)?.formats ?? SAMPLE_FORMATS;
}

export function settingsFrom(flags: SettingFlags): SoakSettings {
  if (flags.decoder.trim() === '')
    throw badFlag('--decoder is empty. Give the command that runs your decoder.');
  if (flags.match === '')
    throw badFlag('--match is empty. Give a pattern for the line that reports a good frame.');
  if (flags.match !== undefined) compileMatch(flags.match);
  const via = routeOf(flags);
  const formats = formatsOf(via);
  const format = flags.format === undefined ? formats[0] : parseFormat(flags.format);
  if (!formats.includes(format))
    throw badFlag(`--via ${via} cannot carry ${format}. Use ${formats.join(' or ')}.`);
  const isFraction = (value: number): boolean => value >= 0 && value <= 1;
  return {
    decoder: flags.decoder,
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
    '--decoder': decoder,
    '--via': needsVia ? via : undefined,
    '--port': port,
    '--format': unless(formatsOf(via)[0], format),
    '--match': settings.match,
    '--expect-frames': settings.expectFrames,
    '--max-loss': settings.maxLoss,
    '--stall-timeout': time(unless(DEFAULT_STALL_TIMEOUT_S, stallTimeoutS)),
    '--stop-after': time(stopAfterS),
    '--max-growth': settings.maxGrowthMb,
    '--max-memory': settings.maxMemoryMb,
  };
  return Object.entries(flags).flatMap(([flag, value]) => (value === undefined ? [] : [flag, String(value)]));
}
