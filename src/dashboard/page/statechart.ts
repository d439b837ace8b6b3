import type { SetupMessage } from '../messages.js';
import { drawArrows } from './arrows.js';
import { byId, element, keepInView, setText } from './dom.js';
import type { Panel, Run } from './run.js';

const SCRIPTS = { fixed: 'one state', timeline: 'timeline', markov: 'Markov chain', chart: 'chart' };
/** Deeper parents stay part of a state's name. */
const MAX_DEPTH = 2;
const HOT_KEYS = 9;

/** The states as buttons, nested by their dotted names, with the current one lit. */
export class Statechart implements Panel {
  readonly #scroller = byId('statechart');
  #chart = element('div');
  #arrows?: SVGElement;
  #setup?: SetupMessage;
  /** By the state's index. */
  #buttons: HTMLButtonElement[] = [];
  #lit = '';

  constructor(private readonly choose: (state: string) => void) {
    this.#scroller.onkeydown = (event) => this.#moveFocus(event);
  }

  reset(): void {
    this.#buttons = [];
    this.#lit = '';
  }

  draw(run: Run): void {
    const { setup, status, state } = run;
    if (this.#buttons.length === 0) this.#build(run);
    if (setup !== this.#setup) {
      setup.states.forEach(({ summary }, index) =>
        setText(this.#buttons[index].querySelector('small')!, summary),
      );
      this.#setup = setup;
    }
    setText('script', status.scripted ? SCRIPTS[setup.script] : 'held by hand');
    byId('script').classList.toggle('warn', !status.scripted);

    const lit = [state, status.scripted, this.#chart.clientWidth, this.#chart.clientHeight].join();
    if (lit === this.#lit) return;
    this.#lit = lit;
    this.#buttons.forEach((button, index) => (button.ariaPressed = String(index === state)));
    this.#arrows?.remove();
    this.#arrows = drawArrows(this.#chart, this.#buttons, setup.transitions, status.scripted ? state : -1);
    this.#chart.append(this.#arrows);
    keepInView(this.#scroller, this.#buttons[state]);
  }

  #build(run: Run): void {
    const { states, transitions } = run.setup;
    this.#chart = element('div', { className: transitions.length > 0 ? 'chart' : 'chart bare' });
    const parents = new Map<string, HTMLElement>();
    this.#buttons = states.map(({ name }, index) => {
      const parts = name.split('.');
      const depth = Math.min(MAX_DEPTH, parts.length - 1);
      let box: HTMLElement = this.#chart;
      for (let level = 1; level <= depth; level++) {
        const path = parts.slice(0, level).join('.');
        const title = element('bdi', {}, parts[level - 1]);
        if (!parents.has(path))
          parents.set(path, box.appendChild(element('div', { className: 'parent' }, title)));
        box = parents.get(path)!;
      }
      const button = element(
        'button',
        { className: 'state needs-server', ariaLabel: name, title: name, tabIndex: -1 },
        element('bdi', {}, parts.slice(depth).join('.')),
        element('kbd'),
        element('small', { id: `state-${index}` }),
      );
      button.setAttribute('aria-describedby', `state-${index}`);
      button.style.setProperty('--state', run.colourOf(name));
      button.onclick = () => this.choose(name);
      return box.appendChild(button);
    });
    const inOrder = this.#inOrder();
    inOrder[0].tabIndex = 0;
    inOrder.slice(0, HOT_KEYS).forEach((button, index) => {
      button.ariaKeyShortcuts = button.querySelector('kbd')!.textContent = String(index + 1);
    });
    this.#scroller.replaceChildren(this.#chart);
  }

  #inOrder(): HTMLButtonElement[] {
    return [...this.#chart.querySelectorAll('button')];
  }

  /** The chart is one stop for Tab, however many states it has; arrows move inside it. */
  #moveFocus(event: KeyboardEvent): void {
    const buttons = this.#inOrder();
    const at = buttons.indexOf(event.target as HTMLButtonElement);
    const to = { ArrowUp: at - 1, ArrowDown: at + 1, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    const target = buttons.at(to % buttons.length)!;
    for (const button of buttons) button.tabIndex = button === target ? 0 : -1;
    target.focus();
  }
}
