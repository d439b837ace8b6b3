// Cuts a record into spells, and sorts those into kinds of weather. It starts from small pieces and joins whatever
// cannot be told apart, so a steady record ends as one spell.
import type { Feature } from './features.js';
import { difference, lossOfJoining, type Span, summariser, type Summary } from './stretches.js';

const PIECE_BLOCKS = 4;
/** The log-likelihood by which two stretches must differ. Chance gives about half of this, in the longest records. */
const EVIDENCE = 24;
/** Anything shorter, or worth fewer independent levels beside a longer neighbour, is a passage between two spells. */
export const SHORTEST_SPELL = { blocks: 12, independent: 3 };
/** A kind with under this share of the record was picked from many stretches, so it needs more behind it. */
const RAREST_KIND = { independent: 8, share: 0.05, evidence: 2 * EVIDENCE };
const LONGEST_RAMP_BLOCKS = 32;
const MAX_KINDS = 12;
/** One block counts for no more than this many deviations, when a boundary is placed. */
const MAX_DEVIATIONS = 5;
const EDGE_SHARE = 0.02;

export interface Spell extends Span {
  kind: number;
  /** The parts that surely have this weather, without ramps and edges. */
  sure: Span[];
}

interface Group {
  spans: Span[];
  summaries: Summary[];
}

type Grouper = (spans: Span[]) => Group;

const lengthOf = ({ from, to }: Span): number => to - from;

/** A span without its end pieces, which may straddle a change and make it seem to wander. */
function coreOf(span: Span): Span {
  const edge = lengthOf(span) >= 6 * PIECE_BLOCKS ? PIECE_BLOCKS : 0;
  return { from: span.from + edge, to: span.to - edge };
}

/** Joins neighbours, the most alike first, until each differs from the next. */
function stretchesOf(count: number, groupOf: Grouper): Group[] {
  const pieces = Math.max(1, Math.floor(count / PIECE_BLOCKS));
  const groups = Array.from({ length: pieces }, (_, piece) =>
    groupOf([{ from: piece * PIECE_BLOCKS, to: piece + 1 < pieces ? (piece + 1) * PIECE_BLOCKS : count }]),
  );
  const lossAt = (index: number): number => {
    const [a, b] = [groups[index].summaries, groups[index + 1].summaries];
    if (difference(a, b) > EVIDENCE) return Infinity;
    return a.reduce((sum, summary, feature) => sum + lossOfJoining(summary, b[feature], 'blocks'), 0);
  };
  const losses = groups.slice(1).map((_, index) => lossAt(index));
  for (;;) {
    let best = 0;
    for (let index = 1; index < losses.length; index++) if (losses[index] < losses[best]) best = index;
    if (!(losses[best] < Infinity)) return groups;
    groups.splice(best, 2, groupOf([{ from: groups[best].spans[0].from, to: groups[best + 1].spans[0].to }]));
    losses.splice(best, 1);
    for (const index of [best - 1, best]) if (index in losses) losses[index] = lossAt(index);
  }
}

function withoutPassages(stretches: Group[]): Group[] {
  const lengths = stretches.map(({ spans }) => lengthOf(spans[0]));
  const longest = Math.max(...lengths);
  return stretches.filter(({ summaries: [level] }, index) => {
    const beside = Math.max(lengths[index - 1] ?? 0, lengths[index + 1] ?? 0);
    const isRamp = level.independent < SHORTEST_SPELL.independent && level.blocks < beside / 2;
    return lengths[index] === longest || (level.blocks >= SHORTEST_SPELL.blocks && !isRamp);
  });
}

/** The longest stretches found the kinds, and the rest join the nearest that they can. */
function kindsOf(stretches: Group[], groupOf: Grouper): Group[] {
  let kinds: Group[] = [];
  const nearest = (group: Group): { kind: Group; evidence: number } | undefined =>
    kinds
      .filter((kind) => kind !== group)
      .map((kind) => ({ kind, evidence: difference(kind.summaries, group.summaries) }))
      .sort((a, b) => a.evidence - b.evidence)[0];
  const join = (a: Group, b: Group): void => {
    kinds = [...kinds.filter((kind) => kind !== a && kind !== b), groupOf([...a.spans, ...b.spans])];
  };
  for (const stretch of stretches.toSorted((a, b) => b.summaries[0].blocks - a.summaries[0].blocks)) {
    const near = nearest(stretch);
    if (near && (near.evidence <= EVIDENCE || kinds.length >= 4 * MAX_KINDS)) join(near.kind, stretch);
    else kinds.push(stretch);
  }
  while (kinds.length > 1) {
    const [pair] = kinds.map((own) => ({ own, ...nearest(own)! })).sort((a, b) => a.evidence - b.evidence);
    if (pair.evidence > EVIDENCE && kinds.length <= MAX_KINDS) break;
    join(pair.own, pair.kind);
  }
  const blocks = kinds.reduce((sum, { summaries }) => sum + summaries[0].blocks, 0);
  // The top of a slow swell looks steady for a while, but never for as long as the swell remembers.
  const [main] = kinds.map(({ summaries: [level] }) => level).sort((a, b) => b.blocks - a.blocks);
  return kinds.filter((kind) => {
    const [level] = kind.summaries;
    if (level.blocks >= RAREST_KIND.share * blocks) return true;
    const outlastsSwells = kind.spans.some((span) => lengthOf(span) > main.blocks / main.independent);
    return (
      outlastsSwells &&
      level.independent >= RAREST_KIND.independent &&
      nearest(kind)!.evidence > RAREST_KIND.evidence
    );
  });
}

/** Every kind's spans in order of time, but for a rare kind that is only ever a brief way from one other to another. */
function inOrder(kinds: Group[], count: number): { span: Span; group: Group }[] {
  const parts = kinds
    .flatMap((group) => group.spans.map((span) => ({ span, group })))
    .sort((a, b) => a.span.from - b.span.from);
  const weathers = parts.filter(({ span, group }, index) => {
    const [before, after] = [parts[index - 1]?.group, parts[index + 1]?.group];
    const isRamp = before && after && before !== after && lengthOf(span) < LONGEST_RAMP_BLOCKS;
    return !isRamp || group.summaries[0].blocks >= RAREST_KIND.share * count;
  });
  const kept = new Set(weathers.map(({ group }) => group));
  return parts.filter(({ group }) => kept.has(group));
}

/** The block within `span` before which `first` is likeliest, and from which `second` is. */
function boundary(features: Feature[], first: Group, second: Group, { from, to }: Span): number {
  const surprise = (value: number, { mean, variance }: Summary): number =>
    Math.log(variance) + Math.min(MAX_DEVIATIONS ** 2, (value - mean) ** 2 / variance);
  let [best, least, sum] = [from + 1, Infinity, 0];
  for (let block = from; block < to - 1; block++) {
    features.forEach(({ values }, feature) => {
      sum +=
        surprise(values[block], first.summaries[feature]) -
        surprise(values[block], second.summaries[feature]);
    });
    if (sum < least) [best, least] = [block + 1, sum];
  }
  return best;
}

/** Spells that cover every block. Kinds are numbered as they first come. */
export function findSpells(features: Feature[]): Spell[] {
  const count = features[0].values.length;
  const summarisers = features.map(summariser);
  const groupOf: Grouper = (spans) => ({
    spans,
    summaries: summarisers.map((summarise) => summarise(spans.map(coreOf))),
  });
  const parts = inOrder(kindsOf(withoutPassages(stretchesOf(count, groupOf)), groupOf), count);
  const groups = [...new Set(parts.map(({ group }) => group))];

  const spells: Spell[] = [];
  for (const { span, group } of parts) {
    const [last, kind] = [spells.at(-1), groups.indexOf(group)];
    if (last?.kind === kind) {
      last.sure.push(span);
      continue;
    }
    if (last) last.to = boundary(features, groups[last.kind], group, { from: last.from, to: span.to });
    spells.push({ from: last?.to ?? 0, to: count, kind, sure: [span] });
  }
  return spells.map((spell) => {
    const edge = Math.ceil(EDGE_SHARE * lengthOf(spell));
    const [from, to] = [spell.from && spell.from + edge, spell.to < count ? spell.to - edge : count];
    const sure = spell.sure
      .map((span) => ({ from: Math.max(from, span.from), to: Math.min(to, span.to) }))
      .filter((span) => lengthOf(span) > 0);
    return { ...spell, sure: sure.length > 0 ? sure : [{ from: spell.from, to: spell.to }] };
  });
}
