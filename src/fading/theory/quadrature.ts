export * from '../../math/quadrature.js'; // SHIM
