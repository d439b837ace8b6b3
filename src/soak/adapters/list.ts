import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { FadecastError } from '../../errors.js';
import type { Scenario } from '../../scenario/schema.js';
import { IS_WINDOWS, shellQuote } from '../shell.js';
import type { RunSpec, SoakSettings } from '../types.js';
import type { Adapter, Recipe } from './adapter.js';
import { goesrecv } from './goesrecv.js';
import { grSatellites } from './gr-satellites.js';
import { satdump } from './satdump.js';

export const ADAPTERS: readonly Adapter[] = [satdump, grSatellites, goesrecv];

/** `words` is the value of --with: a name, then any arguments for the program. */
export function adapterFor(words: string): Adapter {
  const [typed] = words.trim().split(/\s/);
  const adapter = ADAPTERS.find(({ name, program }) => [name, program].includes(typed.toLowerCase()));
  if (adapter && !IS_WINDOWS) return adapter;
  const known = adapter
    ? 'It needs a POSIX system'
    : `It knows ${ADAPTERS.map(({ name }) => name).join(', ')}`;
  throw new FadecastError(
    'BAD_USAGE',
    `--with cannot run "${typed}". ${known}. Give any other command with --decoder.`,
  );
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function recipeFor({ decoder }: SoakSettings, scenario: Scenario): Recipe {
  const adapter = adapterFor(decoder);
  const { name, program, decodes, install } = adapter;
  const recipe = adapter.recipe(scenario);
  if (!recipe) {
    const mend =
      'Use such a scenario, as in `fadecast soak goes-hrit`, or give your own command with --decoder.';
    throw new FadecastError(
      'NO_RECIPE',
      `--with ${name} decodes ${decodes}, and this signal is none of those. ${mend}`,
    );
  }
  const path = (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => resolve(folder, program))
    .find(isProgram);
  if (!path) throw new FadecastError('NO_DECODER', `${program} is not on PATH. To install it, ${install}.`);
  const command = recipe.command.replace('{program}', () => shellQuote(path));
  return { ...recipe, command: command + decoder.trim().replace(/^\S+/, '') };
}

/** The run with its adapter's choices in place of the flags that were not given. */
export function adapted(spec: RunSpec): { spec: RunSpec; recipe?: Recipe } {
  const { settings, scenario } = spec;
  if (!settings.adapted) return { spec };
  const recipe = recipeFor(settings, scenario);
  const { command, framesFile, allowCorrupt, stopAfterS, tailSymbols = 0 } = recipe;
  const chosen: SoakSettings = {
    ...settings,
    decoder: command,
    framesFile,
    allowCorrupt: settings.allowCorrupt ?? (allowCorrupt || undefined),
    stopAfterS: settings.stopAfterS ?? stopAfterS,
    tailS: settings.tailS ?? tailSymbols / scenario.source.symbolRate!,
  };
  return { spec: { ...spec, settings: chosen }, recipe };
}
