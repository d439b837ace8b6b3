export { inlineMeasuredWeather } from '../../logs/read.js'; // SHIM
