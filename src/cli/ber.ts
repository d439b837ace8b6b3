import { extname } from 'node:path';
import type { Command } from 'commander';
import {
  type BerPoint,
  measurePoint,
  type Modulation,
  MODULATIONS,
  theoryOf,
} from '../analysis/ber/measure.js';
import { measureDecoder } from '../analysis/ber/measure-decoder.js';
import {
  berCsv,
  berPage,
  berPlot,
  berRows,
  berSummary,
  DECODER_METHOD,
  METHOD,
} from '../analysis/ber/report.js';
import { parseEbN0 } from '../analysis/ber/sweep.js';
import { FadecastError } from '../errors.js';
import { choice, count, parseAt } from '../scenario/fields.js';
import type { Scenario } from '../scenario/schema.js';
import { foldName } from '../scenario/text.js';
import { loadScenario } from '../setup/open-run.js';
import { commandReceiver } from './ber-decoder.js';
import { log } from './log.js';
import {
  addMeasureFlags,
  filesOf,
  leftOut,
  type MeasureFlags,
  provenance,
  reserveOutputs,
  statesWithLaws,
} from './measure-flags.js';
import { formatTable } from './table.js';

const BITS = { min: 1000, max: 1e12 };

interface BerFlags extends MeasureFlags {
  ebn0: string;
  modulation?: string;
  decoder?: string;
  bits?: string;
  csv: string;
  plot: string;
}

function modulationsOf(text: string): Modulation[] {
  if (foldName(text) === 'both') return [...MODULATIONS];
  return [...new Set(text.split(',').map((name) => parseAt(choice(MODULATIONS), name, ['--modulation'])))];
}

function ownModulation({ source }: Scenario): Modulation {
  const own = MODULATIONS.find((name) => name === source.type);
  if (own) return own;
  const mend = 'Say which the decoder takes, with --modulation.';
  throw new FadecastError(
    'BAD_USAGE',
    `ber sends bpsk or qpsk, and the scenario’s source is ${source.type}. ${mend}`,
  );
}

async function ber(name: string | undefined, flags: BerFlags): Promise<void> {
  const levelsDb = parseEbN0(flags.ebn0);
  const named = flags.modulation === undefined ? undefined : modulationsOf(flags.modulation);
  const receiver = flags.decoder === undefined ? undefined : commandReceiver(flags.decoder);
  const bits = parseAt(count(BITS.min, BITS.max).optional(), flags.bits, ['--bits']);
  const plotKind = extname(flags.plot).toLowerCase();
  if (!['.html', '.htm', '.svg', ''].includes(plotKind) || flags.plot === '-') {
    throw new FadecastError('BAD_USAGE', `--plot cannot write ${flags.plot}. Name an .html or .svg file.`);
  }
  const scenario = await loadScenario(name, { seed: flags.seed, set: flags.set }, log);
  const modulations = named ?? (receiver ? [ownModulation(scenario)] : MODULATIONS);
  const states = statesWithLaws(scenario, flags.state);
  const [writeCsv, writePlot] = await reserveOutputs([flags.csv, flags.plot], filesOf(name, scenario));
  const notes = [receiver ? DECODER_METHOD : METHOD, ...leftOut(scenario), provenance(name, flags, scenario)];

  const points: BerPoint[] = [];
  for (const state of states) {
    for (const modulation of modulations) {
      log.info(`measuring ${state}, ${modulation.toUpperCase()}`);
      for (const ebN0Db of levelsDb) {
        const settings = { state, modulation, ebN0Db, bits };
        points.push(
          await (receiver ? measureDecoder(scenario, settings, receiver) : measurePoint(scenario, settings)),
        );
      }
    }
  }

  const chart = berPlot(
    points,
    (state, db) => theoryOf(scenario.states[state], db),
    Object.keys(scenario.states),
  );
  await writePlot(plotKind === '.svg' ? chart.html : berPage(points, chart, notes));
  await writeCsv(berCsv(points));
  const tableStream = flags.csv === '-' ? process.stderr : process.stdout;
  tableStream.write(`${formatTable(berRows(points))}\n${berSummary(points)}\n`);
  log.info(`wrote ${[flags.csv, flags.plot].filter((path) => path !== '-').join(' and ')}`);
  if (points.some((point) => point.bits > 0)) return;
  const mend =
    'It must write the demodulated bits to its standard output. Try it with `fadecast render` and `fadecast score`.';
  throw new FadecastError('NO_LOCK', `The decoder never found lock. ${mend}`, 1);
}

export function register(program: Command): void {
  addMeasureFlags(program.command('ber'))
    .description('measure bit error rates in each weather state, beside theory')
    .option('--ebn0 <LIST>', 'unfaded Eb/N0: FIRST:STEP:LAST, or a list such as 4,8,12', '0:2:20')
    .option('--modulation <LIST>', 'bpsk, qpsk or both (default: both, or with --decoder the scenario’s)')
    .option(
      '--decoder <COMMAND>',
      'measure your own receiver: cf32 on its stdin or in {file}, bits on its stdout',
    )
    .option('--bits <N>', 'send at least this many at each point (default: 400k to 2M, by the rate)')
    .option('--csv <FILE>', 'where the figures go; - is stdout', 'fadecast-ber.csv')
    .option('--plot <FILE>', 'an .html page with the plot and table, or an .svg', 'fadecast-ber.html')
    .action(ber);
}
