/** Eight-bit grey, row by row from the top. */
export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly pixels: Uint8Array;
}

export type Size = Pick<Picture, 'width' | 'height'>;

/** A picture whose rows are made when they are first wanted, so that a run starts at once. */
export interface Rows extends Size {
  row(y: number): Uint8Array;
}

export function lazyRows({ width, height }: Size, draw: (y: number) => Uint8Array): Rows {
  const rows: Uint8Array[] = [];
  return { width, height, row: (y) => (rows[y] ??= draw(y)) };
}

export function wholePicture({ width, height, row }: Rows): Picture {
  const pixels = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) pixels.set(row(y), y * width);
  return { width, height, pixels };
}

/** The mean of `value` from `from` to `to`, where each whole number's value holds until the next. */
function meanOver(from: number, to: number, value: (index: number) => number): number {
  let sum = 0;
  for (let index = Math.floor(from); index < to; index++)
    sum += value(index) * (Math.min(to, index + 1) - Math.max(from, index));
  return sum / (to - from);
}

/** Each new pixel is the mean of the area that it covers. Only + − × ÷ are used, so every machine gets the same. */
export function scaledTo(size: Size, { width, height, pixels }: Picture): Rows {
  if (size.width === width && size.height === height)
    return { width, height, row: (y) => pixels.subarray(y * width, (y + 1) * width) };
  return lazyRows(size, (y) => {
    const [top, bottom] = [(y * height) / size.height, ((y + 1) * height) / size.height];
    const columns = new Float64Array(width).map((_, x) =>
      meanOver(top, bottom, (at) => pixels[at * width + x]),
    );
    return new Uint8Array(size.width).map((_, x) =>
      Math.round(meanOver((x * width) / size.width, ((x + 1) * width) / size.width, (at) => columns[at])),
    );
  });
}
