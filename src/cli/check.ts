import type { Command } from 'commander';
import type { SampleInput } from '../sources/sample-input.js';
import { openRun, type RunFlags } from '../setup/open-run.js';
import { describeRun, type Paragraph } from './describe.js';
import { log, printable } from './log.js';
import { addRunFlags } from './run-flags.js';

/** Nothing is read from an uplink here. */
const CLOSED_UPLINK: SampleInput = {
  kind: 'live',
  read: async () => new Float32Array(0),
  close: async () => {},
};

async function check(name: string, flags: RunFlags & { json?: boolean }): Promise<void> {
  const { emulator } = await openRun(name, flags, { reporter: log, uplink: () => CLOSED_UPLINK });
  try {
    const { scenario } = emulator;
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
    .option('--json', 'print it with every default filled in');
  addRunFlags(command).action(check);
}
