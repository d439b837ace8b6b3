// Compiles the SIMD kernels and embeds them in a module, which loads the same way in Node and a browser.
import { readFile, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import asc from 'assemblyscript/asc';

const ARGUMENTS = [
  ['src/kernels/assembly/index.ts', '--outFile', 'kernels.wasm'],
  ['--enable', 'simd', '--runtime', 'stub', '--use', 'abort=', '-O3', '--noAssert'],
].flat();

// Decorators on functions are not TypeScript, so the sources spell them as comments for the linters.
const readSource = (name, folder) =>
  readFile(resolve(folder, name), 'utf8').then(
    (text) => text.replaceAll('// @inline', '@inline'),
    () => null,
  );

export default async function compileKernels() {
  let binary;
  const { error, stderr } = await asc.main(ARGUMENTS, {
    readFile: readSource,
    writeFile: (_, contents) => void (binary = contents),
  });
  if (error) throw new Error(`The kernels do not compile:\n${stderr}`);
  const base64 = Buffer.from(binary).toString('base64');
  await writeFile('src/kernels/binary.generated.ts', `export const KERNELS_BASE64: string = '${base64}';\n`);
}
