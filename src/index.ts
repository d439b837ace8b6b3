// The public library. The client is also at `fadecast/client`, which a browser can load without the emulator.
export * from './browser.js';
export { loadScenario } from './setup/open-run.js';
