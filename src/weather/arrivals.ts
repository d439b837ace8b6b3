// What reaches the weather from outside its script: live changes, and the satellite's elevation.
import { geometryOf } from '../link/geometry.js';
import type { Change, Scenario } from '../scenario/schema.js';

/** The elevation is read on a grid of this step, so a guard changes its answer at most this late. */
const LOOK_STEP_S = 0.1;
/** An orbit 150 km up crosses the zenith at 3° a second, and none is quicker. */
const MAX_DEG_PER_S = 4;

/** `scenario.changes` may grow while this reads it, at samples that it has not yet taken. */
export class Arrivals {
  nextLookSample = Infinity;
  private looks = 0;
  private changesTaken = 0;
  private readonly geometry?: ReturnType<typeof geometryOf>;

  /** @param thresholdsDeg the elevations that matter. With none, the elevation is never read. */
  constructor(
    private readonly scenario: Scenario,
    private readonly thresholdsDeg: readonly number[],
  ) {
    if (thresholdsDeg.length > 0) this.geometry = geometryOf(scenario.link!, scenario.carrier ?? 0);
  }

  get nextChangeSample(): number {
    return this.scenario.changes[this.changesTaken]?.sample ?? Infinity;
  }

  takeChange(): Change {
    return this.scenario.changes[this.changesTaken++];
  }

  /** The elevation. The next look is at the first point of the grid by which it could have crossed a threshold. */
  takeLook(): number {
    if (!this.geometry) return NaN;
    const elevationDeg = this.geometry.elevationDeg(this.looks * LOOK_STEP_S);
    const gapDeg = Math.min(...this.thresholdsDeg.map((threshold) => Math.abs(elevationDeg - threshold)));
    this.looks += Math.max(1, Math.floor(gapDeg / MAX_DEG_PER_S / LOOK_STEP_S));
    if (this.geometry.pass)
      this.nextLookSample = Math.round(this.looks * LOOK_STEP_S * this.scenario.sampleRate);
    return elevationDeg;
  }

  clone(): Arrivals {
    return Object.assign(Object.create(Arrivals.prototype), this);
  }
}
