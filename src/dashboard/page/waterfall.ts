import { FRAMES_PER_S, SPECTRUM_BINS } from '../messages.js';
import type { Range, Screen } from './plot.js';
import { palette } from './theme.js';

export const WATERFALL_ROWS = 12 * FRAMES_PER_S;
const SHADES = 256;
/** From weak to strong. Lightness moves one way in each. */
const DARK_COLOURS = ['#0a0e13', '#101c42', '#1b4a94', '#1d9bb8', '#9be3a6', '#fffbd6'];
const LIGHT_COLOURS = ['#fafbfc', '#e3f0ee', '#9bd5d0', '#3c9cc9', '#1f4ea3', '#150f47'];

function gradient(
  context: OffscreenCanvasRenderingContext2D | CanvasRenderingContext2D,
  line: [number, number, number, number],
): CanvasGradient {
  const colours = palette.dark ? DARK_COLOURS : LIGHT_COLOURS;
  const fill = context.createLinearGradient(...line);
  colours.forEach((colour, index) => fill.addColorStop(index / (colours.length - 1), colour));
  return fill;
}

/** The colour scale, as RGBA pixels. */
function shades(): Uint32Array {
  const context = new OffscreenCanvas(SHADES, 1).getContext('2d')!;
  context.fillStyle = gradient(context, [0, 0, SHADES, 0]);
  context.fillRect(0, 0, SHADES, 1);
  return new Uint32Array(context.getImageData(0, 0, SHADES, 1).data.buffer);
}

/** Past spectra as rows of colour, the newest on top. It keeps their levels, so a new scale applies to all. */
export class Waterfall {
  readonly #image = new ImageData(SPECTRUM_BINS, WATERFALL_ROWS);
  readonly #pixels = new Uint32Array(this.#image.data.buffer);
  readonly #canvas = new OffscreenCanvas(SPECTRUM_BINS, WATERFALL_ROWS);
  #rows: Float32Array[] = [];
  #freshRows = 0;
  #scale = '';
  #shades: Uint32Array = new Uint32Array();

  clear(): void {
    this.#rows = [];
    this.#pixels.fill(0);
  }

  add(spectrumDb: Float32Array): void {
    this.#rows = [spectrumDb, ...this.#rows.slice(0, WATERFALL_ROWS - 1)];
    this.#freshRows++;
  }

  update([lowDb, highDb]: Range): void {
    const scale = `${lowDb} ${highDb} ${palette.dark}`;
    if (scale !== this.#scale)
      [this.#scale, this.#shades, this.#freshRows] = [scale, shades(), WATERFALL_ROWS];
    this.#pixels.copyWithin(this.#freshRows * SPECTRUM_BINS, 0);
    this.#rows.slice(0, this.#freshRows).forEach((levelsDb, row) => {
      for (let bin = 0; bin < SPECTRUM_BINS; bin++) {
        const share = Math.max(0, Math.min(1, (levelsDb[bin] - lowDb) / (highDb - lowDb)));
        this.#pixels[row * SPECTRUM_BINS + bin] = this.#shades[Math.round(share * (SHADES - 1))];
      }
    });
    this.#freshRows = 0;
    this.#canvas.getContext('2d')!.putImageData(this.#image, 0, 0);
  }

  paint({ context, width, height }: Screen): void {
    // A cheaper filter would skip bins, and with them a tone.
    context.imageSmoothingQuality = 'medium';
    context.drawImage(this.#canvas, 0, 0, width, height);
  }

  /** The colour of each level, along the spectrum's own dB axis. */
  paintKey({ context, height }: Screen): void {
    context.fillStyle = gradient(context, [0, height, 0, 0]);
    context.fillRect(1, 1, 5, height - 2);
  }
}
