import type { Subscriber } from 'rxjs';
// The package's root loads 200 files, which would be a third of every command's start-up.
import { Observable } from 'rxjs/internal/Observable';
import type { Block, Step, StepOptions, WeatherEvent } from './types.js';

/** A run that has been started, and how to end it early. */
export interface Pass {
  steps: AsyncGenerator<Step, void>;
  stop(): void;
}

/** Three observables on one run, which lasts as long as any of them has a subscriber. */
export class Streams {
  private readonly weather = new Set<Subscriber<WeatherEvent>>();
  private readonly gains = new Set<Subscriber<Block>>();
  private readonly iq = new Set<Subscriber<Block>>();
  readonly weather$ = this.observable(this.weather);
  readonly gains$ = this.observable(this.gains);
  readonly iq$ = this.observable(this.iq);
  private pass?: Pass;
  private isPumping = false;

  constructor(private readonly begin: (options: StepOptions) => Pass) {}

  private get subscribers(): Subscriber<never>[] {
    return [...this.weather, ...this.gains, ...this.iq];
  }

  private observable<Value>(subscribers: Set<Subscriber<Value>>): Observable<Value> {
    return new Observable((subscriber) => {
      subscribers.add(subscriber);
      if (!this.isPumping) void this.pump();
      return () => {
        subscribers.delete(subscriber);
        if (this.subscribers.length > 0) return;
        this.pass?.stop();
        this.pass = undefined;
      };
    });
  }

  private async pump(): Promise<void> {
    this.isPumping = true;
    // The caller's other subscriptions come first.
    await Promise.resolve();
    while (this.subscribers.length > 0) {
      let end = (subscriber: Subscriber<never>): void => subscriber.complete();
      try {
        // Those who came after a run had lost its last subscriber get a new one.
        if (!(await this.emitRun())) continue;
      } catch (error) {
        end = (subscriber) => subscriber.error(error);
      }
      this.subscribers.forEach(end);
    }
    this.isPumping = false;
  }

  /** Resolves to whether the run still had subscribers when it ended. */
  private async emitRun(): Promise<boolean> {
    const { gains } = this;
    const pass = (this.pass = this.begin({
      get gains() {
        return gains.size > 0;
      },
    }));
    const emit = <Value>(subscribers: Set<Subscriber<Value>>, value: Value): void => {
      for (const subscriber of [...subscribers]) if (this.pass === pass) subscriber.next(value);
    };
    for await (const step of pass.steps) {
      for (const event of step.events) emit(this.weather, event);
      if (step.gains) emit(this.gains, step.gains);
      emit(this.iq, step.iq);
    }
    return this.pass === pass;
  }
}
