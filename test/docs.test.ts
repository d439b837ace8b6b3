import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { resolveScenario } from '../src/scenario/resolve.js';
import { ROOT, run } from './support/cli.js';
import { blocksOf, PAGES, textOf } from './support/markdown.js';

const anchorsOf = (page) =>
  [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );

test('every link in the docs leads somewhere', () => {
  const broken = PAGES.flatMap((page) =>
    [...textOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return existsSync(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor))
        ? []
        : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});

test('every scenario in the docs is valid', () => {
  // The others are for Kubernetes, or name a file.
  const scenarios = PAGES.flatMap((page) => blocksOf(page, 'yaml')).filter(
    (text) => !/apiVersion|\.csv/.test(text),
  );
  expect(scenarios.length).toBeGreaterThan(5);
  for (const text of scenarios) expect(() => resolveScenario(text), text).not.toThrow();
});

test.each(['README.md', 'docs/library.md', 'docs/plug-ins.md'].flatMap((page) => blocksOf(page, 'js')))(
  'program %# in the docs runs',
  async (input) => {
    const result = await run(process.execPath, ['--input-type=module'], { cwd: ROOT, input });
    expect(result).toMatchObject({ code: 0, stderr: '', text: expect.stringMatching(/\d/) });
  },
);
