import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { packagePath } from '../../setup/package.js';
import { argumentsFor } from '../settings.js';
import { shellQuote } from '../shell.js';
import type { RunSummary, SampleWindow, SoakSettings } from '../types.js';
import { plural, seconds } from '../words.js';

/** `fadecast` if the user's shell will find it, else this copy by its path. What npm adds to PATH does not last. */
export function programWords(): string[] {
  const folders = (process.env.PATH ?? '')
    .split(delimiter)
    .filter((path) => !path.endsWith('node_modules/.bin'));
  const installed = folders.some((folder) => existsSync(join(folder, 'fadecast')));
  return installed ? ['fadecast'] : [process.execPath, packagePath('dist/cli/main.js')];
}

export function replayCommand(
  program: string[],
  scenarioPath: string,
  window: SampleWindow,
  settings: SoakSettings,
): string {
  const path = scenarioPath.replace(/^-/, './-');
  const stretch = ['--start-sample', String(window.startSample), '--samples', String(window.samples)];
  return [...program, 'soak', path, '--once', ...stretch, ...argumentsFor(settings)]
    .map(shellQuote)
    .join(' ');
}

/** What is known of a failure's replay command. */
export function describeReplay({ verdict, replay, window, sampleRate }: RunSummary): string {
  if (verdict === 'not-found') return 'This tries the run again';
  const length = seconds((replay?.window ?? window).samples / sampleRate);
  if (replay?.reproduced) return `This window of ${length} was seen to reproduce the failure`;
  const wholeRun = `so this is the whole run (${length})`;
  if (!replay) return `The search for a short window has not finished, ${wholeRun}`;
  if (replay.windowsTried === 0 && !replay.outOfTime) return `There is no shorter window to try, ${wholeRun}`;
  const tried = `No shorter window reproduced the failure (${plural(replay.windowsTried, 'window')} tried`;
  return `${tried}${replay.outOfTime ? ' within --replay-time' : ''}), ${wholeRun}`;
}
