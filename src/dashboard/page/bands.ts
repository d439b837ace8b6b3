import type { Spell, StateView } from '../messages.js';
import { LETTER_PX, type Screen } from './plot.js';
import { palette, stateColour } from './theme.js';

const STRIPE_PX = 3;

/** Paints each spell in its state's colour, with its name where there is room. */
export function paintBands(
  { context, x, width, height }: Screen,
  spells: readonly Spell[],
  { states, untilS, opacity }: { states: readonly StateView[]; untilS: number; opacity: number },
): void {
  spells.forEach(({ fromS, state }, index) => {
    const left = Math.max(0, Math.round(x(fromS)));
    const right = Math.min(width, Math.round(x(Math.min(untilS, spells[index + 1]?.fromS ?? untilS))));
    if (right <= left) return;
    const { name } = states[state];
    context.fillStyle = stateColour(name, state);
    context.globalAlpha = opacity;
    context.fillRect(left, 0, right - left, height);
    context.globalAlpha = 1;
    context.fillRect(left, 0, right - left, STRIPE_PX);

    const room = Math.floor((right - left - 10) / LETTER_PX);
    if (room < 4) return;
    const letters = [...name];
    const label = letters.length > room ? `${letters.slice(0, room - 1).join('')}…` : name;
    context.fillStyle = palette.ink;
    context.fillText(label, left + 6, Math.min(14, height / 2 + 2), right - left - 10);
  });
}
