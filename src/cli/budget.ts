import type { Command } from 'commander';
import { FadecastError } from '../errors.js';
import { modelsFor } from '../fading/models/index.js';
import { type Budget, type BudgetLine, linkBudget } from '../link/budget.js';
import { parseAt } from '../scenario/fields.js';
import { weatherTermFields } from '../scenario/link-schema.js';
import { resolveLink } from '../scenario/resolve-link.js';
import type { Scenario } from '../scenario/schema.js';
import { formatSi } from '../scenario/units.js';
import { readFiles } from '../setup/named-files.js';
import { loadScenario, type RunFlags } from '../setup/open-run.js';
import { parseFlag } from '../setup/run-flags.js';
import { describeLink } from './describe-link.js';
import { log } from './log.js';
import { collect } from './run-flags.js';
import { formatTable } from './table.js';

const COLUMNS: [heading: string, key: keyof BudgetLine][] = [
  ['rain', 'rainDb'],
  ['cloud', 'cloudDb'],
  ['gas', 'gasDb'],
  ['scintillation', 'scintillationDb'],
  ['range', 'rangeDb'],
  ['station', 'stationDb'],
  ['model', 'modelDb'],
  ['total', 'totalDb'],
  ['noise rise', 'noiseRiseDb'],
];
/** Shown only where they are not zero. */
const OPTIONAL = ['rangeDb', 'stationDb', 'modelDb'];

function inWords(scenario: Scenario, budget: Budget): string {
  const { percent, pass, states } = budget;
  const yearly = [budget, ...(pass ? [pass.lowest] : [])];
  const lines: [string, BudgetLine][] = [
    ...yearly.map((line): [string, BudgetLine] => [`${percent} % of the year`, line]),
    ...states.map((line): [string, BudgetLine] => [`state ${line.state}${line.varies ? ' *' : ''}`, line]),
  ];
  const figure = (decibels: number): string => decibels.toFixed(3).replace(/^-(?=0\.000)/, '');
  const columns = COLUMNS.filter(
    ([, key]) => !OPTIONAL.includes(key) || lines.some(([, line]) => figure(line[key]) !== figure(0)),
  );
  const table = formatTable([
    ['loss in dB', 'elevation', ...columns.map(([heading]) => heading)],
    ...lines.map(([name, line]) => [
      name,
      `${line.elevationDeg.toFixed(1)}°`,
      ...columns.map(([, key]) => figure(line[key])),
    ]),
  ]);
  return [
    `carrier ${formatSi(budget.carrierHz, 'Hz')}`,
    ...describeLink(scenario),
    '',
    table,
    'A yearly total is gas + √((rain + cloud)² + scintillation²), plus any loss to range or the station.',
    'Signal over noise falls by the total and the noise rise together.',
    ...(states.some(({ varies }) => varies) ? ['* A series adds to this line, and changes with time.'] : []),
    ...states.flatMap(({ state, signalModelDb }) =>
      signalModelDb === undefined
        ? []
        : `The model loss of ${state} is at the carrier. Its taps take ${figure(signalModelDb)} dB from this scenario’s signal as a whole.`,
    ),
  ].join('\n');
}

async function budget(
  name: string | undefined,
  flags: RunFlags & { percent: string; json?: boolean },
): Promise<void> {
  const percent = parseFlag('--percent', flags.percent, (text) =>
    parseAt(weatherTermFields.exceededPercent, text)!,
  );
  // No sample is made, so a drawn seed is no news.
  const loaded = await loadScenario(name, flags, { ...log, info() {} });
  if (!loaded.link && !loaded.carrier) {
    const mend = 'Add one, or try --set link.preset=goes-hrit --set link.station=london.';
    throw new FadecastError(
      'BAD_SCENARIO',
      `${name ?? 'The default scenario'} has no link, so it has no budget. ${mend}`,
    );
  }
  const hasStation = loaded.link?.station !== undefined;
  const scenario = hasStation ? loaded : { ...loaded, link: resolveLink(loaded, true, log) };
  // Only the states' files bear on a budget.
  const files = await readFiles({ states: scenario.states } as Scenario, log);
  const result = linkBudget(scenario, percent, log, modelsFor({ files }));
  // A run without a station has no atmosphere, so its states would not lose what an assumed one gives.
  if (!hasStation) result.states = [];
  process.stdout.write(`${flags.json ? JSON.stringify(result, null, 2) : inWords(scenario, result)}\n`);
}

export function register(program: Command): void {
  program
    .command('budget')
    .description('print a link’s losses to rain, cloud, gas and scintillation')
    .argument('[SCENARIO]', 'a file, or the name of a ready one such as fy3d-tropical-rain')
    .option('--percent <P>', 'the share of the year for which each loss is exceeded', '0.01')
    .option('--carrier <FREQUENCY>', 'such as 7.8GHz; overrides the scenario')
    .option('--set <KEY=VALUE>', 'change a scenario key, such as link.elevationDeg=10; repeatable', collect)
    .option('--json', 'print JSON')
    .action(budget);
}
