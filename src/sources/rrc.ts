/** The root-raised-cosine pulse of unit energy, `tSymbols` from its centre. */
export function rootRaisedCosine(tSymbols: number, rolloff: number): number {
  if (tSymbols === 0) return 1 - rolloff + (4 * rolloff) / Math.PI;
  const x = 4 * rolloff * tSymbols;
  if (Math.abs(1 - x * x) < 1e-8) {
    const angle = Math.PI / (4 * rolloff);
    return (
      ((1 + 2 / Math.PI) * Math.sin(angle) + (1 - 2 / Math.PI) * Math.cos(angle)) * rolloff * Math.SQRT1_2
    );
  }
  const angle = Math.PI * tSymbols;
  return (Math.sin(angle * (1 - rolloff)) + x * Math.cos(angle * (1 + rolloff))) / (angle * (1 - x * x));
}

/** The pulse's whole length. Its tail falls as 1/(4π·rolloff·t²), so a sharper one needs more. */
export function pulseSpanSymbols(rolloff: number): number {
  return Math.min(128, Math.max(16, 8 * Math.ceil(0.6 / rolloff - 1e-9)));
}
