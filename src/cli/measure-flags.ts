// What `validate` and `ber` share: they measure a scenario's states one at a time.
import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { FadecastError } from '../errors.js';
import { lawsOf } from '../fading/theory/laws.js';
import { openOutputFile, type OutputFile, writeOutputFile } from '../recordings/output-file.js';
import type { Scenario } from '../scenario/schema.js';
import { stateNamed } from '../scenario/states.js';
import { findName } from '../scenario/text.js';
import { pathsNamedIn } from '../setup/named-files.js';
import { packageVersion } from '../setup/package.js';
import { log } from './log.js';
import { collect } from './run-flags.js';

export interface MeasureFlags {
  state?: string[];
  seed?: string;
  set?: string[];
}

export function addMeasureFlags(command: Command): Command {
  return command
    .argument('[SCENARIO]', 'a file, or the name of a ready one such as demo')
    .option('--state <NAME>', 'measure only this state; repeatable, or a list with commas', collect)
    .option('--seed <SEED>', 'a whole number or text')
    .option('--set <KEY=VALUE>', 'change a scenario key, such as states.rain.powerDb=0; repeatable', collect);
}

/** The states that `--state` names; by default, all. */
export function chosenStates(scenario: Scenario, typed?: readonly string[]): string[] {
  const names = Object.keys(scenario.states);
  // A state's own name may hold a comma.
  const listed = typed?.flatMap((text) => findName(text, names) ?? text.split(','));
  return listed ? [...new Set(listed.map((name) => stateNamed(name, names, ['--state'])))] : names;
}

/** The same, for a command that compares with theory. A state that has none is left out, or refused if it was named. */
export function statesWithLaws(scenario: Scenario, typed?: readonly string[]): string[] {
  return chosenStates(scenario, typed).filter((name) => {
    if (lawsOf(scenario.states[name])) return true;
    const reason = `${name} plays recorded gains, which have no theory to be judged by`;
    if (typed)
      throw new FadecastError('BAD_USAGE', `${reason}. \`fadecast fit FILE\` finds the nearest law.`);
    log.info(`${reason}, so it is left out.`);
    return false;
  });
}

/** The files behind a scenario, which no output may replace. */
export function filesOf(name: string | undefined, scenario: Scenario): string[] {
  const { source, weather } = scenario;
  const paths = [
    name,
    source.path,
    source.framing?.payload,
    weather.measured?.path,
    ...pathsNamedIn(scenario),
  ];
  return paths.filter((path): path is string => path !== undefined && existsSync(path));
}

/**
 * Refuses a bad path before the work and not after it, and returns a writer for each. No temporary file is kept
 * meanwhile, so Ctrl-C leaves nothing behind.
 */
export async function reserveOutputs(
  paths: string[],
  inputs: string[],
): Promise<((text: string) => Promise<void>)[]> {
  const files: OutputFile[] = [];
  for (const path of paths) files.push(await openOutputFile(path, inputs));
  for (const file of files) if (file.handle) await file.discard();
  return files.map(
    (file, index) => (text) =>
      file.handle ? writeOutputFile(paths[index], text, inputs) : file.write(text).then(file.commit),
  );
}

/** Says so, on stderr and for the page, if the scenario has effects that are not measured. */
export function leftOut({ link, receiver, states }: Scenario): string[] {
  const parts = [
    link && 'the link’s losses and Doppler',
    receiver && 'the receiver’s faults',
    Object.values(states).some(({ noiseRiseDb }) => noiseRiseDb) && 'any state’s noiseRiseDb',
  ].filter(Boolean);
  if (parts.length === 0) return [];
  const note = `Only each state’s fading is measured, without ${parts.join(' or ')}.`;
  log.info(note);
  return [note];
}

/** What it takes to measure the same again. */
export function provenance(name: string | undefined, flags: MeasureFlags, scenario: Scenario): string {
  const changes = flags.set ? ` with ${flags.set.join(', ')}` : '';
  return `fadecast ${packageVersion()}, ${name ?? 'the default scenario'}${changes}, seed ${scenario.seed}.`;
}
