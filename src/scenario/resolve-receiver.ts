import { ScenarioProblem } from './problem.js';
import type { ReceiverSettings } from './receiver-schema.js';
import { checkInBand } from './resolve-signal.js';

export function checkReceiver(receiver: ReceiverSettings, sampleRateHz: number): void {
  checkInBand(receiver.frequencyOffsetHz, sampleRateHz, ['receiver', 'frequencyOffsetHz']);
  checkInBand(receiver.interferer?.frequencyHz, sampleRateHz, ['receiver', 'interferer', 'frequencyHz']);
  if ((receiver.phaseNoise?.bandwidthHz ?? 0) > sampleRateHz / 10) {
    const reason = `is too high. The most is a tenth of the sample rate, ${sampleRateHz / 10} Hz.`;
    throw new ScenarioProblem(['receiver', 'phaseNoise', 'bandwidthHz'], reason);
  }
}
