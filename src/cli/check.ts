import { type Command, Option } from 'commander';
import { FadecastError } from '../errors.js';
import type { Scenario } from '../scenario/schema.js';
import { inspectRun, type RunFlags } from '../setup/open-run.js';
import { chartView, markovView } from '../weather/chart-view.js';
import { mermaidOf } from '../weather/mermaid.js';
import { describeRun, type Paragraph } from './describe.js';
import { pastTheEnd } from './describe-weather.js';
import { log, printable } from './log.js';
import { addRunFlags } from './run-flags.js';

function diagramOf(scenario: Scenario): string {
  const view = chartView(scenario) ?? markovView(scenario);
  if (view) return mermaidOf(view);
  throw new FadecastError(
    'BAD_USAGE',
    '--mermaid draws weather.chart or weather.markov, and this scenario has neither. Try `fadecast plot`.',
  );
}

async function check(name: string, flags: RunFlags & { json?: boolean; mermaid?: boolean }): Promise<void> {
  const { emulator } = await inspectRun(name, flags, log);
  try {
    const { scenario } = emulator;
    for (const finding of pastTheEnd(scenario, emulator.endSample)) log.warn(finding);
    if (flags.mermaid) return void process.stdout.write(diagramOf(scenario));
    if (flags.json) return console.log(JSON.stringify(scenario, null, 2));
    const paragraphs: Paragraph[] = [...describeRun(emulator), ['seed', `${scenario.seed}`]];
    if (scenario.source.type !== 'stdin') {
      paragraphs.push(['scale', `${await emulator.outputScale()}, for cs16, cs8 and cu8`]);
    }
    const about = [scenario.name, scenario.description].filter((text) => text !== undefined);
    console.log(printable([`${name} is valid.`, about.join(': ').replace(/\s+/g, ' ')].join(' ').trim()));
    for (const [heading, ...lines] of paragraphs) {
      lines.forEach((line, index) => console.log(`  ${(index ? '' : heading).padEnd(9)}${printable(line)}`));
    }
  } finally {
    await emulator.stop();
  }
}

export function register(program: Command): void {
  const command = program
    .command('check')
    .description('check a scenario, and say what it will do')
    .argument('<SCENARIO>', 'a file, or the name of a ready one such as demo')
    .option('--json', 'print it with every default filled in')
    .addOption(new Option('--mermaid', 'print its chart as a Mermaid state diagram').conflicts('json'));
  addRunFlags(command).action(check);
}
