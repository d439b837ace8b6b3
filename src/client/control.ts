import type { ChangeTiming, DropEvent } from '../emulator/types.js';
import { FadecastError } from '../errors.js';
import type { Scenario } from '../scenario/schema.js';
import { serverUrl } from './address.js';
import { request } from './request.js';
import type { ServerStatus } from './status.js';

/** Where a change takes effect. */
export interface ChangeAnswer {
  sample: number;
  timeS: number;
}

type When = Pick<ChangeTiming, 'at'>;

/** The emulator's verbs, on a server. One that is refused rejects with a FadecastError and changes nothing. */
export interface Control {
  status(): Promise<ServerStatus>;
  setWeather(state: string, timing?: ChangeTiming): Promise<ChangeAnswer>;
  followScript(timing?: ChangeTiming): Promise<ChangeAnswer>;
  /** Null switches the noise off. */
  setSnr(snrDb: number | null, timing?: ChangeTiming): Promise<ChangeAnswer>;
  setState(state: string, settings: Record<string, unknown>, timing?: ChangeTiming): Promise<ChangeAnswer>;
  /** Gives the weather's chart an event. One that the current node does not take is ignored. */
  send(event: string, timing?: When): Promise<ChangeAnswer>;
  setInterferer(name: string, on: boolean, timing?: When): Promise<ChangeAnswer>;
  /** Loses samples for every client: they are cut out, unless `fill` is `zeros`. */
  drop(samples: number, options?: When & { fill?: DropEvent['fill'] }): Promise<ChangeAnswer>;
  pause(): Promise<ChangeAnswer>;
  resume(): Promise<ChangeAnswer>;
  /** A scenario that renders this run again, with its seed and every live change so far. */
  saveScenario(): Promise<Scenario>;
}

/** JSON writes NaN and Infinity as null, which as an SNR would switch the noise off. */
function finiteOnly(key: string, value: unknown): unknown {
  if (typeof value !== 'number' || Number.isFinite(value)) return value;
  throw new FadecastError('BAD_REQUEST', `${key} must be a finite number, not ${value}.`);
}

/** Steers the server at `address`. The token comes from the options, or else from the address's `?token=`. */
export function control(address: string | URL, options: { token?: string } = {}): Control {
  const base = serverUrl(address, 'http');
  const token = options.token ?? base.searchParams.get('token');
  const headers: Record<string, string> = token ? { Authorization: `Bearer ${token}` } : {};
  const get = <T>(name: string): Promise<T> => request(new URL(`/api/${name}`, base), { headers });
  const post = async (name: string, body: object = {}): Promise<ChangeAnswer> =>
    request(new URL(`/api/${name}`, base), {
      method: 'POST',
      headers: { ...headers, 'Content-Type': 'application/json' },
      body: JSON.stringify(body, finiteOnly),
    });
  return {
    status: () => get('status'),
    setWeather: (state, timing) => post('weather', { state, ...timing }),
    followScript: (timing) => post('weather', { scripted: true, ...timing }),
    setSnr: (snrDb, timing) => post('snr', { snrDb, ...timing }),
    setState: (state, settings, timing) => post('state', { state, settings, ...timing }),
    send: (event, timing) => post('event', { event, ...timing }),
    setInterferer: (name, on, timing) => post('interferer', { name, on, ...timing }),
    drop: (samples, options) => post('drop', { samples, ...options }),
    pause: () => post('pause'),
    resume: () => post('resume'),
    saveScenario: () => get('scenario'),
  };
}
