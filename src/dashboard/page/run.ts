import { stateColour } from '../../analysis/palette.js';
import type { Frame, OutlookMessage, SetupMessage, StatusMessage } from '../messages.js';
import { History } from './history.js';
import type { Range } from './plot.js';
import { ScoreHistory } from './score-history.js';

/** What the page knows of one run of the server. */
export class Run {
  readonly history = new History();
  readonly scores = new ScoreHistory();
  outlook?: OutlookMessage;
  /** The stretch of stream time that the gain shows, for what is drawn under it. */
  shownS: Range = [0, 1];
  readonly #names: string[];

  constructor(
    public setup: SetupMessage,
    public status: StatusMessage,
  ) {
    this.#names = setup.states.map(({ name }) => name);
  }

  colourOf(state: string): string {
    return stateColour(state, this.#names);
  }

  /** The current state's index in `setup.states`. */
  get state(): number {
    return this.setup.states.findIndex(({ name }) => name === this.status.state);
  }
}

/** One display. */
export interface Panel {
  /** A new run begins. */
  reset?(): void;
  /** Called for every frame, also while the tab is hidden. */
  take?(frame: Frame, run: Run): void;
  draw(run: Run): void;
}
