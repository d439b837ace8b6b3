import type { Block, Emulator, EmulatorStatus } from '../emulator/types.js';
import { toDb } from '../scenario/units.js';
import type { ConditionsTracker } from './conditions.js';
import { samplePoints, shownModulation, SymbolSampler } from './constellation.js';
import { GainSampler } from './gain-sampler.js';
import type { Frame, Reading, StatusMessage } from './messages.js';
import { RecentSamples } from './recent-samples.js';
import { SPECTRUM_SAMPLES, spectrumDb } from './spectrum.js';

/** Reduces the stream to frames. The work is for each frame, not for each sample. */
export class Probe {
  readonly #gains: GainSampler;
  readonly #symbols?: SymbolSampler;
  readonly #recent: RecentSamples;
  readonly #stateIndices: Map<string, number>;
  #isFresh = false;
  #gainDb = NaN;
  /** What fading and sky noise did to the SNR at the last reading. */
  #fadeDb?: number;

  constructor(
    private readonly emulator: Emulator,
    private readonly conditions: ConditionsTracker,
  ) {
    const { scenario } = emulator;
    const modulation = shownModulation(scenario);
    this.#gains = new GainSampler(emulator);
    this.#symbols =
      modulation && new SymbolSampler(scenario, modulation, (sample) => emulator.symbolPosition(sample)!);
    this.#recent = new RecentSamples(Math.max(SPECTRUM_SAMPLES, this.#symbols?.wantedSamples ?? 0));
    this.#stateIndices = new Map(Object.keys(scenario.states).map((name, index) => [name, index]));
  }

  add(block: Block): void {
    this.#gains.add(block);
    this.#recent.add(block);
    this.#isFresh = true;
  }

  /** Undefined if no sample has come since the last frame. */
  frame(status: EmulatorStatus): Frame | undefined {
    const readings = this.#readings();
    if (!this.#isFresh) return undefined;
    this.#isFresh = false;
    const block = this.#recent.read();
    const offsetCyclesPerSample = this.#carrierOffsetHz(status) / this.emulator.scenario.sampleRate;
    const constellation = this.#symbols?.points(block, offsetCyclesPerSample) ?? samplePoints(block);
    return { readings, spectrumDb: spectrumDb(block.data), constellation };
  }

  /** As of the last frame. */
  figures(status: EmulatorStatus): Pick<StatusMessage, 'speed' | 'gainDb' | 'fadedSnrDb' | 'tracking'> {
    const fadedSnrDb = (status.snrDb ?? NaN) + (this.#fadeDb ?? NaN);
    return {
      speed: this.#gains.speed,
      gainDb: Number.isFinite(this.#gainDb) ? this.#gainDb : null,
      fadedSnrDb: Number.isFinite(fadedSnrDb) ? fadedSnrDb : null,
      tracking: this.#carrierOffsetHz(status) !== 0,
    };
  }

  #readings(): Reading[] {
    const { sampleRate } = this.emulator.scenario;
    return this.#gains.take().map(({ sample, gain }, index, points) => {
      const { state, settings, ramping, linkGain } = this.conditions.at(sample);
      const timeS = sample / sampleRate;
      if (index === points.length - 1) {
        this.#gainDb = toDb(gain ** 2);
        // With several paths, h is the gain at the carrier alone and says little of the signal's power.
        const isFlat = (settings.taps?.length ?? 1) === 1;
        this.#fadeDb = isFlat ? toDb(gain ** 2 / this.conditions.noiseRise(settings, timeS)) : undefined;
      }
      return {
        timeS,
        state: this.#stateIndices.get(state)!,
        gain,
        envelope: ramping ? NaN : gain / linkGain,
      };
    });
  }

  #carrierOffsetHz({ dopplerHz = 0, timeS }: EmulatorStatus): number {
    const { link, receiver: { frequencyOffsetHz = 0, frequencyDriftHzPerS = 0 } = {} } =
      this.emulator.scenario;
    return (link?.doppler === false ? 0 : dopplerHz) + frequencyOffsetHz + frequencyDriftHzPerS * timeS;
  }
}
