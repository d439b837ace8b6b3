import { join } from 'node:path';
import { build, context } from 'esbuild';
import { expect, onTestFinished } from 'vitest';
import { launchChromium } from '../support/chromium.js';
import { ROOT } from '../support/cli.js';
import { needing } from '../support/interop.js';
import { emulate, largestError } from '../support/signals.js';

const SCENARIO = {
  seed: 1,
  samples: 5000,
  source: { type: 'qpsk', framing: {} },
  noise: { snrDb: 10 },
  weather: { state: 'rain' },
  interferers: [{ type: 'noise', bandwidthHz: '100k', powerDb: -10 }],
};

needing('chromium')(
  'the library runs in a browser: its example fades and steers, and its samples are Node’s',
  async () => {
    const folder = join(ROOT, 'examples/in-browser');
    const bundler = await context({
      entryPoints: [join(folder, 'constellation.js')],
      bundle: true,
      format: 'esm',
      outdir: folder,
      write: false,
    });
    onTestFinished(() => bundler.dispose());
    const { port } = await bundler.serve({ host: '127.0.0.1', port: 0, servedir: folder });
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const [page, errors] = [await browser.newPage(), []];
    page.on('pageerror', (error) => errors.push(error.message));
    await page.goto(`http://127.0.0.1:${port}/`);

    const shows = (weather, least, most) =>
      page.waitForFunction(
        ([name, low, high]) => {
          const gainDb = parseFloat(document.getElementById('gain').value);
          return document.getElementById('weather').value === name && gainDb > low && gainDb < high;
        },
        [weather, least, most],
      );
    await shows('clear', -1, 1);
    await page.click('#rain');
    await shows('rain', -99, -6);

    const stdin = {
      contents: `import * as fadecast from 'fadecast'; globalThis.fadecast = fadecast;`,
      resolveDir: ROOT,
    };
    await page.addScriptTag({
      content: (await build({ stdin, bundle: true, write: false })).outputFiles[0].text,
    });
    const iq = await page.evaluate(async (scenario) => {
      for await (const step of globalThis.fadecast.createEmulator(scenario).steps()) return [...step.iq.data];
    }, SCENARIO);
    // Another JavaScript engine may round a table's last bit differently.
    expect(largestError((await emulate(SCENARIO)).iq, iq)).toBeLessThan(1e-6);
    expect(errors).toEqual([]);
  },
);
