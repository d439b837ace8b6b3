import type { Transition } from '../messages.js';

const SVG = 'http://www.w3.org/2000/svg';
/** More than these would be a tangle, so then only those that leave the current state are drawn. */
const MAX_ARROWS = 12;
const MAX_LABELS = 4;
const CORNER_PX = 6;

function svgElement(tag: string, attributes: Record<string, string | number>): SVGElement {
  const node = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  return node;
}

/** The script's transitions, as arrows in the gutter to the right of the states' boxes. */
export function drawArrows(
  chart: HTMLElement,
  boxes: readonly HTMLElement[],
  transitions: readonly Transition[],
  current: number,
): SVGElement {
  const leaving = transitions.filter(([from]) => from === current);
  const shown = transitions.length <= MAX_ARROWS ? transitions : leaving;
  const rightOf = ({ offsetLeft, offsetWidth }: HTMLElement): number => offsetLeft + offsetWidth;
  const middleOf = (state: number): number => boxes[state].offsetTop + boxes[state].offsetHeight / 2;
  const lengthOf = ([from, to]: Transition): number => Math.abs(middleOf(to) - middleOf(from));

  // Short arrows take the inner lanes and the ports nearest the box's corners, so that few cross.
  const taken: [top: number, bottom: number][][] = [];
  const routes = shown
    .toSorted((a, b) => lengthOf(a) - lengthOf(b))
    .map((transition) => {
      const [top, bottom] = [middleOf(transition[0]), middleOf(transition[1])].sort((a, b) => a - b);
      let lane = taken.findIndex((spans) => spans.every(([from, to]) => to <= top || from >= bottom));
      if (lane < 0) lane = taken.push([]) - 1;
      taken[lane].push([top, bottom]);
      return { transition, lane };
    });

  const innerPx = Math.max(...boxes.map(rightOf)) + 16;
  const lanePx = Math.min(14, (chart.clientWidth - 14 - innerPx) / Math.max(1, taken.length - 1));
  const svg = svgElement('svg', { 'aria-hidden': 'true' });
  for (const { transition, lane } of routes) {
    const [from, to, probability] = transition;
    const down = Math.sign(middleOf(to) - middleOf(from));
    const portPx = (down * 14 * (taken.length - lane)) / taken.length;
    const [x, startY, endY] = [innerPx + lane * lanePx, middleOf(from) + portPx, middleOf(to) - portPx];
    const turnPx = down * CORNER_PX;
    const d =
      `M${rightOf(boxes[from]) + 1} ${startY}H${x - CORNER_PX}q${CORNER_PX} 0 ${CORNER_PX} ${turnPx}` +
      `V${endY - turnPx}q0 ${turnPx} ${-CORNER_PX} ${turnPx}H${rightOf(boxes[to]) + 2}m5 -3.5l-5 3.5l5 3.5`;
    const arrow = svgElement('g', { class: from === current ? 'next' : '' });
    arrow.append(svgElement('path', { d }));
    if (from === current && probability !== undefined && leaving.length <= MAX_LABELS) {
      const label = svgElement('text', { x, y: endY - down * 18 });
      label.textContent = `${Math.round(100 * probability)}%`;
      arrow.append(label);
    }
    svg[from === current ? 'append' : 'prepend'](arrow);
  }
  return svg;
}
