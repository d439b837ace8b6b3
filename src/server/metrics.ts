import { Counter, Gauge, Registry } from 'prom-client';
import type { ServerStatus } from '../client/status.js';
import type { HttpRoute } from './router.js';

type Reading = number | [labelValue: string, value: number][];
type Metric = [name: string, help: string, read: (status: ServerStatus) => Reading, label?: string];

const perFormat = (status: ServerStatus, key: 'samples' | 'clipped'): Reading =>
  Object.entries(status.clipping).map(([format, tally]) => [format, tally[key]]);

const perTransport = ({ outputs, clients }: ServerStatus): Reading =>
  [...new Set(['websocket', ...outputs.map((output) => output.transport)])].map((name) => [
    name,
    clients.filter((client) => client.transport === name).length,
  ]);

/** A name that ends in _total is a counter. */
const METRICS: Metric[] = [
  ['sample', 'Index of the next sample.', (s) => s.sample],
  ['time_seconds', 'Time of the next sample.', (s) => s.timeS],
  ['sample_rate_hertz', 'Samples in a second of the stream.', (s) => s.sampleRate],
  ['lag_seconds', 'How far the stream is behind its pace.', (s) => s.lagS],
  ['paused', '1 while paused.', (s) => Number(s.paused)],
  ['snr_db', 'Unfaded signal over noise.', (s) => s.snrDb ?? Infinity],
  [
    'weather',
    '1 for the current state.',
    (s) => s.states.map((name) => [name, Number(name === s.state)]),
    'state',
  ],
  ['clients', 'Connected clients.', perTransport, 'transport'],
  ['sent_samples_total', 'Samples sent, over all clients.', (s) => s.sentSamples],
  ['dropped_samples_total', 'Samples that slow clients lost.', (s) => s.droppedSamples],
  ['converted_samples_total', 'Samples converted to integers.', (s) => perFormat(s, 'samples'), 'format'],
  ['clipped_samples_total', 'Samples that clipped.', (s) => perFormat(s, 'clipped'), 'format'],
  ['receiver_locked', '1 while the scored receiver has lock.', (s) => Number(s.receiver?.locked ?? 0)],
  ['receiver_bits_total', 'Its bits that were counted.', (s) => s.receiver?.bits ?? 0],
  ['receiver_errors_total', 'Its wrong bits.', (s) => s.receiver?.errors ?? 0],
  ['receiver_slips_total', 'Its changes of rotation or delay.', (s) => s.receiver?.slips ?? 0],
  ['resident_memory_bytes', 'Memory of the process.', () => process.memoryUsage.rss()],
  [
    'open_handles',
    'Sockets, timers and requests of the process.',
    () => process.getActiveResourcesInfo().length,
  ],
];

/** `/metrics`: one snapshot of the status, so the stream does no counting for it. */
export function metricsRoute(status: () => ServerStatus): HttpRoute {
  return {
    method: 'GET',
    async answer() {
      const registry = new Registry();
      const now = status();
      for (const [name, help, read, label] of METRICS) {
        const options = {
          name: `fadecast_${name}`,
          help,
          labelNames: label ? [label] : [],
          registers: [registry],
        };
        const metric = name.endsWith('_total') ? new Counter(options) : new Gauge(options);
        const reading = read(now);
        if (typeof reading === 'number') metric.inc(reading);
        else for (const [labelValue, value] of reading) metric.labels(labelValue).inc(value);
      }
      return { type: registry.contentType, body: await registry.metrics() };
    },
  };
}
