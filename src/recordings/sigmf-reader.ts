import { existsSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { dirname, extname, join, relative, sep, isAbsolute } from 'node:path';
import { FadecastError, type Reporter } from '../errors.js';
import { SAMPLE_FORMATS, type SampleFormat } from '../kernels/formats.js';
import { badRecording, type Bytes, type Layout } from './layout.js';
import { withFile } from './open-file.js';
import { readSigmfMeta, sigmfEncoding, sigmfLayout, type SigmfMeta } from './sigmf-meta.js';
import { isTar, listTar, type TarEntry } from './tar.js';

/** The other half of a pair, in the same letter case. */
export function sigmfSibling(path: string, half: 'meta' | 'data'): string {
  return path.slice(0, -4) + (/[A-Z]{4}$/.test(path) ? half.toUpperCase() : half);
}

/** `core:dataset`, which must be a bare file name. */
function datasetOf({ global }: SigmfMeta, name: string): string | undefined {
  const dataset = global['core:dataset'] || undefined;
  if (global['core:metadata_only'] && !dataset) {
    throw badRecording(name, 'is marked core:metadata_only, so it has no samples. Use the full recording.');
  }
  if (dataset && /[/\\\0]|^\.\.?$/.test(dataset)) {
    throw badRecording(
      name,
      'has a core:dataset that may lead outside its own folder. Make it a bare file name.',
    );
  }
  return dataset;
}

/** The data file that a .sigmf-meta names. It must be in the same folder, also after links are followed. */
export async function sigmfDataPath(meta: SigmfMeta, metaPath: string, reporter: Reporter): Promise<string> {
  const dataset = datasetOf(meta, metaPath);
  const sibling = sigmfSibling(metaPath, 'data');
  let path = dataset ? join(dirname(metaPath), dataset) : sibling;
  if (!existsSync(path) && existsSync(sibling)) {
    reporter.warn(
      `${metaPath} names ${dataset} as its core:dataset, which is not there. Reading ${sibling}.`,
    );
    path = sibling;
  }
  const real = await realpath(path).catch(() => {
    throw new FadecastError('MISSING_FILE', `${metaPath} has no samples: put ${path} beside it.`);
  });
  const inside = relative(await realpath(dirname(metaPath)), real);
  if (inside.split(sep)[0] === '..' || isAbsolute(inside)) {
    throw badRecording(
      path,
      `is a link that leads outside the folder of ${metaPath}. If you trust it, name the data file itself.`,
    );
  }
  return path;
}

function archiveContents(file: Bytes): { meta: SigmfMeta; metaPath: string; entries: TarEntry[] } {
  const entries = listTar(file);
  // macOS's tar adds a `._NAME` beside each file.
  const metas = entries.filter(({ path }) => /\.sigmf-meta$/i.test(path) && !/(^|\/)\._[^/]*$/.test(path));
  if (metas.length === 0) throw badRecording(file.name, 'is a tar archive with no .sigmf-meta file in it.');
  if (metas.length > 1) {
    throw badRecording(
      file.name,
      `holds ${metas.length} recordings. Unpack it with tar -xf and name one, such as ${metas[0].path}.`,
    );
  }
  return { meta: readSigmfMeta(file, metas[0]), metaPath: metas[0].path, entries };
}

/** The samples of a .sigmf archive, read in place. */
export function readSigmfArchive(file: Bytes, reporter: Reporter): Layout {
  const { meta, metaPath, entries } = archiveContents(file);
  const dataset = datasetOf(meta, file.name);
  const folder = metaPath.slice(0, metaPath.lastIndexOf('/') + 1);
  const dataPath = dataset ? folder + dataset : sigmfSibling(metaPath, 'data');
  const named = (wanted: string): TarEntry | undefined => entries.findLast(({ path }) => path === wanted);
  // sigmf-python leaves in core:dataset the name of the file that the archive was made from.
  const data = named(dataPath) ?? named(sigmfSibling(metaPath, 'data'));
  if (!data) throw badRecording(file.name, `has no samples: ${dataPath} is not a plain file in it.`);
  return sigmfLayout(meta, data, file.name, reporter);
}

export const isSigmfPath = (path: string): boolean => /^\.sigmf(-meta|-data)?$/i.test(extname(path));

/** What it takes to render a recording again. */
export interface RecordedScenario {
  /** As it was stored: resolve it before use. */
  scenario: object;
  format: SampleFormat;
}

/** Reads the scenario out of a SigMF recording that `render` wrote: the pair by either name, or the archive. */
export async function readRecordedScenario(path: string): Promise<RecordedScenario> {
  const metaPath = /\.sigmf-data$/i.test(path) ? sigmfSibling(path, 'meta') : path;
  const meta = await withFile(metaPath, (file) =>
    isTar(file.at(0, 512)) ? archiveContents(file).meta : readSigmfMeta(file),
  );
  const scenario = meta.global['fadecast:scenario'];
  if (typeof scenario !== 'object' || scenario === null) {
    throw new FadecastError(
      'NO_SCENARIO',
      `${path} has no fadecast:scenario, so it is not a scenario. To fade this recording, give it as --input.`,
    );
  }
  const { name } = sigmfEncoding(meta, path);
  const format = SAMPLE_FORMATS.find((known) => known === name);
  if (!format)
    throw badRecording(path, `holds ${name}, which fadecast does not write. Restore its core:datatype.`);
  return { scenario, format };
}
