// ITU-R P.618-14: what absorbs also radiates.

const RADIATING_TEMPERATURE_K = 275;
const COSMIC_BACKGROUND_K = 2.7;

/** @param absorptionDb gas, cloud and rain together. Scintillation absorbs nothing. */
export function skyTemperatureK(absorptionDb: number): number {
  const transmission = Math.exp((-absorptionDb * Math.LN10) / 10);
  return RADIATING_TEMPERATURE_K * (1 - transmission) + COSMIC_BACKGROUND_K * transmission;
}
