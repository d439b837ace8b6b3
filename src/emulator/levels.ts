import type { NoiseSettings } from '../scenario/schema.js';
import { fromDb } from '../scenario/units.js';
import type { SignalLevels } from '../sources/source.js';
import type { SignalPower } from './conditions.js';
import { defaultOutputScale } from './headroom.js';
import type { InputFeed } from './input-feed.js';
import { givenSnrDb, needsSignalPower } from './noise-level.js';
import type { Plan } from './plan.js';
import { builtInLevels } from './signal.js';

/** Clients are told the scale before a live transmitter has sent anything, so it is taken to be at full scale. */
const LIVE_LEVELS: SignalLevels = { power: 1, componentPeak: 1, magnitudePeak: 1 };

const SILENT_SO_FAR =
  'input: silent so far, so an SNR adds no noise until its signal begins; noise.signalPowerDb gives noise from the start';

/** The levels that a run holds fixed: the signal's power, and the factor for integer formats. */
export class Levels implements SignalPower {
  private scale?: number;
  private isRelative: boolean;
  private hasToldOfSilence = false;

  constructor(
    private readonly plan: Plan,
    private readonly feed?: InputFeed,
  ) {
    this.scale = plan.scenario.outputScale;
    this.isRelative = needsSignalPower(plan.scenario) || plan.stages.some((stage) => stage.needsSignalPower);
  }

  /** The signal's power, if it is known by now. */
  private get signalPowerDb(): number | undefined {
    return this.plan.scenario.noise?.signalPowerDb ?? (this.feed ? this.feed.meter.result?.powerDb : 0);
  }

  /** Call it when a live change sets an SNR. One that an input's power cannot give is refused. */
  allowSnr(): void {
    if (this.feed?.meter.result) this.power();
    this.isRelative = true;
  }

  awaitsMeasurement(): boolean {
    if (!this.isRelative || this.signalPowerDb !== undefined) return false;
    if (!this.feed!.isSilent) return true;
    if (!this.hasToldOfSilence) this.plan.reporter.info(SILENT_SO_FAR);
    this.hasToldOfSilence = true;
    return false;
  }

  fromSample(): number {
    const { feed, plan } = this;
    const { signalPowerDb, signalFromSample = 0 } = plan.scenario.noise ?? {};
    if (signalPowerDb !== undefined || !feed?.meter.beganSilent) return signalFromSample;
    return feed.isSilent ? Infinity : plan.clock.sampleReaching(feed.meter.silentSamples);
  }

  power(): number {
    const givenDb = this.plan.scenario.noise?.signalPowerDb;
    return givenDb === undefined && this.feed ? this.feed.meter.signalPower() : fromDb(givenDb ?? 0);
  }

  /** The SNR that the script or a live change has asked for, or else the scenario's own. */
  snrDb(askedDb: number | null | undefined): number | null {
    if (askedDb !== undefined) return askedDb;
    const { scenario } = this.plan;
    const powerDb = scenario.noise?.powerDb;
    if (powerDb === undefined) return givenSnrDb(scenario) ?? null;
    const snrDb = (this.signalPowerDb ?? NaN) - powerDb;
    return Number.isFinite(snrDb) ? snrDb : null;
  }

  async outputScale(): Promise<number> {
    if (this.knownScale() === undefined) await this.feed!.measure();
    return this.knownScale()!;
  }

  /** What a saved scenario needs, to get the same levels from any part of the same input. */
  saved(endSample: number): { outputScale?: number; noise?: NoiseSettings } {
    const { signalPowerDb } = this;
    const signalFromSample = Math.min(this.fromSample(), endSample);
    const noise = {
      ...(Number.isFinite(signalPowerDb) && { signalPowerDb }),
      ...(signalFromSample > 0 && { signalFromSample }),
    };
    const isMeasured = this.feed && this.isRelative && Object.keys(noise).length > 0;
    return { outputScale: this.knownScale(), noise: isMeasured ? noise : undefined };
  }

  private knownScale(): number | undefined {
    if (this.scale !== undefined) return this.scale;
    const { feed, plan } = this;
    const { source, noise } = plan.scenario;
    const levels = !feed
      ? builtInLevels(source)
      : feed.input.kind === 'live'
        ? LIVE_LEVELS
        : feed.meter.result;
    if (!levels) return undefined;
    const power = noise?.signalPowerDb === undefined ? levels.power : fromDb(noise.signalPowerDb);
    return (this.scale = defaultOutputScale(plan, { ...levels, power }));
  }
}
