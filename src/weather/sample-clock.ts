/** A clock for xstate whose unit is the sample. It moves only when it is told to. */
export class SampleClock {
  nowSample = 0;
  private readonly timers: { dueSample: number; fire(): void }[] = [];

  get nextSample(): number {
    let next = Infinity;
    for (const { dueSample } of this.timers) next = Math.min(next, dueSample);
    return next;
  }

  setTimeout(fire: () => void, delaySamples: number): unknown {
    const timer = { dueSample: this.nowSample + delaySamples, fire };
    this.timers.push(timer);
    return timer;
  }

  clearTimeout(timer: never): void {
    const index = this.timers.indexOf(timer);
    if (index >= 0) this.timers.splice(index, 1);
  }

  /** Fires the oldest timer that is due, and returns whether there was one. */
  fireNext(): boolean {
    const index = this.timers.findIndex(({ dueSample }) => dueSample <= this.nowSample);
    if (index >= 0) this.timers.splice(index, 1)[0].fire();
    return index >= 0;
  }
}
