import { pictureOf } from '../../scenario/files.js';
import type { ContentKind } from '../framings/content.js';
import { AVHRR_IMAGER } from './avhrr.js';
import { GK2A_IMAGER } from './gk2a.js';
import { GOES_IMAGER } from './goes.js';
import type { Imager } from './imager.js';
import { rowsSent, scalingNote } from './imagers.js';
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
    create({ picture: path, files, framesPerS, reporter }) {
      const picture = path === undefined ? undefined : pictureOf(files, path);
      const note = picture && scalingNote(imager, picture);
      if (note) reporter.info(note);
      return imager.send(rowsSent(imager, picture), framesPerS);
    },
  };
}

export const CONTENTS = [
  content('goes-xrit', GOES_IMAGER, ['goes-hrit']),
  content('gk2a-xrit', GK2A_IMAGER, ['gk2a-lrit']),
  content('virr', VIRR_IMAGER, ['fy3ab-ahrpt', 'fy3c-ahrpt']),
  content('avhrr', AVHRR_IMAGER, ['metop-ahrpt']),
];
