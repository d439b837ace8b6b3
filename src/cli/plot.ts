import { extname } from 'node:path';
import type { Command } from 'commander';
import { FadecastError } from '../errors.js';
import { modelsFor } from '../fading/models/index.js';
import { FIGURE_COLUMNS, previewPage, previewSvg } from '../preview/figure.js';
import { tellingLengthS } from '../preview/panels.js';
import { previewOf } from '../preview/preview.js';
import { GUTTER, previewLines } from '../preview/terminal.js';
import { writeOutputFile } from '../recordings/output-file.js';
import { takesInput } from '../scenario/resolve-signal.js';
import type { Scenario } from '../scenario/schema.js';
import { formatTime } from '../scenario/units.js';
import { inspectRun, type RunFlags } from '../setup/open-run.js';
import { chartEvents } from '../weather/chart-view.js';
import { log, printable } from './log.js';
import { addRunFlags, collect } from './run-flags.js';

interface PlotFlags extends RunFlags {
  output?: string;
}

const DRAWINGS = new Map([
  ['.svg', previewSvg],
  ['.html', previewPage],
  ['.htm', previewPage],
]);

/** What the picture cannot show. */
function notesOn(scenario: Scenario, isEndless: boolean, lengthS: number): string[] {
  const { source, noise, changes } = scenario;
  const [event] = chartEvents(scenario);
  return [
    isEndless &&
      `The run has no end, so this is ${formatTime(lengthS)} of it. Choose another length with --duration.`,
    event !== undefined &&
      !changes.some(({ type }) => type === 'event') &&
      `No event reaches the chart here. Try one with --send ${event}@5s.`,
    takesInput(source) &&
      noise?.powerDb !== undefined &&
      noise.signalPowerDb === undefined &&
      'The SNR is for an input of 0 dB. Give its power as noise.signalPowerDb.',
  ].filter((note) => note !== false);
}

async function plot(name: string, flags: PlotFlags): Promise<void> {
  const { output } = flags;
  const draw = DRAWINGS.get(extname(output ?? '').toLowerCase());
  if (output !== undefined && !draw) {
    throw new FadecastError(
      'BAD_USAGE',
      `plot cannot write ${output}. Name an .svg or .html file, or leave -o out to draw here.`,
    );
  }
  const { emulator, files, contents } = await inspectRun(name, flags, log);
  try {
    const { scenario, startSample, endSample } = emulator;
    const isEndless = endSample === Infinity;
    const samples = isEndless
      ? Math.ceil(tellingLengthS(scenario) * scenario.sampleRate)
      : endSample - startSample;
    if (samples <= 0)
      throw new FadecastError(
        'BAD_USAGE',
        'The run has no samples, so there is nothing to draw. Lengthen it.',
      );
    const columns = draw
      ? FIGURE_COLUMNS
      : Math.max(20, Math.min(process.stdout.columns || 80, 400) - GUTTER);
    const preview = previewOf(
      scenario,
      startSample,
      startSample + samples,
      columns,
      modelsFor({ files: contents }),
    );
    const notes = notesOn(scenario, isEndless, samples / scenario.sampleRate);
    const title = scenario.name ?? name;
    if (!draw) return console.log([title, ...previewLines(preview), ...notes].map(printable).join('\n'));
    await writeOutputFile(output!, draw(preview, title, notes), files);
    for (const note of notes) log.info(note);
  } finally {
    await emulator.stop();
  }
}

export function register(program: Command): void {
  const command = program
    .command('plot')
    .description('draw a run’s weather, gain, SNR, elevation, Doppler and faults, without making its samples')
    .argument('<SCENARIO>', 'a file, or the name of a ready one such as storm')
    .option('-o, --output <FILE>', 'an .svg or .html file; without it, draw in the terminal')
    .option(
      '--send <EVENT@TIME>',
      'suppose that the chart gets this event, such as locked@5s; repeatable',
      collect,
    );
  addRunFlags(command).action(plot);
}
