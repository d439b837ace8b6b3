export * from '../../math/special.js'; // SHIM
