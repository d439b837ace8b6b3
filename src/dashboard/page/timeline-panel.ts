import type { Spell } from '../messages.js';
import { paintBands } from './bands.js';
import { setNote } from './dom.js';
import { roughTime } from './format.js';
import { Plot, TIME_AXIS, type Screen } from './plot.js';
import type { Panel, Run } from './run.js';
import { palette } from './theme.js';

/** How much of the past is shown, as a share of what lies ahead. */
const PAST_SHARE = 0.15;

function whatIsNext({ setup, status, outlook }: Run, next: Spell | undefined): string {
  if (status.ended) return '';
  const unless = status.events?.length ? ', unless an event comes' : '';
  if (next)
    return `next: ${setup.states[next.state].name} in ${roughTime(next.fromS - status.timeS)}${unless}`;
  const held = status.scripted
    ? `no change in the next ${roughTime(outlook!.spanS)}${unless}`
    : 'held by hand';
  return setup.endS === null
    ? held
    : `${held} · ends in ${roughTime(Math.max(0, setup.endS - status.timeS))}`;
}

/** The weather ahead, with a cursor at the present. */
export class TimelinePanel implements Panel {
  #run?: Run;
  #spells: Spell[] = [];
  readonly #plot = new Plot('timeline', {
    x: { ...TIME_AXIS, grid: { show: false } },
    y: { values: () => [], grid: { show: false }, ticks: { show: false } },
    topPx: 2,
    over: (screen) => this.#paint(screen),
  });

  draw(run: Run): void {
    const { outlook, status, history } = (this.#run = run);
    if (!outlook) return;
    const fromS = Math.max(run.setup.startS, status.timeS - PAST_SHARE * outlook.spanS);
    const past = history.spellsFrom(fromS);
    const ahead = outlook.spells.filter((spell) => spell.fromS > status.timeS);
    const present = past.at(-1)?.state === run.state ? [] : [{ fromS: status.timeS, state: run.state }];
    this.#spells = [...past, ...present, ...ahead];
    this.#plot.show([fromS, fromS + (1 + PAST_SHARE) * outlook.spanS], [0, 1]);
    setNote(
      'timeline-note',
      whatIsNext(
        run,
        ahead.find(({ state }) => state !== run.state),
      ),
    );
  }

  #paint(screen: Screen): void {
    if (!this.#run?.outlook) return;
    const { context, height } = screen;
    const { status, outlook } = this.#run;
    const untilS = status.ended ? status.timeS : Math.max(status.timeS, outlook.untilS);
    paintBands(screen, this.#spells, { run: this.#run, untilS, opacity: 0.32 });

    const now = Math.round(screen.x(status.timeS));
    context.fillStyle = palette.screen;
    context.globalAlpha = 0.45;
    context.fillRect(0, 0, now, height);
    context.globalAlpha = 1;
    context.fillStyle = palette.ink;
    context.fillRect(now - 1, 0, 2, height);
    context.fill(new Path2D(`M${now - 6} ${height}l6 -8l6 8z`));
  }
}
