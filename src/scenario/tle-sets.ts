// From the text of `link.tle`, which may hold many satellites as TLEs or OMMs, to one checked element set.
import { isOmm, ommEpoch, ommLines, ommProblem, readOmms } from './omm.js';
import { ScenarioProblem } from './problem.js';
import { didYouMean } from './suggest.js';
import { quote } from './text.js';
import { tidyTle, tleEpochMs, tleProblem } from './tle.js';

export interface Wanted {
  /** A name, a catalogue number or an international designator. */
  satellite?: string;
  /** Of several sets for one satellite, the one nearest this time is taken; absent, the newest. */
  time?: string;
}

interface ElementSet {
  /** The name first. */
  names: string[];
  number?: string;
  epochMs: number;
  check(): { lines: string[]; problem?: string; warning?: string };
}

const ALPHA_5 = 'ABCDEFGHJKLMNPQRSTUVWXYZ';
const NAMES_SHOWN = 5;

/** `FENGYUN 3D` is `fengyun-3d`, `00965` is `965`, and the TLE's `A0901` is `100901`. */
const folded = (name: string): string =>
  name
    .toUpperCase()
    .replace(/[^\p{L}\p{N}]/gu, '')
    .replace(/^[A-HJ-NP-Z](?=\d{4}$)/, (letter) => String(10 + ALPHA_5.indexOf(letter)))
    .replace(/^0+(?=\d+$)/, '');

function tleSet(lines: string[]): ElementSet {
  const first = lines.at(-2) ?? '';
  const name = lines.length > 2 ? lines[0].replace(/^0 /, '') : undefined;
  return {
    names: name ? [name] : [],
    number: /^1 +([A-Z]?\d+)/.exec(first)?.[1],
    epochMs: tleEpochMs(first),
    check() {
      const { lines: tidy, isUnchecked } = tidyTle(lines);
      const warning = 'link.tle has lost its checksums, so a wrong digit in it would go unseen.';
      return { lines: tidy, problem: tleProblem(tidy), ...(isUnchecked && { warning }) };
    },
  };
}

function setsOf(lines: readonly string[]): ElementSet[] {
  if (isOmm(lines)) {
    return readOmms(lines).map((omm) => ({
      names: [omm.OBJECT_NAME, omm.OBJECT_ID].filter(Boolean),
      number: omm.NORAD_CAT_ID || undefined,
      epochMs: Date.parse(ommEpoch(omm) ?? ''),
      check: () => ({ lines: ommLines(omm), problem: ommProblem(omm) }),
    }));
  }
  const starts = lines.flatMap((line, i) =>
    line.startsWith('1 ') && lines[i + 1]?.startsWith('2 ') ? i : [],
  );
  if (starts.length === 0) return [tleSet([...lines])];
  return starts.map((i) => tleSet(lines.slice(i > 0 && !/^2 .{40}/.test(lines[i - 1]) ? i - 1 : i, i + 2)));
}

const labelOf = ({ names: [name], number }: ElementSet): string =>
  name && number ? `${name} (${number})` : (name ?? number ?? 'one with no name');

function named(sets: ElementSet[], satellite: string): ElementSet[] {
  const wanted = folded(satellite);
  // CelesTrak puts a second name in brackets: "NOAA 20 (JPSS-1)".
  const answersTo = ({ names, number = '' }: ElementSet, split: RegExp): boolean =>
    [number, ...names.flatMap((name) => name.split(split))].some((name) => name && folded(name) === wanted);
  const exact = sets.filter((set) => answersTo(set, /$^/));
  const found = exact.length > 0 ? exact : sets.filter((set) => answersTo(set, /[()[\]]/));
  if (found.length > 0) return found;
  const known = [...new Set(sets.flatMap(({ names, number }) => names[0] ?? number ?? []))];
  const mend = known.length > 50 ? 'Give its name or its catalogue number.' : didYouMean(satellite, known);
  throw new ScenarioProblem(['link', 'satellite'], `${quote(satellite)} is not in link.tle. ${mend}`);
}

/** The lines of one TLE, or of one OMM as KEY = VALUE. `file` is where the text came from. */
export function pickElements(
  lines: readonly string[],
  { satellite, time }: Wanted,
  warn: (message: string) => void,
  file?: string,
): string[] {
  const refuse = (problem: string): never => {
    const reason = file
      ? `in ${file}, ${problem}. Fetch the file again.`
      : `${problem}. Paste it again, under "tle: |".`;
    throw new ScenarioProblem(['link', 'tle'], reason);
  };
  const all = setsOf(lines);
  if (all.length === 0) refuse('the OMM is cut short or damaged');
  const damage = all.length === 1 && all[0].check().problem;
  if (damage) refuse(damage);
  const sets = satellite === undefined ? all : named(all, satellite);
  const distinct = [...new Map(sets.map((set) => [folded(set.number ?? labelOf(set)), set])).values()];
  if (distinct.length > 1) {
    const some =
      distinct.slice(0, NAMES_SHOWN).map(labelOf).join(', ') + (distinct.length > NAMES_SHOWN ? ', …' : '');
    const [key, which] = satellite === undefined ? ['tle', ''] : ['satellite', ` called ${quote(satellite)}`];
    const reason = `${file ?? 'the text'} has ${distinct.length} satellites${which}: ${some}.`;
    throw new ScenarioProblem(['link', key], `${reason} Set link.satellite to the name or number of one.`);
  }
  const remoteness = ({ epochMs }: ElementSet): number =>
    time ? Math.abs(epochMs - Date.parse(time)) : -epochMs;
  const chosen = sets.reduce((best, set) => (remoteness(set) < remoteness(best) ? set : best)).check();
  if (chosen.problem) refuse(chosen.problem);
  if (chosen.warning) warn(chosen.warning);
  return chosen.lines;
}
