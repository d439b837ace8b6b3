import type { Reporter } from '../../errors.js';
import { pictureOf, type ScenarioFiles } from '../../scenario/files.js';
import type { SourceSettings } from '../../scenario/schema.js';
import type { ContentKind } from '../framings/content.js';
import { AVHRR_IMAGER } from './avhrr.js';
import { GK2A_IMAGER } from './gk2a.js';
import { GOES_IMAGER } from './goes.js';
import type { Imager } from './imager.js';
import { rowsSent, scalingNote } from './imagers.js';
import { MERSI_1, MERSI_2, MERSI_3, MERSI_LL } from './mersi.js';
import { VIRR_IMAGER } from './virr.js';

const FRAME_DATA_BYTES = 886;

function content(name: string, imager: Imager, presets: string[]): ContentKind & { imager: Imager } {
  return {
    name,
    imager,
    presets,
    label: imager.label,
    frameDataBytes: FRAME_DATA_BYTES,
    takesPicture: true,
    create: ({ picture, files, framesPerS }) =>
      imager.send(
        rowsSent(imager, picture === undefined ? undefined : pictureOf(files, picture)),
        framesPerS,
      ),
  };
}

export const CONTENTS = [
  content('goes-xrit', GOES_IMAGER, ['goes-hrit']),
  content('gk2a-xrit', GK2A_IMAGER, ['gk2a-lrit']),
  content('virr', VIRR_IMAGER, ['fy3ab-ahrpt', 'fy3c-ahrpt']),
  content('avhrr', AVHRR_IMAGER, ['metop-ahrpt']),
  content('mersi-1', MERSI_1, ['fy3ab-mpt', 'fy3c-mpt']),
  content('mersi-2', MERSI_2, ['fy3d']),
  content('mersi-ll', MERSI_LL, ['fy3e']),
  content('mersi-3', MERSI_3, ['fy3f']),
];

export function tellOfScaling(
  { framing }: SourceSettings,
  files: ScenarioFiles | undefined,
  reporter: Reporter,
): void {
  const imager = CONTENTS.find(({ name }) => name === framing?.content)?.imager;
  const note = imager && framing?.picture && scalingNote(imager, pictureOf(files, framing.picture));
  if (note) reporter.info(note);
}
