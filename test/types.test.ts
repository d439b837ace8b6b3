// Compiles programs against the published types, under `strict`: the docs' examples, and mistakes that must be caught.
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { ROOT } from './support/cli.js';
import { blocksOf, PAGES } from './support/markdown.js';

const OPTIONS = {
  strict: true,
  noEmit: true,
  allowJs: true,
  checkJs: true,
  skipLibCheck: true,
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.NodeNext,
  types: ['node'],
  paths: { fadecast: [join(ROOT, 'src/index.ts')], 'fadecast/client': [join(ROOT, 'src/client/index.ts')] },
};

const PREAMBLE = `import { addNoise, createEmulator, defineModel, type Emulator, fade, type Step } from 'fadecast';
const emulator = createEmulator();
const own = defineModel({
  name: 'own', label: 'Own', parameters: { depth: { kind: 'number', default: 1, description: '' } },
  generate: ({ depth }) => ({ direct: depth }), meanPower: () => 1, headroom: () => ({ direct: 1 }),
});
`;

/** Each line compiles, and does not once its first part is replaced by its second. */
const LINES = [
  [
    'for await (const { gains } of emulator.steps({ gains: true })) gains.count;',
    'gains: true',
    'gains: false',
  ],
  [
    'for await (const { bits } of emulator.steps({ bits: true, signal: true })) bits.first;',
    'bits: true,',
    '',
  ],
  ['emulator.steps({ gains: true, signal: true });', 'signal', 'singal'],
  ['emulator.setState("rain", { powerDb: 3 });', 'powerDb', 'powrDb'],
  ['emulator.setState("rain", { model: "rice", dopplerHz: "1k" });', 'rice', 'rise'],
  ['emulator.setState("rain", {} as Record<string, unknown>);', 'Record<string, unknown>', '{ wet: true }'],
  ['createEmulator({ link: { preset: "fy3d" } });', 'fy3d', 'fy9'],
  ['createEmulator({ noise: { snrDb: 3 } });', 'snrDb', 'snr'],
  ['createEmulator({ states: { rain: { kFactorDb: 3 } } });', 'kFactorDb', 'kFactor'],
  ['createEmulator({ interferers: [{ type: "noise", bandwidthHz: "1M", powerDb: 0 }] });', 'noise', 'hiss'],
  ['createEmulator({ receiver: { drops: [{ at: "1s", samples: 94 }] } });', 'samples', 'count'],
  [
    'createEmulator({ states: { rain: { model: "own", depth: 2 } } }, { models: [own] });',
    'models: [own]',
    '',
  ],
  ['createEmulator({}, { models: [own] }).setState("rain", { depth: 2 });', 'depth', 'dept'],
  ['fade({ weather: { state: "rain" } }, new Float32Array(2)).length;', 'weather', 'wether'],
  ['emulator.drop(5, { fill: "zeros" });', 'zeros', 'ones'],
  ['emulator.signal$.pipe(addNoise({ snrDb: 3 }));', 'snrDb', 'seed'],
  ['const steps: AsyncIterable<Step> = (emulator as Emulator).steps();', '<Step>', '<string>'],
];

const examples = PAGES.flatMap((page) =>
  ['js', 'ts'].flatMap((language) =>
    blocksOf(page, language).map((text, index) => [
      `${page.replaceAll('/', '-')}-${index}.${language}`,
      text,
    ]),
  ),
).filter(([, text]) => /from 'fadecast/.test(text));

const files = new Map(
  [
    ...examples,
    ['right.ts', PREAMBLE + LINES.map(([line]) => line).join('\n')],
    ['wrong.ts', PREAMBLE + LINES.map(([line, right, wrong]) => line.replace(right, wrong)).join('\n')],
  ].map(([name, text]) => [join(ROOT, 'test', name).replaceAll('\\', '/'), text]),
);

const host = ts.createCompilerHost(OPTIONS);
host.readFile = (path) => files.get(path) ?? ts.sys.readFile(path);
const program = ts.createProgram([...files.keys()], OPTIONS, host);

function errorsIn(name) {
  const file = program.getSourceFile(join(ROOT, 'test', name));
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
    ({ start, messageText }) => ({
      line: file.text.split('\n')[file.getLineAndCharacterOfPosition(start).line],
      message: ts.flattenDiagnosticMessageText(messageText, '\n'),
    }),
  );
}

test('right programs compile', () => {
  expect(examples.length).toBeGreaterThan(4);
  for (const name of ['right.ts', ...examples.map(([name]) => name)])
    expect(errorsIn(name), name).toEqual([]);
});

test('each mistake does not', () => {
  const refused = new Set(errorsIn('wrong.ts').map(({ line }) => line));
  expect([...refused]).toEqual(LINES.map(([line, right, wrong]) => line.replace(right, wrong)));
});
