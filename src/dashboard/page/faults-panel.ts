import type { SetupMessage } from '../messages.js';
import { byId, element } from './dom.js';
import type { Panel, Run } from './run.js';

/** After a click, the server's view stays out of a switch for this long. */
const EDIT_MS = 1000;

/** The scenario's faults in words, and a switch for each interferer. */
export class FaultsPanel implements Panel {
  #switches?: HTMLInputElement[];
  #editedMs = -Infinity;

  constructor(private readonly setInterferer: (name: string, on: boolean) => void) {}

  reset(): void {
    this.#switches = undefined;
  }

  draw({ setup, status: { interferers = {} } }: Run): void {
    this.#switches ??= this.#build(setup, Object.keys(interferers));
    if (performance.now() - this.#editedMs < EDIT_MS) return;
    for (const box of this.#switches) box.checked = interferers[box.value];
  }

  #build({ faults }: SetupMessage, names: string[]): HTMLInputElement[] {
    byId('faults').replaceChildren(
      ...faults.flatMap(({ label, lines }) => [
        element('dt', {}, label),
        ...lines.map((line) => element('dd', {}, line)),
      ]),
    );
    const switches = names.map((value) => {
      const box = element('input', { type: 'checkbox', className: 'needs-server', value });
      box.onchange = () => {
        this.#editedMs = performance.now();
        this.setInterferer(value, box.checked);
      };
      return box;
    });
    byId('interferers').replaceChildren(
      ...switches.map((box) => element('label', {}, box, element('bdi', {}, box.value))),
    );
    return switches;
  }
}
