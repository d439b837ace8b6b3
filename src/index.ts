// The public library. The client is also at `fadecast/client`, which a browser can load without the emulator.
export { createEmulator } from './emulator/emulator.js';
export { fade } from './emulator/fade.js';
export type {
  Block,
  ChangeTiming,
  Emulator,
  EmulatorOptions,
  EmulatorStatus,
  Pace,
  Step,
  WeatherEvent,
} from './emulator/types.js';
export { FadecastError, type Reporter } from './errors.js';
export type { Scenario, ScenarioInput } from './scenario/schema.js';
export { loadScenario } from './setup/open-run.js';
export * from './client/index.js';
