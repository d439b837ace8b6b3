// The theory's own conversions, so that a mistake in the generator's cannot hide in both.

export const powerRatio = (decibels: number): number => 10 ** (decibels / 10);

/** The natural logarithm of an amplitude of so many decibels. */
export const nepers = (decibels: number): number => Math.log(10 ** (decibels / 20));
