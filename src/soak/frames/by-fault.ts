// Charges each frame to the faults that it met.
import type { FaultTotals } from '../types.js';
import { FrameSet } from './frame-set.js';
import type { Reception } from './reception.js';

export interface FaultSpan {
  name: string;
  from: number;
  to: number;
}

type Framed = NonNullable<Reception['framed']>;

function framesMet(spans: Iterable<FaultSpan>, { grid }: Framed, end: number): Map<string, FrameSet> {
  const met = new Map<string, FrameSet>();
  const firstSample = grid.startOf(grid.first);
  for (const { name, from, to } of spans) {
    if (to <= firstSample) continue;
    const frames = met.get(name) ?? new FrameSet(grid.first, end);
    met.set(name, frames);
    const last = Math.min(end - 1, grid.frameFrom(Math.max(from, to - 1)));
    for (let frame = grid.frameFrom(from); frame <= last; frame++) frames.add(frame);
  }
  return met;
}

/**
 * Among the frames fed before `endSample`; undefined if none met a fault. An outage that begins under a fault
 * stays that fault's until the next good frame, since a decoder needs time to lock again.
 */
export function totalsByFault(
  spans: Iterable<FaultSpan>,
  reception: Reception,
  endSample: number,
): FaultTotals[] | undefined {
  const framed = reception.framed ?? reception.slots;
  if (!framed) return undefined;
  const { grid, good } = framed;
  const end = grid.frameFrom(endSample);
  const faults = [...framesMet(spans, framed, end)].map(([name, frames]) => ({
    name,
    frames,
    nextChange: grid.first,
  }));
  const rows = new Map<string | null, FaultTotals>();
  const charge = (fault: string | null, from: number, to: number): void => {
    if (to === from) return;
    const { sent = 0, received = 0 } = rows.get(fault) ?? {};
    const more = reception.slots
      ? reception.between(grid.startOf(from), grid.startOf(to))
      : { sent: to - from, received: good.count(from, to) };
    rows.set(fault, { fault, sent: sent + more.sent!, received: received + more.received });
  };
  /** The fault under which the present outage began, or which the frame before met. */
  let blamed: string | null = null;
  for (let from = grid.first, to; from < end; from = to) {
    for (const fault of faults)
      if (fault.nextChange <= from) fault.nextChange = fault.frames.find(!fault.frames.has(from), from, end);
    to = Math.min(end, ...faults.map(({ nextChange }) => nextChange));
    const active =
      faults
        .filter(({ frames }) => frames.has(from))
        .map(({ name }) => name)
        .sort()
        .join(' + ') || null;
    const firstGood = good.find(true, from, to);
    charge(active ?? blamed, from, firstGood);
    charge(active, firstGood, to);
    const wasUnderWay = from > grid.first && !good.has(from - 1) && firstGood === to;
    if (!wasUnderWay) blamed = active;
  }
  return [...rows.keys()].some((fault) => fault !== null) ? [...rows.values()] : undefined;
}
