import { element, page, table } from '../page.js';
import { plot } from '../plot.js';
import type { Check, Section } from './check.js';

/** Enough digits to tell the ends of the allowed range apart. */
function figure(value: number, { low, high }: Check): string {
  if (!Number.isFinite(value)) return '–';
  if (value === 0) return '0';
  const decimals = Math.max(0, 2 - Math.floor(Math.log10(high - low)));
  return decimals <= 6 ? value.toFixed(decimals).replace(/^-(?=[0.]+$)/, '') : value.toExponential(2);
}

export function checkRows(checks: readonly Check[]): string[][] {
  return [
    ['check', 'measured', 'theory', 'allowed', 'verdict'],
    ...checks.map((check) => [
      check.name,
      figure(check.measured, check),
      figure(check.theory, check),
      check.verdict === 'too short' ? '–' : `${figure(check.low, check)} to ${figure(check.high, check)}`,
      check.verdict,
    ]),
  ];
}

const LISTED_MISSES = 3;

const missesOf = ({ checks }: Section): Check[] => checks.filter((check) => check.verdict === 'MISS');

export function verdictOf(sections: readonly Section[]): { passed: boolean; words: string } {
  const checks = sections.flatMap((section) => section.checks);
  const judged = checks.filter((check) => check.verdict !== 'too short').length;
  const missed = sections.filter((section) => missesOf(section).length > 0);
  const outcome =
    missed.length > 0
      ? `MISS: ${missed.flatMap(missesOf).length} of ${judged} checks, in ${missed.map(({ title }) => title).join('; ')}.`
      : `PASS: all ${judged} checks agree with theory.`;
  const rest =
    judged < checks.length ? ` The record was too short to judge ${checks.length - judged} more.` : '';
  return { passed: missed.length === 0, words: outcome + rest };
}

/** One row for each state: its verdict, and the checks that missed. */
export function summaryRows(sections: readonly Section[]): [subject: string, Check['verdict'], string][] {
  return [...new Set(sections.map(({ subject }) => subject))].map((subject) => {
    const own = sections.filter((section) => section.subject === subject);
    const judged = own.flatMap(({ checks }) => checks).filter(({ verdict }) => verdict !== 'too short');
    const missed = own.flatMap(missesOf).map(({ name }) => name);
    if (judged.length === 0) return [subject, 'too short', 'Nothing could be judged. Raise --samples.'];
    if (missed.length > 0) {
      const names = [...new Set(missed)];
      const listed = `${names.slice(0, LISTED_MISSES).join('; ')}${names.length > LISTED_MISSES ? '; …' : ''}`;
      return [subject, 'MISS', `${missed.length} of ${judged.length} checks: ${listed}`];
    }
    return [subject, 'pass', `all ${judged.length} checks agree with theory`];
  });
}

const VERDICT_CLASSES = { pass: 'good', MISS: 'bad', 'too short': 'faint' };

export function validationPage(sections: readonly Section[], notes: readonly string[]): string {
  const { passed, words } = verdictOf(sections);
  return page('fadecast validate', [
    element('p', words, `verdict ${passed ? 'good' : 'bad'}`),
    table([
      ['measured', 'verdict', ''],
      ...summaryRows(sections).map(([subject, verdict, words]) => [
        subject,
        element('b', verdict, VERDICT_CLASSES[verdict]),
        words,
      ]),
    ]),
    ...notes.map((note) => element('p', note)),
    ...sections.flatMap(({ title, method, checks, charts }) => {
      const [heading, ...rows] = checkRows(checks);
      const marked = checks.map(({ verdict }, index) => [
        ...rows[index].slice(0, -1),
        element('b', verdict, VERDICT_CLASSES[verdict]),
      ]);
      return [
        element('h2', title),
        element('p', method, 'faint'),
        table([heading, ...marked]),
        element('div', charts.map(plot), 'charts'),
      ];
    }),
  ]);
}

export function validationJson(sections: readonly Section[]): string {
  const results = sections.map(({ title, method, checks }) => ({ title, method, checks }));
  return `${JSON.stringify({ passed: verdictOf(sections).passed, sections: results }, undefined, 2)}\n`;
}

/** Each chart as SVG, under a file name of its own that is made of plain letters and digits. */
export function chartFiles(sections: readonly Section[]): Map<string, string> {
  const files = new Map<string, string>();
  for (const { title, charts } of sections) {
    for (const chart of charts) {
      const words = (chart.title === title ? title.split(':')[0] : `${title} ${chart.title}`).toLowerCase();
      const stem = words.match(/[a-z\d]+/g)!.join('-');
      let name = `${stem}.svg`;
      for (let copy = 2; files.has(name); copy++) name = `${stem}-${copy}.svg`;
      files.set(name, plot(chart).html);
    }
  }
  return files;
}
