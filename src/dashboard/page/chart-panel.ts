import type { ChartView } from '../../weather/chart-view.js';
import type { Transition } from '../messages.js';
import { drawArrows } from './arrows.js';
import { byId, element, keepInView, setText } from './dom.js';
import { tick } from './format.js';
import type { Panel, Run } from './run.js';

/** The scenario's own chart with the current node lit, and a button for each of its events. */
export class ChartPanel implements Panel {
  readonly #scroller = byId('nodes');
  #drawing?: HTMLElement;
  #arrows?: SVGElement;
  /** By the node's index. For a parent it is its heading. */
  #boxes: HTMLElement[] = [];
  #lit = '';

  constructor(private readonly send: (event: string) => void) {}

  reset(): void {
    this.#drawing = undefined;
    this.#lit = '';
  }

  draw(run: Run): void {
    const { chart } = run.setup;
    const { node, events = [] } = run.status;
    this.#scroller.parentElement!.hidden = !chart;
    if (!chart) return;
    const drawing = (this.#drawing ??= this.#build(chart, run));
    const lit = JSON.stringify([node, events, drawing.clientWidth, drawing.clientHeight]);
    if (lit === this.#lit) return;
    this.#lit = lit;

    setText('node', node ?? '');
    for (const button of byId('events').querySelectorAll('button')) {
      const isTaken = events.includes(button.value);
      button.classList.toggle('taken', isTaken);
      button.title = isTaken ? '' : 'The current node ignores this event.';
    }
    const indices = new Map(chart.nodes.map(({ path }, index) => [path, index]));
    const current = indices.get(node ?? '') ?? -1;
    this.#boxes.forEach((box, index) => (box.ariaCurrent = index === current ? 'true' : null));
    // A node also takes its parents' transitions, so those are drawn from it while it is the current one.
    const startOf = (from: string): number =>
      `${node}.`.startsWith(`${from}.`) ? current : indices.get(from)!;
    const ends = chart.edges.map(({ from, to }): Transition => [startOf(from), indices.get(to)!]);
    const distinct = new Map(ends.filter(([from, to]) => from !== to).map((pair) => [pair.join(), pair]));
    this.#arrows?.remove();
    this.#arrows = drawing.appendChild(drawArrows(drawing, this.#boxes, [...distinct.values()], current));
    if (current >= 0) keepInView(this.#scroller, this.#boxes[current]);
  }

  #build({ nodes, edges, events }: ChartView, run: Run): HTMLElement {
    const drawing = element('div', { className: 'chart' });
    const groups = new Map<string | undefined, HTMLElement>([[undefined, drawing]]);
    this.#boxes = nodes.map(({ path, name, parent, initial, state, snrDb, final }) => {
      const facts = [
        final ? 'ends the run' : state,
        snrDb !== undefined && `SNR\u00a0${tick(snrDb)}\u00a0dB`,
      ];
      const ways = edges.filter(({ from }) => from === path).map(({ label, to }) => `${label} → ${to}`);
      const box = element(
        'div',
        { className: initial ? 'heading' : 'state node' },
        element('bdi', {}, name),
        element('span', {}, facts.filter(Boolean).join(' · ')),
        ...ways.map((way) => element('small', {}, way)),
      );
      box.style.setProperty('--state', state ? run.colourOf(state) : 'var(--faint)');
      if (initial) groups.set(path, element('div', { className: 'parent' }, box));
      groups.get(parent)!.append(groups.get(path) ?? box);
      return box;
    });
    const buttonFor = (event: string): HTMLElement =>
      element('button', { className: 'needs-server', value: event, onclick: () => this.send(event) }, event);
    byId('events').replaceChildren(...events.map(buttonFor));
    this.#scroller.replaceChildren(drawing);
    return drawing;
  }
}
