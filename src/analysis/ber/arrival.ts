// What a receiver with no equaliser locks on to, when a state has several taps.
import type { StateSettings } from '../../scenario/schema.js';
import { LIMITS } from '../../scenario/limits.js';
import { toDb } from '../../scenario/units.js';

export interface Arrival {
  /** The state, delayed so that its strongest tap arrives a whole number of symbols late. */
  state: StateSettings;
  lateSymbols: number;
  /** A state whose h is the wanted symbol's gain at the matched filter. Absent when that is the state's own h. */
  known?: StateSettings;
}

/** The share of a tap's amplitude that reaches a decision this many symbols away: the pulse's main lobe. */
function share(symbols: number): number {
  return Math.abs(symbols) >= 1 ? 0 : Math.sin(Math.PI * symbols) / (Math.PI * symbols) || 1;
}

export function arrivalOf(state: StateSettings, symbolRate: number): Arrival {
  const { taps } = state;
  if (!taps) return { state, lateSymbols: 0 };
  const { delay: mainS = 0 } = taps.reduce((a, b) => ((b.powerDb ?? 0) > (a.powerDb ?? 0) ? b : a));
  const leads = taps.map(({ delay = 0 }) => (mainS - delay) * symbolRate);
  const lateSymbols = Math.ceil(Math.max(...leads));
  const weighted = taps.map((tap, index) => ({
    ...tap,
    delay: 0,
    powerDb: Math.max(-LIMITS.decibels, (tap.powerDb ?? 0) + toDb(share(leads[index]) ** 2)),
  }));
  return {
    state: {
      ...state,
      taps: taps.map((tap, index) => ({ ...tap, delay: (lateSymbols - leads[index]) / symbolRate })),
    },
    lateSymbols,
    known: { ...state, taps: weighted },
  };
}
