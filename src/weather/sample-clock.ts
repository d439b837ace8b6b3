/** A clock for xstate whose unit is the sample. It moves only when it is told to. */
export class SampleClock {
  nowSample = 0;
  private readonly timers = new Set<{ dueSample: number; fire(): void }>();

  setTimeout(fire: () => void, delaySamples: number): unknown {
    const timer = { dueSample: this.nowSample + delaySamples, fire };
    this.timers.add(timer);
    return timer;
  }

  clearTimeout(timer: never): void {
    this.timers.delete(timer);
  }

  /** Moves to `sample`, and fires the timers that are due. The caller passes over none. */
  advanceTo(sample: number): void {
    this.nowSample = sample;
    for (const timer of this.timers) {
      if (timer.dueSample <= sample && this.timers.delete(timer)) timer.fire();
    }
  }
}
