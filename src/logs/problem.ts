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
