// Compiles the SIMD kernels and embeds them in a module, which loads the same way in Node and a browser.
import { createHash } from 'node:crypto';
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';

const SOURCES = 'src/kernels/assembly';
const OUT = 'src/kernels/binary.generated.ts';
const ARGUMENTS = [
  [`${SOURCES}/index.ts`, '--outFile', 'kernels.wasm'],
  ['--enable', 'simd', '--runtime', 'stub', '--use', 'abort=', '-O3', '--noAssert'],
].flat();

// Decorators on functions are not TypeScript, so the sources spell them as comments for the linters.
const readSource = (name, folder) =>
  readFile(resolve(folder, name), 'utf8').then(
    (text) => text.replaceAll('// @inline', '@inline'),
    () => null,
  );

async function fingerprint() {
  const hash = createHash('sha256').update(await readFile(new URL(import.meta.url)));
  for (const name of (await readdir(SOURCES)).sort()) hash.update(await readFile(`${SOURCES}/${name}`));
  return `// Sources: ${hash.digest('hex')}\n`;
}

export default async function compileKernels() {
  const heading = await fingerprint();
  if ((await readFile(OUT, 'utf8').catch(() => '')).startsWith(heading)) return;
  const { default: asc } = await import('assemblyscript/asc');
  let binary;
  const { error, stderr } = await asc.main(ARGUMENTS, {
    readFile: readSource,
    writeFile: (_, contents) => void (binary = contents),
  });
  if (error) throw new Error(`The kernels do not compile:\n${stderr}`);
  const base64 = Buffer.from(binary).toString('base64');
  await writeFile(OUT, `${heading}export const KERNELS_BASE64: string = '${base64}';\n`);
}
