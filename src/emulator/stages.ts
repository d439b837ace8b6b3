import { FadecastError } from '../errors.js';
import {
  type Place,
  PLACES,
  type Process,
  type Span,
  type Stage,
  type StageContext,
  WorkspaceSpan,
} from '../faults/stage.js';
import type { Pointer, Workspace } from '../kernels/workspace.js';
import { type Seed, streamKey } from '../random/keys.js';
import { RandomStream } from '../random/stream.js';
import type { Scenario } from '../scenario/schema.js';

/** A span's samples, and room for a filter's memory. */
const MAX_NORMALS = 6000;

/** The receiver's noise, before it is scaled. */
export const noiseStream = (space: Workspace, seed: Seed): RandomStream =>
  new RandomStream(space, streamKey(seed, 'noise'));

/** A caller's own stages, if they have the shape of one. */
export function checkedStages(stages: readonly Stage[] = []): readonly Stage[] {
  const isStage = (stage?: Stage): boolean =>
    typeof stage?.start === 'function' && PLACES.includes(stage.place);
  if (Array.isArray(stages) && stages.every(isStage)) return stages;
  const mend = `Each has a function start, and a place: ${PLACES.join(', ')}.`;
  throw new FadecastError('BAD_USAGE', `The option stages must be a list of stages. ${mend}`);
}

/** A run's stages, started, and sorted by where they act. */
export class Stages {
  readonly isEmpty: boolean;
  private readonly processes: Record<Place, Process[]> = {
    transmitter: [],
    antenna: [],
    oscillator: [],
    receiver: [],
  };

  constructor(
    private readonly space: Workspace,
    { scenario: { seed, sampleRate }, stages }: { scenario: Scenario; stages: readonly Stage[] },
    live: Pick<StageContext, 'signalPower' | 'cues'>,
  ) {
    const normals: StageContext['normals'] = (name) => {
      const [stream, buffer] = [new RandomStream(space, streamKey(seed, `stage ${name}`)), space.buffer()];
      return ({ sample, count }) => {
        if (count <= MAX_NORMALS) return this.span(stream.normals(buffer, sample, count), sample, count);
        throw new FadecastError(
          'BAD_USAGE',
          `A stage asked for ${count} normals at once. Ask for at most ${MAX_NORMALS}.`,
        );
      };
    };
    for (const stage of stages) {
      const process = stage.start({ space, seed, sampleRate, normals, ...live });
      if (typeof process !== 'function') {
        throw new FadecastError(
          'BAD_USAGE',
          'A stage’s start gave no function. Return one that changes a span.',
        );
      }
      this.processes[stage.place].push(process);
    }
    this.isEmpty = stages.length === 0;
  }

  has(place: Place): boolean {
    return this.processes[place].length > 0;
  }

  apply(place: Place, at: Pointer, sample: number, count: number): void {
    for (const process of this.processes[place]) process(this.span(at, sample, count));
  }

  span(at: Pointer, sample: number, count: number): Span {
    return new WorkspaceSpan(this.space, at, sample, count);
  }
}
