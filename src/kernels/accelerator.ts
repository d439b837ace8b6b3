// The optional native twins of the hottest kernels, from the folder `native`. They give the same bits, so nothing
// else needs to know whether they are in use. A browser has no `process`, and gets WebAssembly alone.

/** Takes the memory and then its twin's arguments. It returns null for a call that it leaves to its twin. */
export type NativeKernel = (
  memory: ArrayBuffer,
  ...values: (number | boolean | ArrayBufferView)[]
) => number | null;

type Accelerator = { kernels: Record<string, NativeKernel>; absence?: string };

let loaded: Accelerator | undefined;

function load(): Accelerator {
  const without = (absence: string): Accelerator => ({ kernels: {}, absence });
  const node = globalThis.process as NodeJS.Process | undefined;
  if (!node?.getBuiltinModule) return without('it needs Node');
  if (node.env.FADECAST_NO_NATIVE) return without('FADECAST_NO_NATIVE is set');
  const target = `${node.platform}-${node.arch}`;
  try {
    const { createRequire } = node.getBuiltinModule('node:module');
    const kernels = createRequire(import.meta.url)(
      `../../dist/native/${target}.node`,
    ) as Accelerator['kernels'];
    return Object.keys(kernels).length > 0 ? { kernels } : without('this processor has no AVX2');
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    return without(code === 'MODULE_NOT_FOUND' ? `none was built for ${target}` : message.split('\n')[0]);
  }
}

export const accelerator = (): Accelerator => (loaded ??= load());

export function describeKernels(): string {
  const { absence } = accelerator();
  return absence ? `WebAssembly (no native accelerator: ${absence})` : 'native AVX2 and WebAssembly';
}

/** A copy of `kernels`, in which each that has a native twin tries that first. */
export function accelerated<Kernels extends object>(kernels: Kernels, memory: () => ArrayBuffer): Kernels {
  const twins = kernels as Record<string, (...values: (number | boolean)[]) => number>;
  const natives = Object.entries(accelerator().kernels).map(([name, native]) => {
    const twin = twins[name];
    return [name, (...values: (number | boolean)[]) => native(memory(), ...values) ?? twin(...values)];
  });
  return { ...kernels, ...Object.fromEntries(natives) };
}
