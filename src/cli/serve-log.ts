// What `serve` tells the user, beside the server's own lines about clients and control.
import type { Emulator, Pace } from '../emulator/types.js';
import { formatSi, formatTime } from '../scenario/units.js';
import type { RunningServer, Uplink } from '../server/index.js';
import { TRANSPORTS } from '../server/transports/index.js';
import { log } from './log.js';

const MAX_WEATHER_LINES_PER_S = 20;

export const describePace = (pace: Pace): string =>
  pace === 'realtime' || pace === 'max' ? `pace ${pace}` : `pace ${pace}x`;

export const clientCount = (count: number): string => `${count} client${count === 1 ? '' : 's'}`;

/** Says where to connect. A token that the user chose stays out of the log. */
export function announce(server: RunningServer, options: { uplink?: Uplink; showToken: boolean }): void {
  const { sampleRate, seed, pace, outputs, waitingFor } = server.status();
  const socketUrl = server.url.replace(/^http/, 'ws');
  const token = server.token && options.showToken ? server.token : undefined;
  const row = (name: string, text: string): void => log.info(`  ${name.padEnd(10)} ${text}`);

  log.info(`serving ${formatSi(sampleRate, 'S/s')}, seed ${seed}, ${describePace(pace)}`);
  row('samples', `${socketUrl}/iq`);
  for (const { transport, url, format } of outputs) row(transport, `${url} (${format})`);
  if (options.uplink) row('uplink', `${socketUrl}/uplink (${options.uplink.format})`);
  row('dashboard', `${server.url}/${token ? `?token=${token}` : ''}`);
  if (token) row('token', `${token} (for control, scoring and the uplink)`);
  if (!server.onLoopback) {
    const open = [
      '/iq',
      '/gains',
      '/clean',
      '/bits',
      '/events',
      ...outputs.map(({ transport }) => `--${transport}`),
    ];
    log.warn(`these outputs check no token, so anyone on the network can read them: ${open.join(', ')}`);
  }
  for (const { name, unpacedLoss } of TRANSPORTS) {
    if (pace === 'max' && unpacedLoss && outputs.some(({ transport }) => transport === name))
      log.warn(`--${name} at --pace max can lose samples unseen: ${unpacedLoss}. Prefer --pace realtime.`);
  }
  if (waitingFor > 0) log.info(`waiting for ${clientCount(waitingFor)}`);
}

/** A line for each change of weather, unless they come faster than anyone could read. */
export function logWeather(emulator: Emulator): void {
  let [sinceMs, lines] = [-Infinity, 0];
  emulator.weather$.subscribe({
    next({ sample, state }) {
      if (performance.now() - sinceMs >= 1000) [sinceMs, lines] = [performance.now(), 0];
      if (++lines <= MAX_WEATHER_LINES_PER_S) {
        log.info(
          `weather ${state} at ${formatTime(sample / emulator.scenario.sampleRate)} (sample ${sample})`,
        );
      } else if (lines === MAX_WEATHER_LINES_PER_S + 1) {
        log.info('the weather changes too often to list here; /events has it all');
      }
    },
    // The server reports a failed run.
    error() {},
  });
}
