import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { type Command, Option } from 'commander';
import type { Section } from '../analysis/validation/check.js';
import { gainsSection } from '../analysis/validation/gains-file.js';
import { noiseSection } from '../analysis/validation/noise.js';
import { paperFigures } from '../analysis/validation/paper.js';
import {
  chartFiles,
  checkRows,
  summaryRows,
  validationJson,
  validationPage,
  verdictOf,
} from '../analysis/validation/report.js';
import { stateSections } from '../analysis/validation/states.js';
import { FadecastError } from '../errors.js';
import { pickCandidate } from '../recordings/candidates.js';
import { openRecording } from '../recordings/open-recording.js';
import { unwritable, writeOutputFile } from '../recordings/output-file.js';
import { count, parseAt, rate } from '../scenario/fields.js';
import { LIMITS } from '../scenario/limits.js';
import type { Scenario } from '../scenario/schema.js';
import { loadScenario } from '../setup/open-run.js';
import { log, printable } from './log.js';
import {
  addMeasureFlags,
  chosenStates,
  filesOf,
  leftOut,
  type MeasureFlags,
  provenance,
  reserveOutputs,
  statesWithLaws,
} from './measure-flags.js';
import { formatTable } from './table.js';

/** In one record. It is held in memory, at 8 bytes a sample, with two working copies. */
const SAMPLES = { min: 100_000, default: '5M', max: 32_000_000 };

interface ValidateFlags extends MeasureFlags {
  paper?: boolean;
  gains?: string;
  inputFormat?: string;
  sampleRate?: string;
  samples: string;
  output: string;
  charts?: string;
  json?: boolean;
}

interface Job {
  scenario: Scenario;
  /** The files that it reads, besides the scenario. */
  files: string[];
  sections: AsyncIterable<Section>;
}

async function ownOutputJob(name: string | undefined, flags: ValidateFlags, samples: number): Promise<Job> {
  if (flags.inputFormat)
    throw new FadecastError('BAD_USAGE', '--input-format describes a file of gains. Add --gains FILE.');
  const scenario = await loadScenario(
    name,
    { seed: flags.seed, set: flags.set, sampleRate: flags.sampleRate },
    log,
  );
  if (flags.paper) return { scenario, files: [], sections: paperFigures(scenario.seed, samples) };
  const states = statesWithLaws(scenario, flags.state);
  async function* sections(): AsyncGenerator<Section> {
    for (const state of states) yield* stateSections(state, scenario, samples);
    yield await noiseSection(scenario, samples);
  }
  return { scenario, files: [], sections: sections() };
}

async function gainsJob(
  name: string | undefined,
  flags: ValidateFlags,
  path: string,
  samples: number,
): Promise<Job> {
  // Only a state is taken from the scenario, so no default rate may limit its Doppler, and no seed is drawn.
  const sampleRate = name === undefined ? String(LIMITS.sampleRateHz) : undefined;
  const scenario = await loadScenario(name, { seed: '0', set: flags.set, sampleRate }, log);
  const held = scenario.weather.state;
  const states = chosenStates(scenario, flags.state ?? (name && held ? [held] : []));
  if (states.length !== 1) {
    const names = Object.keys(scenario.states).join(', ');
    throw new FadecastError(
      'BAD_USAGE',
      `--gains is judged against one state. Give --state with one of: ${names}.`,
    );
  }
  const givenHz = parseAt(rate(1e-6).optional(), flags.sampleRate, ['--sample-rate']);
  const { input, format, files, sampleRates } = await openRecording(path, {
    format: flags.inputFormat,
    reporter: log,
  });
  const candidates = [...(givenHz ? [{ valueHz: givenHz, origin: '--sample-rate' }] : []), ...sampleRates];
  if (name !== undefined && candidates.length === 0)
    candidates.push({ valueHz: scenario.sampleRate, origin: 'the scenario' });
  async function* sections(): AsyncGenerator<Section> {
    try {
      const chosen = pickCandidate('sample rate', candidates, log);
      const fileName = path === '-' ? 'the standard input' : path;
      if (!chosen)
        throw new FadecastError(
          'UNKNOWN_RATE',
          `The sample rate of ${fileName} is unknown. Give it with --sample-rate.`,
        );
      const file = { name: fileName, input, format, sampleRate: chosen.valueHz };
      yield await gainsSection(file, states[0], scenario.states[states[0]], samples, log);
    } finally {
      await input.close();
    }
  }
  return { scenario, files, sections: sections() };
}

async function validate(name: string | undefined, flags: ValidateFlags): Promise<void> {
  const samples = parseAt(count(SAMPLES.min, SAMPLES.max), flags.samples, ['--samples']);
  if (flags.paper && name !== undefined) {
    throw new FadecastError(
      'BAD_USAGE',
      `--paper uses the paper’s own settings. Leave out ${name}, or --paper.`,
    );
  }
  if (flags.json && flags.output === '-') {
    throw new FadecastError('BAD_USAGE', '--json and -o - both need stdout. Give the page a file.');
  }
  const job = await (flags.gains === undefined
    ? ownOutputJob(name, flags, samples)
    : gainsJob(name, flags, flags.gains, samples));
  const inputs = [...filesOf(name, job.scenario), ...job.files];
  const [writePage] = await reserveOutputs([flags.output], inputs);
  const notes = flags.gains ? [] : [...leftOut(job.scenario), provenance(name, flags, job.scenario)];
  const { charts } = flags;
  if (charts)
    await mkdir(charts, { recursive: true }).catch((error) => Promise.reject(unwritable(charts, error, 2)));

  const tableStream = flags.json || flags.output === '-' ? process.stderr : process.stdout;
  const sections: Section[] = [];
  if (process.stderr.isTTY) log.info('measuring…');
  for await (const section of job.sections) sections.push(section);
  tableStream.write(`${formatTable(summaryRows(sections))}\n`);
  for (const { title, method, checks } of sections) {
    tableStream.write(`${printable(title)}\n${printable(method)}\n${formatTable(checkRows(checks))}\n`);
  }

  const { passed, words } = verdictOf(sections);
  process.exitCode = passed ? 0 : 1;
  await writePage(validationPage(sections, notes));
  if (charts)
    for (const [file, svg] of chartFiles(sections)) await writeOutputFile(join(charts, file), svg, inputs);
  if (flags.json) process.stdout.write(validationJson(sections));
  tableStream.write(`${printable(words)}\n`);
  if (flags.output !== '-') log.info(`wrote ${flags.output}${charts ? `, and the charts in ${charts}` : ''}`);
}

export function register(program: Command): void {
  addMeasureFlags(program.command('validate'))
    .description('measure each state’s statistics against theory; exit 1 on a miss')
    .addOption(
      new Option('--paper', 'redraw figures 4 to 7 of Zhang et al. (2012)').conflicts([
        'gains',
        'state',
        'set',
        'sampleRate',
      ]),
    )
    .addOption(
      new Option('--gains <FILE>', 'judge gains from any tool against one state; - is stdin').conflicts(
        'seed',
      ),
    )
    .option('--input-format <FORMAT>', 'of the gains, such as cf32 or cf64 (default: from the file)')
    .option('--sample-rate <RATE>', 'of the gains, or overrides the scenario’s')
    .option('--samples <N>', 'the length of each record; more narrows the tolerances', SAMPLES.default)
    .option('-o, --output <FILE>', 'the page of plots', 'fadecast-validate.html')
    .option('--charts <DIR>', 'also save each plot as an SVG file')
    .option('--json', 'print the results as JSON, and the table on stderr')
    .action(validate);
}
