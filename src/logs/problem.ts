import { FadecastError } from '../errors.js';

/** One cell of the file, with the line that it is on. */
export interface Cell {
  line: number;
  text: string;
}

/** A fault in the file. Whoever knows the file's name puts it in front. */
export class CsvProblem extends FadecastError {
  constructor(
    readonly line: number | undefined,
    message: string,
  ) {
    super('BAD_MEASURED_WEATHER', message);
  }
}

export type Warn = (line: number, message: string) => void;

const MAX_WARNINGS = 5;

/** Warns of the first few of `faults`, and counts the rest. */
export function warnOfSome(faults: readonly Cell[], warn: Warn): void {
  for (const { line, text } of faults.slice(0, MAX_WARNINGS)) warn(line, text);
  const more = faults.length - MAX_WARNINGS;
  if (more > 0) warn(faults[MAX_WARNINGS].line, `${more} more like that, from this line on.`);
}
