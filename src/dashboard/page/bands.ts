import type { Spell } from '../messages.js';
import { LETTER_PX, type Screen } from './plot.js';
import type { Run } from './run.js';
import { palette } from './theme.js';

const STRIPE_PX = 3;

/** Paints each spell in its state's colour, with its name where there is room. */
export function paintBands(
  { context, x, width, height }: Screen,
  spells: readonly Spell[],
  { run, untilS, opacity }: { run: Run; untilS: number; opacity: number },
): void {
  spells.forEach(({ fromS, state }, index) => {
    const left = Math.max(0, Math.round(x(fromS)));
    const right = Math.min(width, Math.round(x(Math.min(untilS, spells[index + 1]?.fromS ?? untilS))));
    if (right <= left) return;
    const { name } = run.setup.states[state];
    context.fillStyle = run.colourOf(name);
    context.globalAlpha = opacity;
    context.fillRect(left, 0, right - left, height);
    context.globalAlpha = 1;
    context.fillRect(left, 0, right - left, STRIPE_PX);

    if ([...name].length * LETTER_PX > right - left - 10) return;
    context.fillStyle = palette.ink;
    context.fillText(name, left + 6, Math.min(14, height / 2 + 2), right - left - 10);
  });
}
