import { extname } from 'node:path';
import type { Command } from 'commander';
import { type BerPoint, measurePoint, type Modulation, MODULATIONS } from '../analysis/ber/measure.js';
import { berCsv, berPage, berPlot, berRows, berSummary, METHOD } from '../analysis/ber/report.js';
import { parseEbN0 } from '../analysis/ber/sweep.js';
import { FadecastError } from '../errors.js';
import { choice, count, parseAt } from '../scenario/fields.js';
import { foldName } from '../scenario/text.js';
import { loadScenario } from '../setup/open-run.js';
import { log } from './log.js';
import {
  addMeasureFlags,
  chosenStates,
  filesOf,
  leftOut,
  type MeasureFlags,
  provenance,
  reserveOutputs,
} from './measure-flags.js';
import { formatTable } from './table.js';

const BITS = { min: 1000, max: 1e12 };

interface BerFlags extends MeasureFlags {
  ebn0: string;
  modulation: string;
  bits?: string;
  csv: string;
  plot: string;
}

function modulationsOf(text: string): Modulation[] {
  if (foldName(text) === 'both') return [...MODULATIONS];
  return [...new Set(text.split(',').map((name) => parseAt(choice(MODULATIONS), name, ['--modulation'])))];
}

async function ber(name: string | undefined, flags: BerFlags): Promise<void> {
  const levelsDb = parseEbN0(flags.ebn0);
  const modulations = modulationsOf(flags.modulation);
  const bits = parseAt(count(BITS.min, BITS.max).optional(), flags.bits, ['--bits']);
  const plotKind = extname(flags.plot).toLowerCase();
  if (!['.html', '.htm', '.svg', ''].includes(plotKind) || flags.plot === '-') {
    throw new FadecastError('BAD_USAGE', `--plot cannot write ${flags.plot}. Name an .html or .svg file.`);
  }
  const scenario = await loadScenario(name, { seed: flags.seed, set: flags.set }, log);
  const states = chosenStates(scenario, flags.state);
  const [writeCsv, writePlot] = await reserveOutputs([flags.csv, flags.plot], filesOf(name, scenario));
  const notes = [METHOD, ...leftOut(scenario), provenance(name, flags, scenario)];

  const points: BerPoint[] = [];
  for (const state of states) {
    for (const modulation of modulations) {
      log.info(`measuring ${state}, ${modulation.toUpperCase()}`);
      for (const ebN0Db of levelsDb)
        points.push(await measurePoint(scenario, { state, modulation, ebN0Db, bits }));
    }
  }

  await writePlot(plotKind === '.svg' ? berPlot(points).html : berPage(points, notes));
  await writeCsv(berCsv(points));
  const tableStream = flags.csv === '-' ? process.stderr : process.stdout;
  tableStream.write(`${formatTable(berRows(points))}\n${berSummary(points)}\n`);
  log.info(`wrote ${[flags.csv, flags.plot].filter((path) => path !== '-').join(' and ')}`);
}

export function register(program: Command): void {
  addMeasureFlags(program.command('ber'))
    .description('measure bit error rates in each weather state, beside theory')
    .option('--ebn0 <LIST>', 'unfaded Eb/N0: FIRST:STEP:LAST, or a list such as 4,8,12', '0:2:20')
    .option('--modulation <LIST>', 'bpsk, qpsk or both', 'both')
    .option('--bits <N>', 'send at least this many at each point (default: 400k to 2M, by the rate)')
    .option('--csv <FILE>', 'where the figures go; - is stdout', 'fadecast-ber.csv')
    .option('--plot <FILE>', 'an .html page with the plot and table, or an .svg', 'fadecast-ber.html')
    .action(ber);
}
