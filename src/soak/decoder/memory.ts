// A decoder's memory against the input it has taken. Loading happens before it takes any, so does not count.

export const MEGABYTE = 1e6;
const MAX_POINTS = 400;
const WARM_UP_SHARE = 0.2;
const STRETCHES = 4;

/** A garbage collector can put off its first sweep for tens of megabytes, so a short run is allowed more. */
export function defaultGrowthLimitMb(wallS: number): number {
  return wallS < 60 ? 40 : 8;
}

export class MemoryTrace {
  points: { sample: number; bytes: number }[] = [];
  peakBytes = 0;
  private spacing = 1;

  add(sample: number, bytes: number): void {
    if (bytes === 0) return;
    this.peakBytes = Math.max(this.peakBytes, bytes);
    const last = this.points.at(-1);
    if (!last || sample - last.sample >= this.spacing) this.points.push({ sample, bytes });
    else if (sample > last.sample) last.bytes = Math.min(last.bytes, bytes);
    if (this.points.length > MAX_POINTS) this.halve();
  }

  /**
   * Growth in bytes if it is steady, 0 if it is not, and undefined with too few readings to tell.
   * After a warm-up the run is cut into four stretches. Growth is steady when the lowest reading of each lies
   * above that of the one before by a fair share of the whole, which a sawtooth, a step or a plateau fails.
   */
  steadyGrowthBytes(): number | undefined {
    // The last reading may have caught the decoder as it let go of everything to exit.
    const points = this.points.slice(0, -1);
    if (points.length < 2) return undefined;
    const first = points[0].sample;
    const span = points.at(-1)!.sample - first;
    const floors = new Array<number>(STRETCHES).fill(Infinity);
    for (const { sample, bytes } of points) {
      const share = ((sample - first) / span - WARM_UP_SHARE) / (1 - WARM_UP_SHARE);
      const stretch = Math.min(STRETCHES - 1, Math.floor(share * STRETCHES));
      if (stretch >= 0) floors[stretch] = Math.min(floors[stretch], bytes);
    }
    if (floors.includes(Infinity)) return undefined;
    const growth = floors[STRETCHES - 1] - floors[0];
    const leastStep = growth / (STRETCHES - 1) / 4;
    return growth > 0 && floors.slice(1).every((floor, i) => floor - floors[i] >= leastStep) ? growth : 0;
  }

  /** Joins neighbours, keeping the lower reading. */
  private halve(): void {
    const all = this.points;
    this.spacing = (2 * (all.at(-1)!.sample - all[0].sample)) / MAX_POINTS;
    this.points = [];
    for (const { sample, bytes } of all) this.add(sample, bytes);
  }
}
