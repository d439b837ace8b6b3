import { Option, type Command } from 'commander';
import { parse } from 'yaml';
import { DEFAULT_HOST, DEFAULT_PORT } from '../client/address.js';
import { control, type ChangeAnswer, type Control } from '../client/control.js';
import type { ServerStatus } from '../client/status.js';
import { describeLock, describeScore } from '../client/words.js';
import type { ChangeTiming } from '../emulator/types.js';
import { FadecastError } from '../errors.js';
import { writeOutputFile } from '../recordings/output-file.js';
import { quote } from '../scenario/text.js';
import { formatNumber, formatSi, formatTime, parseCount, parseNumber } from '../scenario/units.js';
import { printable } from './log.js';
import { clientCount, describePace } from './serve-log.js';
import { formatTable } from './table.js';

interface CtlFlags extends ChangeTiming {
  url: string;
  port?: string;
  token?: string;
  zeros?: boolean;
  json?: boolean;
  output?: string;
}

const asJson = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

/** `KEY=VALUE`, where the value is YAML, as for --set. */
function parseSetting(text: string): [key: string, value: unknown] {
  const match = /^([^=]+)=(.*\S.*)$/s.exec(text);
  try {
    if (match) return [match[1].trim(), parse(match[2], { logLevel: 'error' })];
  } catch {
    // Refused below.
  }
  throw new FadecastError(
    'BAD_USAGE',
    `${quote(text)} cannot be read. Write KEY=VALUE, such as powerDb=-12.`,
  );
}

function parseSwitch(text: string): boolean {
  if (/^(on|off)$/i.test(text)) return text.toLowerCase() === 'on';
  throw new FadecastError('BAD_USAGE', `An interferer is switched on or off, not ${quote(text)}.`);
}

/** The rows that only some runs have. */
function optionalRows({ node, events = [], interferers, receiver }: ServerStatus): string[][] {
  const switches = Object.entries(interferers ?? {}).map(([name, on]) => `${name} ${on ? 'on' : 'off'}`);
  return [
    ['chart', node ? `${node}, which takes ${events.join(', ') || 'no event'}` : ''],
    ['interferers', switches.join(', ')],
    ['receiver', receiver ? `${describeLock(receiver)}; ${describeScore(receiver)}` : ''],
  ].filter(([, text]) => text);
}

function describeActivity({ ended, paused, waitingFor, lagS }: ServerStatus): string {
  if (ended) return 'ended';
  if (paused) return 'paused';
  return waitingFor > 0 ? `waiting for ${clientCount(waitingFor)}` : `running, ${lagS.toFixed(3)} s behind`;
}

function describeStatus(status: ServerStatus): string {
  const clipping = Object.entries(status.clipping).map(
    ([format, { clipped, samples }]) => `${clipped} of ${samples} as ${format}`,
  );
  const summary = formatTable([
    [
      'stream',
      `${formatSi(status.sampleRate, 'S/s')}, ${describePace(status.pace)}, ${describeActivity(status)}`,
    ],
    ['time', `${formatTime(status.timeS)} (sample ${status.sample})`],
    ['seed', String(status.seed)],
    ['weather', `${status.state} (${status.scripted ? 'scripted' : 'set live'})`],
    ['states', status.states.join(', ')],
    ['SNR', status.snrDb === null ? 'no noise' : `${formatNumber(status.snrDb)} dB`],
    ['clipped', clipping.join(', ') || 'no integer output'],
    ...optionalRows(status),
  ]);
  if (status.clients.length === 0) return summary;
  const columns = [
    'id',
    'transport',
    'address',
    'stream',
    'format',
    'sentSamples',
    'droppedSamples',
  ] as const;
  const rows = status.clients.map((client) => columns.map((column) => String(client[column])));
  return `${summary}\n${formatTable([columns.map((column) => column.replace('Samples', '')), ...rows])}`;
}

export function register(program: Command): void {
  const ctl = program
    .command('ctl')
    .description('steer a running server, or ask how it is')
    .addOption(
      new Option('--url <URL>', 'the server')
        .env('FADECAST_URL')
        .default(`http://${DEFAULT_HOST}:${DEFAULT_PORT}`),
    )
    .option('--port <PORT>', 'a server on this machine, in place of --url')
    .addOption(new Option('--token <TOKEN>', 'if the server has one').env('FADECAST_TOKEN'))
    .option('--json', 'print the answer as JSON')
    .configureHelp({ showGlobalOptions: true });

  type Verb = (server: Control, args: string[], flags: CtlFlags) => Promise<string>;
  const verb = (usage: string, description: string, answer: Verb): Command => {
    const command = ctl.command(usage).description(description);
    return command.action(async () => {
      const flags = command.optsWithGlobals<CtlFlags>();
      const server = control(flags.port ?? flags.url, { token: flags.token || undefined });
      await writeOutputFile(flags.output ?? '-', await answer(server, command.args, flags));
    });
  };
  type Send = (
    server: Control,
    args: string[],
    timing: ChangeTiming,
    flags: CtlFlags,
  ) => Promise<ChangeAnswer>;
  const act = (usage: string, description: string, send: Send): Command =>
    verb(usage, description, async (server, args, flags) => {
      const { at, ramp, json } = flags;
      const answer = await send(server, args, { at, ramp }, flags);
      const what = printable([usage.split(' ')[0], ...args].join(' '));
      return json ? asJson(answer) : `${what} at ${formatTime(answer.timeS)} (sample ${answer.sample})\n`;
    });
  const timed = (usage: string, description: string, send: Send): Command =>
    act(usage, description, send).option(
      '--at <TIME>',
      'when it begins: 90s counts from sample 0, and +5s from now; by default at once',
    );
  const change = (usage: string, description: string, send: Send): Command =>
    timed(usage, description, send).option(
      '--ramp <TIME>',
      "how long it takes; by default the scenario's ramp",
    );

  verb('status', 'show the time, weather, SNR, lag and clients', async (server, _, { json }) =>
    (json ? asJson : describeStatus)(await server.status()),
  );
  change('weather <STATE>', 'hold the weather in a state', (server, [state], timing) =>
    server.setWeather(state, timing),
  );
  change('script', 'return to the scripted weather', (server, _, timing) => server.followScript(timing));
  change('snr <DB>', 'set the SNR; "off" removes the noise', (server, [level], timing) =>
    server.setSnr(/^(off|none)$/i.test(level) ? null : parseNumber(level, 'dB'), timing),
  );
  change(
    'state <STATE> <KEY=VALUE...>',
    "change a state's parameters",
    (server, [state, ...settings], timing) =>
      server.setState(state, Object.fromEntries(settings.map(parseSetting)), timing),
  );
  timed('send <EVENT>', "give the scenario's chart an event", (server, [event], timing) =>
    server.send(event, timing),
  );
  timed('interferer <NAME> <on|off>', 'switch an interferer', (server, [name, position], timing) =>
    server.setInterferer(name, parseSwitch(position), timing),
  );
  timed('drop <SAMPLES>', 'cut samples out, as an overrun does', (server, [count], timing, { zeros }) =>
    server.drop(parseCount(count), { ...timing, ...(zeros && { fill: 'zeros' }) }),
  ).option('--zeros', 'send zeros in their place');
  act('pause', 'hold the stream', (server) => server.pause());
  act('resume', 'let it go on', (server) => server.resume());
  verb('scenario', 'print a scenario that renders this run again', async (server) =>
    asJson(await server.saveScenario()),
  ).option('-o, --output <FILE>', 'write it to a file');
}
