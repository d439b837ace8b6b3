import { type Command, Option } from 'commander';
import { stringify } from 'yaml';
import { FadecastError } from '../errors.js';
import { fitMeasurement, type Measurement } from '../fit/fit.js';
import { openMeasurement } from '../fit/open.js';
import { doubtsOf, fitPage, sourceInWords, stateRows } from '../fit/report.js';
import { scenarioOf, statesOf } from '../fit/scenario.js';
import { parseAt, rate } from '../scenario/fields.js';
import { log } from './log.js';
import { reserveOutputs } from './measure-flags.js';
import { formatTable } from './table.js';

/** The most that a scenario's description may hold. */
const DESCRIPTION_CHARACTERS = 4096;

interface FitFlags {
  kind?: Measurement['kind'];
  inputFormat?: string;
  sampleRate?: string;
  column?: string;
  timeColumn?: string;
  markov?: boolean;
  output?: string;
  report: string;
  json?: boolean;
}

const columnOf = (typed?: string): string | number | undefined =>
  typed && /^[1-9]\d*$/.test(typed) ? Number(typed) : typed;

async function fit(path: string, flags: FitFlags): Promise<void> {
  const { output = '-', report, json, markov = false } = flags;
  if (report === output || (json && report === '-'))
    throw new FadecastError(
      'BAD_USAGE',
      'The scenario and the report would go to one place. Give --report a file of its own.',
    );
  const options = {
    kind: flags.kind,
    format: flags.inputFormat,
    sampleRateHz: parseAt(rate(1e-6).optional(), flags.sampleRate, ['--sample-rate']),
    column: columnOf(flags.column),
    timeColumn: columnOf(flags.timeColumn),
  };
  const measurement = await openMeasurement(path, options, log);
  try {
    const [writeScenario, writeReport] = await reserveOutputs([output, report], measurement.files);
    const result = await fitMeasurement(measurement);
    const states = statesOf(result);
    const [source, doubts] = [sourceInWords(result), doubtsOf(result, states)];
    const scenario = scenarioOf(
      result,
      states,
      [source, ...doubts].join('\n').slice(0, DESCRIPTION_CHARACTERS),
      markov,
    );
    const [asJson, asYaml] = [`${JSON.stringify(scenario, undefined, 2)}\n`, stringify(scenario)];

    log.info(source);
    process.stderr.write(formatTable(stateRows(result, states)));
    for (const doubt of doubts) log.warn(doubt);
    await writeReport(fitPage(result, states, asYaml));
    await writeScenario((output === '-' ? json : /\.json$/i.test(output)) ? asJson : asYaml);
    if (json && output !== '-') process.stdout.write(asJson);
    log.info(`wrote ${[output, report].filter((file) => file !== '-').join(' and ')}`);
  } finally {
    await measurement.close();
  }
}

export function register(program: Command): void {
  program
    .command('fit')
    .description('turn a measured channel into a scenario')
    .argument('<FILE>', 'complex gains, a recorded beacon, or a CSV of level in dB')
    .addOption(
      new Option('--kind <KIND>', 'what the file holds (default: from its name and spectrum)').choices([
        'gains',
        'beacon',
        'levels',
      ]),
    )
    .option('--input-format <FORMAT>', 'such as cf32 or cs16 (default: from the file)')
    .option('--sample-rate <RATE>', 'of a file that does not say')
    .option('--column <NAME>', 'the level’s column in a CSV, by heading or by number from 1')
    .option('--time-column <NAME>', 'the time’s column')
    .option(
      '--markov',
      'write random weather with the measured dwell times, in place of the measured timeline',
    )
    .option('-o, --output <FILE>', 'the scenario (default: stdout)')
    .option('--report <FILE>', 'the page of plots', 'fadecast-fit.html')
    .option('--json', 'print the scenario as JSON')
    .action(fit);
}
