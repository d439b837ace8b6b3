import { lookup } from 'node:dns/promises';
import { isIP } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { DEFAULT_HOST, DEFAULT_PORT } from '../client/address.js';
import { PARTS } from '../client/protocol.js';
import type { ServerStatus } from '../client/status.js';
import { paceFactor } from '../emulator/pacer.js';
import type { Emulator } from '../emulator/types.js';
import { FadecastError, SILENT } from '../errors.js';
import { Access, type AccessOptions } from './access.js';
import { controlRoutes } from './control-routes.js';
import { FanOut, type FanOutOptions } from './fan-out.js';
import { MAX_CLIENTS } from './limits.js';
import { authority, bindError, listen, parsePort } from './listen.js';
import { LiveReceiver } from './live-receiver.js';
import { metricsRoute } from './metrics.js';
import { openOutput, type Output, type OutputRequest } from './outputs.js';
import { Router } from './router.js';
import type { Site } from './site.js';
import { streamRoute, watcherRoute } from './stream-routes.js';
import { uplinkRoute, type Uplink } from './uplink.js';

export interface ServerOptions extends AccessOptions, FanOutOptions {
  /** Default 127.0.0.1. */
  host?: string;
  /** Default 8765. 0 takes a free one. */
  port?: number | string;
  /** Outputs beside the WebSocket. */
  outputs?: readonly OutputRequest[];
  /** The emulator's `input`, if its source is `uplink`. */
  uplink?: Uplink;
}

export interface RunningServer extends Site {
  /** `http://HOST:PORT`, which `connect` and `control` both take. */
  readonly url: string;
  readonly port: number;
  readonly onLoopback: boolean;
  /** Present when control and the uplink need one. */
  readonly token?: string;
  /** Settles when the stream has ended, the clients have it all and the ports are free. Rejects if it failed. */
  readonly done: Promise<void>;
  /** Ends the stream now, and waits for `done`. */
  close(): Promise<void>;
}

async function addressOf(host: string, port: number): Promise<string> {
  const name = host.replace(/^\[(.*)\]$/, '$1');
  try {
    // To Node an empty host means every interface.
    if (name === '') throw new Error('it is empty');
    return (await lookup(name)).address;
  } catch (error) {
    throw bindError(error, `"${host}"`, port, '--port');
  }
}

/**
 * Listens, and runs the emulator for whoever connects. The server then owns the emulator, and stops it when it
 * closes. For a live stream, create the emulator with `pace: 'realtime'`. A subscription to the emulator
 * that is made as soon as this resolves misses nothing.
 */
export async function startServer(emulator: Emulator, options: ServerOptions = {}): Promise<RunningServer> {
  const { host: hostName = DEFAULT_HOST, waitFor = 0, allowHosts = [], reporter = SILENT } = options;
  if (!Number.isInteger(waitFor) || waitFor < 0 || waitFor > MAX_CLIENTS) {
    throw new FadecastError('BAD_WAIT_FOR', `--wait-for takes a number of clients from 0 to ${MAX_CLIENTS}.`);
  }
  const wantedPort = parsePort(options.port ?? DEFAULT_PORT, '--port');
  const host = await addressOf(hostName, wantedPort);
  const access = new Access(host, { ...options, allowHosts: [...allowHosts, hostName] });
  const router = new Router(access, reporter);
  const fanOut = new FanOut(emulator, options);
  const receiver = new LiveReceiver(emulator, reporter);
  const outputs: Output[] = [];

  const status = (): ServerStatus => {
    const { sampleRate, seed, states } = emulator.scenario;
    const now = emulator.status();
    return {
      ...now,
      ended: now.ended || fanOut.ended,
      sampleRate,
      seed,
      states: Object.keys(states),
      ...fanOut.status(),
      receiver: receiver.status(),
      outputs: outputs.map(({ transport, url, format }) => ({ transport, url, format })),
    };
  };
  const { routes } = router;
  const site: Site = {
    emulator,
    status,
    addPage: (path, page) => void routes.set(path, { method: 'GET', open: true, answer: page }),
    addWatcher: (path, onSocket) => void routes.set(path, watcherRoute(onSocket, fanOut)),
  };
  for (const stream of ['iq', ...PARTS, 'events'] as const)
    routes.set(`/${stream}`, streamRoute(stream, fanOut, emulator.scenario.source));
  routes.set('/score', receiver);
  routes.set('/uplink', uplinkRoute(options.uplink));
  for (const [path, route] of Object.entries(controlRoutes(site, reporter))) routes.set(path, route);
  routes.set('/metrics', metricsRoute(status));

  const release = async (): Promise<void> => {
    // Watchers hear of the end from the emulator, and must do so before their sockets close.
    await nextTurn();
    await receiver.finish();
    receiver.close();
    await Promise.all([emulator.stop(), router.close(), ...outputs.map((output) => output.close())]);
  };
  let port: number;
  try {
    const { scenario } = emulator;
    const shared = { host, fanOut, scenario, paceFactor: paceFactor(emulator.status().pace), reporter };
    for (const request of options.outputs ?? []) {
      outputs.push(await openOutput(request, shared));
    }
    ({ port } = await listen(router.server, { host, port: wantedPort, flag: '--port', reporter }));
  } catch (error) {
    fanOut.stop();
    await release();
    throw error;
  }

  const done = fanOut.run().finally(release);
  // A caller who never asks is not brought down by a failed run: the clients have been told.
  done.catch(() => {});
  return {
    ...site,
    url: `http://${authority(isWildcard(host) ? DEFAULT_HOST : host, port)}`,
    port,
    onLoopback: access.onLoopback,
    token: access.token,
    done,
    async close() {
      receiver.close();
      fanOut.stop();
      await Promise.all([emulator.stop(), done]);
    },
  };
}

/** 0.0.0.0 and :: are every interface, and no address to connect to. */
const isWildcard = (ip: string): boolean => isIP(ip) !== 0 && /^[0.:]+$/.test(ip);
