export type { Path } from './paths.js'; // SHIM
