// NumPy's .npy: a magic string, a version, the length of a Python dictionary, that dictionary, then the array.
import { FadecastError, type Reporter } from '../errors.js';
import { BYTES_PER_SAMPLE, type SampleFormat } from '../kernels/formats.js';
import { type Encoding, findEncoding } from './encodings.js';
import { badRecording, type Bytes, type Layout, notIq, runsOf } from './layout.js';
import type { OutputFile } from './output-file.js';
import type { Sink } from './sink.js';

const MAGIC = '\x93NUMPY';
const MAX_HEADER_BYTES = 65_536;
const WRITTEN_HEADER_BYTES = 128;
const DESCRIPTIONS: Record<SampleFormat, string> = { cf32: '<c8', cs16: '<i2', cs8: '|i1', cu8: '|u1' };

export const isNpy = (head: Buffer): boolean => head.toString('latin1', 0, 6) === MAGIC;

function readHeader(file: Bytes): { types: string[]; shape: number[]; isFortran: boolean; offset: number } {
  const start = Buffer.concat([file.at(0, 12)], 12);
  const [at, length] = start[6] === 1 ? [10, start.readUInt16LE(8)] : [12, start.readUInt32LE(8)];
  const text = length <= MAX_HEADER_BYTES ? file.at(at, length).toString('latin1').replaceAll('"', "'") : '';
  const description = /'descr': *('[^']*'|\[[^\]]*\])/.exec(text)?.[1];
  const shape = /'shape': *\(([\dL, ]*)\)/.exec(text)?.[1];
  const order = /'fortran_order': *(True|False)/.exec(text)?.[1];
  if (!description || shape === undefined || !order)
    throw badRecording(file.name, 'has a damaged NumPy header. Save it again with numpy.save.');
  return {
    types: [...description.matchAll(/'([<>|][^']{1,16})'/g)].map(([, type]) => type),
    shape: (shape.match(/\d+/g) ?? []).map(Number),
    isFortran: order === 'True',
    offset: at + length,
  };
}

/** The encoding whose I and Q each have this type, or that this complex type is. */
function encodingOf(type = ''): Encoding | undefined {
  const [, order, kind, size] = /^([<>|])([ciuf])(\d+)$/.exec(type) ?? [];
  const bits = (kind === 'c' ? 4 : 8) * Number(size);
  return findEncoding(
    `c${{ c: 'f', f: 'f', i: 's', u: 'u' }[kind]}${bits}${order === '>' && bits > 8 ? 'be' : ''}`,
  );
}

/** A complex vector, a vector of (I, Q) records, or a real array whose rows are I, Q. */
export function readNpy(file: Bytes, reporter: Reporter, asked?: Encoding): Layout {
  const { types, shape, isFortran, offset } = readHeader(file);
  const encoding = encodingOf(types[0]);
  const isComplex = types[0]?.[1] === 'c';
  const save = 'Save one vector of complex64: numpy.save(name, x.astype(numpy.complex64)).';
  if (!encoding || types.length > (isComplex ? 1 : 2) || types.some((type) => type !== types[0]))
    throw badRecording(
      file.name,
      `holds NumPy values of type ${types.slice(0, 4).join(', ') || 'object'}. ${save}`,
    );
  const sizes = (isFortran ? shape.toReversed() : shape).filter((size) => size !== 1);
  const isPaired = isComplex || types.length === 2;
  if (!isPaired && sizes.length < 2 && shape.at(-1) !== 2 && !asked) {
    const otherwise = ` If it is I and Q in turn, add --input-format ${encoding.name}.`;
    throw notIq(file.name, 'it is a NumPy vector of real values', otherwise);
  }
  if (sizes.length > (isPaired || sizes[1] !== 2 ? 1 : 2))
    throw badRecording(file.name, `is a NumPy array of shape (${shape.slice(0, 8).join(', ')}). ${save}`);
  const declared =
    (sizes.reduce((count, size) => count * size, 1) * encoding.bytesPerSample) / (isPaired ? 1 : 2);
  const left = Math.max(file.size - offset, 0);
  if (left < declared)
    reporter.warn(`${file.name} is shorter than its header says. Reading the ${left} bytes that are there.`);
  if (left > declared)
    reporter.warn(`The last ${left - declared} bytes of ${file.name} follow its array, and are not read.`);
  return { encoding, runs: runsOf(offset, Math.min(left, declared) || 0) };
}

/** complex64 for cf32. NumPy has no complex integers, so the others are rows of I, Q. */
export function npySink(file: OutputFile, format: SampleFormat): Sink {
  const { handle } = file;
  if (!handle)
    throw new FadecastError('BAD_FORMAT', `${file.name} is not a regular file, as a .npy file must be.`);
  return {
    files: [file],
    write: (bytes, dataBytes) => file.write(bytes, WRITTEN_HEADER_BYTES + dataBytes),
    async seal(dataBytes) {
      const shape = `(${dataBytes / BYTES_PER_SAMPLE[format]},${format === 'cf32' ? '' : ' 2'})`;
      const dictionary = `{'descr': '${DESCRIPTIONS[format]}', 'fortran_order': False, 'shape': ${shape}, }`;
      const header = Buffer.from(
        `${`${MAGIC}\x01\0\0\0${dictionary}`.padEnd(WRITTEN_HEADER_BYTES - 1)}\n`,
        'latin1',
      );
      header.writeUInt16LE(WRITTEN_HEADER_BYTES - 10, 8);
      await handle.truncate(WRITTEN_HEADER_BYTES + dataBytes);
      await file.write(header, 0);
    },
  };
}
