// report.html: the verdict, the run that most needs a look, the campaign's figures, then the other runs.
import { element, escapeHtml, page, table, type Cell, type Html } from '../../analysis/page.js';
import { RECOVERED_FRAMES } from '../run/statistics.js';
import type { RunDetail } from '../types.js';
import { brokeDown, describeFailure, lastWords, plural, seconds, titleOfRun } from '../words.js';
import { stateChart, sweepChart, timeCharts } from './charts.js';
import { describeReplay } from './replay-command.js';
import type { Report, ReportedRun } from './report.js';
import { describeAccount, faultRows, recoveryRows, runRows, stateRows, sweepRows } from './tables.js';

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
    (!failure ? 0 : brokeDown(verdict) ? 4 : 2) + (frames?.sent ? frames.lost! / frames.sent : 0);
  return runs.toSorted((a, b) => rank(b) - rank(a));
}

function failureCells(run: ReportedRun): Html[] {
  if (!run.failure) return [];
  return [p(`${describeFailure(run)} ${describeReplay(run)}:`), element('pre', run.replayCommand!)];
}

function pictureCell({ caption, png }: NonNullable<RunDetail['pictures']>[number]): Html {
  const image = {
    html: `<img alt="${escapeHtml(caption)}" src="data:image/png;base64,${escapeHtml(png)}" style="max-width:100%">`,
  };
  return element('figure', [image, element('figcaption', caption, 'faint')]);
}

function runCells(run: ReportedRun, detail: RunDetail | undefined, states: string[]): Html[] {
  const notes = run.notes.map((note) => p(note, 'warn'));
  if (!detail) return notes;
  const { frames, faults, gain, memory } = timeCharts(run, detail, states);
  const leaked = run.verdict === 'leak';
  const output = `Decoder output (${plural(run.outputBytes, 'byte')})`;
  const last = lastWords(run, detail).join('\n');
  return [
    ...notes,
    ...(last ? [p('The decoder’s last output:'), element('pre', last)] : []),
    ...(detail.pictures ? [beside(...detail.pictures.map(pictureCell))] : []),
    ...[frames, faults, gain, leaked ? memory : undefined].filter((chart) => chart !== undefined),
    ...(memory && !leaked
      ? [folded(`Decoder memory (peak ${Math.round(run.peakMemoryMb!)} MB)`, [memory])]
      : []),
    ...(run.outputBytes > 0 ? [folded(output, [element('pre', detail.output)])] : []),
  ];
}

function weatherCells(report: Report): Html[] {
  const { runs, byState, byFault, totals } = report;
  if ((totals.received === null && !totals.bits) || byState.length === 0) return [];
  const approximate = runs.some(({ frames }) => frames?.exact === false) ? ' (approximate)' : '';
  const cells = [
    element('h2', `Loss by state${approximate}`),
    beside(stateChart(report), table(stateRows(byState, totals))),
    p(describeAccount(totals)),
  ];
  if (byFault.length > 0)
    cells.push(element('h2', `Loss by fault${approximate}`), table(faultRows(byFault, totals)));
  if (totals.bits || byState.every(({ sent }) => sent === null)) return cells;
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

export function reportPage(
  report: Report,
  states: string[],
  detailOf: (run: number) => RunDetail | undefined,
): string {
  const { runs, sweep } = report;
  const isChecked = report.totals.received || report.totals.bits;
  const tone = report.verdict === 'held' && !isChecked ? 'warn' : TONES[report.verdict];
  const body: Html[] = [p(report.headline, `verdict ${tone}`), aboutCell(report)];
  const curve = (title: string): Html[] => [
    element('h2', title),
    beside(sweepChart(report), table(sweepRows(report))),
  ];
  if (report.search) body.push(...curve('Values tried'));
  const [worst, ...others] = worstFirst(runs);
  if (worst) {
    if (others.length > 0) body.push(element('h2', `The worst run. ${titleOfRun(worst)}`), p(worst.reason));
    body.push(
      ...failureCells(worst),
      ...runCells(worst, detailOf(worst.run), states),
      ...(report.search ? [] : weatherCells(report)),
    );
    if (sweep.keys.length > 0 && !report.search) body.push(...curve('Sweep'));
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
