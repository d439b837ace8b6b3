// The public library, as far as it needs no Node API. Bundlers choose this file for a browser.
export { checkExactSeeks } from './emulator/check-seeks.js';
export { createEmulator } from './emulator/emulator.js';
export { fade } from './emulator/fade.js';
export { addNoise, applyGains, type NoiseOptions } from './emulator/operators.js';
export type {
  BitBlock,
  Block,
  ChangeTiming,
  DropEvent,
  Emulator,
  EmulatorOptions,
  EmulatorStatus,
  Pace,
  Step,
  StepOptions,
  WeatherEvent,
} from './emulator/types.js';
export { FadecastError, type Reporter } from './errors.js';
export { defineModel, type FadingModel } from './fading/model.js';
export type { Span, Stage, StageContext } from './faults/stage.js';
export type { Scenario, ScenarioInput } from './scenario/schema.js';
export type { StateInput } from './scenario/state-schema.js';
export * from './client/index.js';
