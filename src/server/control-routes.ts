import { z } from 'zod';
import type { ChangeAnswer } from '../client/control.js';
import { FadecastError, type Reporter } from '../errors.js';
import { didYouMean } from '../scenario/suggest.js';
import { quote } from '../scenario/text.js';
import { json, Refusal } from './refusal.js';
import type { HttpRoute } from './router.js';
import type { Site } from './site.js';

const time = z.union([z.number(), z.string()], 'must be seconds, or text such as "300ms"').optional();
const timing = { at: time, ramp: time };
const state = z.string('must be the name of a state, such as "rain"');

/** The emulator checks the values. This checks only that the body has the right keys and types. */
function parse<Shape extends z.ZodRawShape>(shape: Shape, body: unknown): z.output<z.ZodObject<Shape>> {
  const result = z.strictObject(shape, 'must be a JSON object').safeParse(body);
  if (result.success) return result.data as z.output<z.ZodObject<Shape>>;
  const { issues } = result.error;
  const unknown = issues.find((issue) => issue.code === 'unrecognized_keys');
  const keys = Object.keys(shape);
  const mend = (key: string): string => (keys.length > 0 ? didYouMean(key, keys) : 'It takes none.');
  const message = unknown
    ? `${quote(unknown.keys[0])} is not a key of this request. ${mend(unknown.keys[0])}`
    : `${issues[0].path.join('.') || 'The body'} ${issues[0].message}.`;
  throw new FadecastError('BAD_REQUEST', message);
}

/** The routes under /api. */
export function controlRoutes({ emulator, status }: Site, reporter: Reporter): Record<string, HttpRoute> {
  /** `apply` makes the change, and returns the sample at which it begins and a line for the log. */
  const change = (apply: (body: unknown) => [sample: number, what: string]): HttpRoute => ({
    method: 'POST',
    answer(body) {
      if (status().ended)
        throw new Refusal(409, 'STREAM_ENDED', 'The stream has ended, so nothing can change.');
      const [sample, what] = apply(body);
      reporter.info(`control: ${what} at sample ${sample}`);
      return json({ sample, timeS: sample / emulator.scenario.sampleRate } satisfies ChangeAnswer);
    },
  });
  const switchTo = (verb: 'pause' | 'resume'): HttpRoute =>
    change((body) => {
      parse({}, body);
      emulator[verb]();
      return [emulator.status().sample, verb];
    });

  return {
    '/api/status': { method: 'GET', answer: () => json(status()) },
    '/api/scenario': { method: 'GET', answer: () => json(emulator.saveScenario()) },
    '/api/weather': change((body) => {
      const shape = {
        state: state.optional(),
        scripted: z.literal(true, 'must be true').optional(),
        ...timing,
      };
      const { state: name, scripted, ...when } = parse(shape, body);
      if ((name === undefined) === (scripted === undefined)) {
        throw new FadecastError(
          'BAD_REQUEST',
          'Give either a state, as in {"state":"rain"}, or {"scripted":true}.',
        );
      }
      if (name === undefined) return [emulator.followScript(when), 'scripted weather'];
      return [emulator.setWeather(name, when), `weather ${name}`];
    }),
    '/api/snr': change((body) => {
      const shape = { snrDb: z.number('must be a number of dB, or null for no noise').nullable(), ...timing };
      const { snrDb, ...when } = parse(shape, body);
      return [emulator.setSnr(snrDb, when), snrDb === null ? 'no noise' : `SNR ${snrDb} dB`];
    }),
    '/api/state': change((body) => {
      const settings = z.record(z.string(), z.unknown(), 'must be an object such as {"powerDb":-12}');
      const { state: name, settings: given, ...when } = parse({ state, settings, ...timing }, body);
      return [emulator.setState(name, given, when), `new settings for ${name}`];
    }),
    '/api/event': change((body) => {
      const shape = { event: z.string('must be the name of an event, such as "locked"'), at: time };
      const { event, ...when } = parse(shape, body);
      return [emulator.send(event, when), `event ${event}`];
    }),
    '/api/interferer': change((body) => {
      const shape = {
        name: z.string('must be the name of an interferer'),
        on: z.boolean('must be true or false'),
        at: time,
      };
      const { name, on, ...when } = parse(shape, body);
      return [emulator.setInterferer(name, on, when), `interferer ${name} ${on ? 'on' : 'off'}`];
    }),
    '/api/drop': change((body) => {
      const shape = {
        samples: z.number('must be a number of samples'),
        fill: z.enum(['cut', 'zeros'], 'must be "cut" or "zeros"').optional(),
        at: time,
      };
      const { samples, ...options } = parse(shape, body);
      return [emulator.drop(samples, options), `drop of ${samples} samples`];
    }),
    '/api/pause': switchTo('pause'),
    '/api/resume': switchTo('resume'),
  };
}
