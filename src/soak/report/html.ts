// report.html: the verdict, the run that most needs a look, the campaign's figures, then the other runs.
import { element, page, table, type Cell, type Html } from '../../analysis/page.js';
import { RECOVERED_FRAMES } from '../run/statistics.js';
import type { RunDetail } from '../types.js';
import { describeFailure, lastWords, plural, seconds, titleOfRun } from '../words.js';
import { stateChart, sweepChart, timeCharts } from './charts.js';
import { describeReplay } from './replay-command.js';
import type { Report, ReportedRun } from './report.js';
import { recoveryRows, runRows, stateRows, sweepRows } from './tables.js';

/** Runs that get charts and output on the page, the worst first. */
const MAX_CHARTED_RUNS = 20;

const TONES = { held: 'good', failed: 'bad', incomplete: 'warn' };

const p = (content: Cell | Cell[], className?: string): Html => element('p', content, className);
const beside = (...cells: Html[]): Html => element('div', cells, 'charts');
const folded = (title: string, cells: Cell[]): Html =>
  element('details', [element('summary', title), ...cells]);

/** A decoder that died is worse than one that lost frames. */
function worstFirst(runs: readonly ReportedRun[]): ReportedRun[] {
  const rank = ({ failure, verdict, frames }: ReportedRun): number =>
    (!failure ? 0 : verdict === 'loss' ? 2 : 4) + (frames?.sent ? frames.lost! / frames.sent : 0);
  return runs.toSorted((a, b) => rank(b) - rank(a));
}

function failureCells(run: ReportedRun): Html[] {
  if (!run.failure) return [];
  return [p(`${describeFailure(run)} ${describeReplay(run)}:`), element('pre', run.replayCommand!)];
}

function runCells(run: ReportedRun, detail: RunDetail | undefined, states: string[]): Html[] {
  const notes = run.notes.map((note) => p(note, 'warn'));
  if (!detail) return notes;
  const { frames, gain, memory } = timeCharts(run, detail, states);
  const leaked = run.verdict === 'leak';
  const output = `Decoder output (${plural(run.outputBytes, 'byte')})`;
  const last = lastWords(run, detail).join('\n');
  return [
    ...notes,
    ...(last ? [p('The decoder’s last output:'), element('pre', last)] : []),
    ...[frames, gain, leaked ? memory : undefined].filter((chart) => chart !== undefined),
    ...(memory && !leaked
      ? [folded(`Decoder memory (peak ${Math.round(run.peakMemoryMb!)} MB)`, [memory])]
      : []),
    ...(run.outputBytes > 0 ? [folded(output, [element('pre', detail.output)])] : []),
  ];
}

function weatherCells({ runs, byState, totals }: Report): Html[] {
  if (totals.received === null || byState.length === 0) return [];
  const approximate = runs.some(({ frames }) => frames?.exact === false) ? ' (approximate)' : '';
  const cells = [
    element('h2', `Loss by state${approximate}`),
    beside(stateChart(byState), table(stateRows(byState, totals.unfed))),
  ];
  if (byState.every(({ sent }) => sent === null)) return cells;
  const recoveries = runs.flatMap((run) => run.recoveries);
  const meaning = `From the start of a change to better weather, its ramp included, to the first of ${RECOVERED_FRAMES} good frames in a row.`;
  return [
    ...cells,
    element('h2', `Time to recover after a fade${approximate}`),
    ...(recoveries.length > 0
      ? [p(meaning, 'faint'), table(recoveryRows(recoveries))]
      : [p('The weather never changed for the better.', 'faint')]),
  ];
}

function aboutCell({ settings, totals }: Report): Html {
  const signal = `${plural(totals.runs, 'run')}, ${seconds(totals.signalS)} of signal, ${settings.format} by ${settings.via}`;
  return p([`${signal}, into `, element('code', settings.decoder)], 'faint');
}

export function reportPage(report: Report, detailOf: (run: number) => RunDetail | undefined): string {
  const { runs, sweep } = report;
  const states = report.byState.map(({ state }) => state);
  const body: Html[] = [p(report.headline, `verdict ${TONES[report.verdict]}`), aboutCell(report)];
  const [worst, ...others] = worstFirst(runs);
  if (worst) {
    if (others.length > 0) body.push(element('h2', `The worst run. ${titleOfRun(worst)}`), p(worst.reason));
    body.push(
      ...failureCells(worst),
      ...runCells(worst, detailOf(worst.run), states),
      ...weatherCells(report),
    );
    if (sweep.keys.length > 0)
      body.push(element('h2', 'Sweep'), beside(sweepChart(report), table(sweepRows(sweep))));
    body.push(element('h2', 'Runs'), table(runRows(runs)));
  }
  others.forEach((run, index) => {
    const charts = index + 1 < MAX_CHARTED_RUNS ? runCells(run, detailOf(run.run), states) : [];
    if (run.failure) {
      body.push(element('h3', titleOfRun(run), 'bad'), p(run.reason), ...failureCells(run));
      if (charts.length > 0) body.push(folded('Charts and output', charts));
    } else if (charts.length > 0) body.push(folded(titleOfRun(run), charts));
  });
  const where = report.totals.failed > 0 ? ` Run the replay commands in ${report.directory}.` : '';
  body.push(
    p(`Campaign ${report.campaign}.${where} report.json and junit.xml hold the same results.`, 'faint'),
  );
  return page(`Soak test: ${report.scenario}`, body);
}
