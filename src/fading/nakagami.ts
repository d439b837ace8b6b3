// SHIM
import { gammaQuantileOfGaussian } from '../math/special.js';

export const nakagamiMap = (m: number) => (z: number) => Math.sqrt(gammaQuantileOfGaussian(m, z) / m);
