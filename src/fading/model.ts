// What a fading model is. Ours are in ./models, and a user's own has the same form.
import type { Curve } from '../kernels/curve.js';
import type { PathModel, Spectrum } from './path-model.js';

/** One key of a state. Without a `default`, it must be given, unless it is `optional`. */
export type Parameter = {
  /** For the JSON Schema. */
  description: string;
  /** How `check` says a value. By default, the key and the value. */
  words?(value: never): string;
  /** How the dashboard shows it, with # for the value. By default, it is not shown. */
  figure?: string;
  /** It sets how fast h changes, and leaves the distribution alone. Taps inherit it. */
  pace?: boolean;
  optional?: boolean;
} & (
  | {
      kind: 'number' | 'decibels' | 'frequency' | 'time' | 'rate';
      default?: number;
      min?: number;
      max?: number;
    }
  | { kind: 'choice'; choices: readonly string[]; default?: string }
  | { kind: 'text'; default?: string }
  | { kind: 'flag'; default?: boolean }
  /** The path of a file of samples, which the command line reads. */
  | { kind: 'recording'; maxBytes: number; default?: undefined }
);

export type ParameterTable = Readonly<Record<string, Parameter>>;

type ValueOf<Entry> = Entry extends { choices: readonly (infer Choice)[] }
  ? Choice
  : Entry extends { kind: 'text' | 'recording' }
    ? string
    : Entry extends { kind: 'flag' }
      ? boolean
      : number;

/** Each key's value, in decibels, hertz or seconds. */
export type ValuesOf<Table> = {
  -readonly [Key in keyof Table as string extends Key ? never : Key]:
    ValueOf<Table[Key]> | (Table[Key] extends { optional: true } ? undefined : never);
};

/** A factor whose logarithm is N(mu, sigma²), with the autocorrelation exp(−(τ/correlationTimeS)²). */
export interface Shadowing {
  mu: number;
  sigma: number;
  correlationTimeS: number;
}

/** Complex Gaussian scatter, with `variance` in each component. */
export interface Scatter {
  variance: number;
  spectrum: Spectrum;
  dopplerHz: number;
  shadow?: Shadowing;
}

/** h = (direct + field)·e^(jθ) + scatter. A curve must give one value for a sample, whatever was asked before. */
export interface Parts {
  /** An amplitude, never negative. */
  direct?: number | Shadowing | Curve;
  scatter?: Scatter;
  /** Any complex gain. */
  field?: { i: Curve; q: Curve };
}

export interface ModelContext {
  sampleRate: number;
  /** A real Gaussian process of unit variance. The seed, the state, the tap and `name` choose which one. */
  gaussian(name: string, spectrum: Spectrum, dopplerHz: number): Curve;
}

/** How large h gets: |h| is under `direct`, plus Gaussian scatter of this variance in each component. */
export interface Headroom {
  direct: number;
  scatterVariance?: number;
}

/** A second way to give the levels, in the symbols of Zhang et al. (2012). */
interface PaperForm<Settings, Table extends ParameterTable> {
  parameters: Table;
  /** The levels in this form, from a state in either. */
  levels(settings: Settings): ValuesOf<Table>;
  /** The same levels in the model's own keys. */
  engineers(levels: ValuesOf<Table>): Partial<Settings>;
}

export interface FadingModel<
  Name extends string = string,
  Table extends ParameterTable = ParameterTable,
  Paper extends ParameterTable = ParameterTable,
  Settings = object,
> {
  /** As in `model: NAME`. */
  name: Name;
  /** For the dashboard. */
  label: string;
  /** For `check`; the label by default. */
  words?: string;
  parameters: Table;
  paper?: PaperForm<Settings, Paper>;
  /** What is wrong with settings whose keys are each in range. */
  problem?(settings: Settings): { key: string; reason: string } | undefined;
  generate(settings: Settings, context: ModelContext): Parts;
  /** The mean of |h|², by which taps are scaled. */
  meanPower(settings: Settings): number;
  /** A tap of this model has its own level times its `powerDb`, and is not scaled to the state's power. */
  ownLevel?: boolean;
  headroom(settings: Settings): Headroom;
  /**
   * The statistics that h should have, for `validate`, `ber`, `budget` and the dashboard's histogram. It is written
   * from the published definition and shares no helper with `generate`, so that one can catch the other's mistakes.
   */
  law?(settings: Settings): Omit<PathModel, 'delayS'>;
}

/** The models that a run knows, by name. */
export type ModelSet = ReadonlyMap<string, FadingModel>;

/** Gives a descriptor's functions the types of its parameters. */
export function defineModel<
  const Name extends string,
  const Table extends ParameterTable,
  const Paper extends ParameterTable = Record<never, never>,
>(
  model: FadingModel<Name, Table, Paper, ValuesOf<Table> & Partial<ValuesOf<Paper>>>,
): FadingModel<Name, Table, Paper, ValuesOf<Table> & Partial<ValuesOf<Paper>>> {
  return model;
}
