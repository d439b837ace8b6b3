// One shared stream of steps, and the streams that are derived from it.
import { defer, filter, finalize, map, mergeMap, Observable, share } from 'rxjs';
import type { Block, DropEvent, Step, StepOptions, WeatherEvent } from './types.js';

/** A run that has been started, and how to end it early. */
export interface StartedRun {
  steps: AsyncGenerator<Step, void>;
  stop(): void;
}

/** Each step is offered once for each of these, so that the streams emit in this order whoever subscribed first. */
const TURNS = ['events', 'drops', 'gains', 'noise', 'signal', 'iq'] as const;

/** A run for each subscription. It starts after the caller's other subscriptions, and once the last run has wound up. */
function runs(start: () => StartedRun): Observable<Step> {
  let lastRun = Promise.resolve();
  return new Observable((subscriber) => {
    const emitRun = async (): Promise<void> => {
      if (subscriber.closed) return;
      const { steps, stop } = start();
      subscriber.add(stop);
      for await (const step of steps) subscriber.next(step);
      subscriber.complete();
    };
    lastRun = lastRun.then(emitRun).catch((error: unknown) => subscriber.error(error));
  });
}

export interface Streams {
  readonly weather$: Observable<WeatherEvent>;
  readonly drops$: Observable<DropEvent>;
  /** h. */
  readonly gains$: Observable<Block>;
  /** w, the noise that is added. */
  readonly noise$: Observable<Block>;
  /** x, the unfaded signal as it leaves the transmitter, with the scenario's delay. */
  readonly signal$: Observable<Block>;
  /** y, what the receiver gets. */
  readonly iq$: Observable<Block>;
  /** @internal The whole steps of the same run, in `iq$`'s turn. */
  stepsWith(wants: Pick<StepOptions, 'gains' | 'signal' | 'bits' | 'knownGains'>): Observable<Step>;
}

/** The run lasts as long as any stream has a subscriber, and computes only the parts that one of them wants. */
export function createStreams(start: (wanted: () => StepOptions) => StartedRun): Streams {
  const wishes = new Set<StepOptions>();
  let wanted: StepOptions = {};
  const regather = (): void => {
    wanted = Object.fromEntries(
      [...wishes].flatMap((wish) => Object.entries(wish).filter(([, isWanted]) => isWanted)),
    );
  };
  const turns$ = runs(() => start(() => wanted)).pipe(
    mergeMap((step) => TURNS.map((turn) => ({ turn, step }))),
    share(),
  );
  const stepsIn = (own: (typeof TURNS)[number], wants: StepOptions = {}): Observable<Step> =>
    defer(() => {
      const wish = { ...wants };
      wishes.add(wish);
      regather();
      return turns$.pipe(
        filter(({ turn }) => turn === own),
        map(({ step }) => step),
        finalize(() => wishes.delete(wish) && regather()),
      );
    });
  const blocksOf = (part: 'gains' | 'noise' | 'signal' | 'iq'): Observable<Block> =>
    stepsIn(part, part === 'iq' ? {} : { [part]: true }).pipe(
      map((step) => step[part]),
      // A step that was under way before the subscription lacks the part.
      filter((block): block is Block => block !== undefined && block.count > 0),
    );
  return {
    weather$: stepsIn('events').pipe(mergeMap((step) => step.events)),
    drops$: stepsIn('drops').pipe(mergeMap((step) => step.drops)),
    gains$: blocksOf('gains'),
    noise$: blocksOf('noise'),
    signal$: blocksOf('signal'),
    iq$: blocksOf('iq'),
    stepsWith: (wants) => stepsIn('iq', wants),
  };
}
