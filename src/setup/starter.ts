// The text that `init` writes.
import { readFileSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Document, isMap, isScalar, parseDocument } from 'yaml';
import { FadecastError } from '../errors.js';
import { PRESETS } from '../scenario/presets.js';
import { scenarioJsonSchema } from '../scenario/json-schema.js';
import { didYouMean } from '../scenario/suggest.js';
import { findName, quote } from '../scenario/text.js';
import { presetScenario } from '../sources/links/with-preset.js';
import { packagePath } from './package.js';
import { isInside, readyPath, readyScenarios } from './scenario-file.js';

const ADVICE = `# \`fadecast check FILE\` says what this will do, and \`fadecast plot FILE\` draws it.
# Every key has a default, so delete what you do not need.
`;

const WEATHER = `# Signal over noise before fading. esN0Db and ebN0Db may take its place.
noise: { snrDb: 15 }

# Changes to the built-in states (clear, cloudy.partial, cloudy.full, rain), and states of your own.
states:
  rain: { powerDb: -8, dopplerHz: 2 }
  # hail: { model: rice, kFactorDb: 3, powerDb: -12 }

# An entry lasts \`for\` a time, or begins \`at\` one. The run ends with the last \`for\`.
weather:
  ramp: 1s # how long each change takes
  # loop: true # start again instead of ending
  timeline:
    - { state: clear, for: 5s }
    - { state: cloudy.partial, for: 5s }
    - { state: rain, for: 10s, ramp: 2s } # an entry can also set snrDb
    - { state: clear, for: 5s }

# A receiver's own faults.
# receiver: { frequencyOffsetHz: 500, clockErrorPpm: 2 }
`;

const STARTER = `name: My scenario
seed: 1 # the same seed gives the same samples
sampleRate: 2.4M
carrier: 1704.5MHz

# What is sent. To fade a recording of your own instead, add --input FILE to the command.
source: { type: qpsk, symbolRate: 600k, rolloff: 0.35 }

${WEATHER}`;

/** Puts the JSON Schema's description above each of the top keys. */
function commented(document: Document): string {
  const { properties } = JSON.parse(scenarioJsonSchema()) as {
    properties: Record<string, { description?: string }>;
  };
  for (const { key } of isMap(document.contents) ? document.contents.items : []) {
    if (!isScalar(key) || key.commentBefore || /^(name|description)$/.test(String(key.value))) continue;
    key.commentBefore = ` ${properties[String(key.value)].description}`;
    key.spaceBefore = true;
  }
  return document.toString({ lineWidth: 0 });
}

function bodyOf(from?: string): string {
  if (from === undefined) return STARTER;
  const ready = findName(from, readyScenarios());
  if (ready) {
    const text = readFileSync(readyPath(ready), 'utf8').replace(/^# yaml-language-server:.*\n/, '');
    return commented(parseDocument(text));
  }
  const preset = presetScenario(from);
  if (preset)
    return `${commented(parseDocument(new Document({ seed: 1, ...preset }).toString()))}\n${WEATHER}`;
  const names = [...readyScenarios(), ...PRESETS.map(({ name }) => name)];
  throw new FadecastError(
    'BAD_USAGE',
    `--from ${quote(from)} is no ready scenario or preset. ${didYouMean(from, names)}`,
  );
}

/** A relative path where the package is inside the project, so that the file works on a colleague's machine too. */
function schemaFrom(path: string): string {
  const [folder, schema] = [dirname(resolve(path)), packagePath('config/scenario.schema.json')];
  return isInside('.', schema) && isInside('.', folder)
    ? `./${relative(folder, schema).replaceAll(sep, '/')}`
    : pathToFileURL(schema).href;
}

/** A commented scenario to be saved at `path`: the starter, or a copy of a ready one. */
export function starterText(path: string, from?: string): string {
  return `# yaml-language-server: $schema=${schemaFrom(path)}\n${ADVICE}\n${bodyOf(from).trimStart()}`;
}
