// Refuses flags that make no sense for a scenario, before any run is made.
import { FadecastError } from '../../errors.js';
import { chartEvents } from '../../weather/chart-view.js';
import { frameGridOf } from '../frames/grid.js';
import { parseEventRule } from '../run/events.js';
import { needsReference } from '../run/reference.js';
import { badFlag } from '../settings.js';
import type { SoakSettings } from '../types.js';
import type { SweepPoint } from './plan.js';

/** A run keeps one bit for each of its frames. */
const MAX_FRAMES = 2 ** 31;

function checkEvents({ scenario }: SweepPoint, { events = [], bits }: SoakSettings): void {
  if (events.length > 0 && bits)
    throw badFlag('--event cannot go with --bits, whose samples must be known beforehand.');
  const known = chartEvents(scenario);
  const unknown = events.map(parseEventRule).find(({ event }) => !known.includes(event));
  if (!unknown) return;
  const mend =
    known.length > 0
      ? `It takes ${known.join(', ')}.`
      : 'Give the scenario a weather.chart with such an event.';
  throw badFlag(`--event: the scenario's chart has no event "${unknown.event}". ${mend}`);
}

function checkUnframed({ scenario }: SweepPoint, settings: SoakSettings): void {
  const { maxLoss, expectFrames, match, framesFile } = settings;
  if (framesFile !== undefined)
    throw badFlag('--frames-file compares frames with those sent, so it needs a source with a framing.');
  if (expectFrames !== undefined && match === undefined)
    throw badFlag('--expect-frames needs --match to count frames.');
  if (maxLoss === undefined || expectFrames !== undefined || needsReference({ scenario, settings })) return;
  throw badFlag(
    '--max-loss needs the number of frames sent. Give the source a framing, or for a recording add --match.',
  );
}

export function checkPoint(point: SweepPoint, settings: SoakSettings): void {
  const { scenario, window } = point;
  const { maxLoss, expectFrames, leadInS = 0, tailS = 0, bits } = settings;
  if (!Number.isFinite(window.samples) || window.samples <= 0) {
    throw new FadecastError('NO_END', 'A soak run needs a length. Add --duration, such as --duration 10min.');
  }
  const leadIn = Math.round(leadInS * scenario.sampleRate);
  if (leadIn >= window.samples)
    throw badFlag('--lead-in is as long as the run, so nothing would be counted. Lengthen the run.');
  if (leadInS + tailS > 0 && scenario.source.type === 'file')
    throw badFlag(
      '--lead-in and --tail are for generated signals. Choose a stretch of a recording with --start and --duration.',
    );
  checkEvents(point, settings);
  if (bits) {
    if (scenario.source.symbolRate !== undefined) return;
    throw badFlag(
      `--bits needs a source whose bits are known, such as bpsk or qpsk, and this one is ${scenario.source.type}.`,
    );
  }
  const grid = frameGridOf(scenario, {
    startSample: window.startSample + leadIn,
    samples: window.samples - leadIn,
  });
  if (!grid) return checkUnframed(point, settings);
  if (expectFrames !== undefined)
    throw badFlag('A framed source counts its own frames. Remove --expect-frames.');
  if (grid.end - grid.first > MAX_FRAMES) {
    throw badFlag(`A run has at most ${MAX_FRAMES} frames. Shorten it, and use --seeds for more.`);
  }
  if (
    grid.end === grid.first &&
    (maxLoss ?? settings.match ?? settings.framesFile ?? settings.adapted) !== undefined
  ) {
    throw badFlag('The run is shorter than one frame, so there is nothing to count. Lengthen it.');
  }
}
