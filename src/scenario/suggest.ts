import { distance } from 'fastest-levenshtein';
import { foldName } from './text.js';

const MAX_LISTED = 24;

/** A sentence that offers the nearest of `names`, or lists them when none is near. */
export function didYouMean(typed: string, names: readonly string[]): string {
  const folded = foldName(typed).slice(0, 100);
  const scored = names.map((name) => {
    const candidate = foldName(name);
    const isPart = folded.length > 2 && (candidate.startsWith(folded) || candidate.endsWith(folded));
    return { name, edits: Math.min(distance(folded, candidate), isPart ? 1.5 : Infinity) };
  });
  const [nearest] = scored.sort((a, b) => a.edits - b.edits);
  // Two edits turn a word of three letters into almost any other.
  const mostEdits = folded.length <= 3 ? 1.5 : Math.max(2, folded.length / 3);
  if (nearest && nearest.edits <= mostEdits) return `Did you mean "${nearest.name}"?`;
  return `Use one of: ${names.slice(0, MAX_LISTED).join(', ')}${names.length > MAX_LISTED ? ', …' : '.'}`;
}
