export { lawsOrSteady as pathsOf } from './theory/laws.js'; // SHIM
