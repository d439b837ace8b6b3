// The picture that is sent when the user gives none: the Earth with clouds and a grid, over a wedge of 16 greys.
import { isLand } from './coasts.js';
import { lazyRows, type Rows, type Size } from './picture.js';

const DEGREES = 180 / Math.PI;
const GREYS = { space: 8, sea: 52, land: 128, cloud: 250, grid: 40 };
const GRID_DEG = 30;
const WEDGE_ROWS = 24;

/** 0 to 1, from whole numbers. */
function hash(x: number, y: number): number {
  let mixed = Math.imul(x, 0x27d4eb2d) ^ Math.imul(y, 0x165667b1);
  mixed = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
  return ((mixed ^ (mixed >>> 13)) >>> 0) / 2 ** 32;
}

/** Smooth noise from −½ to ½, with detail from a size of 1 down to 1/2^octaves. */
function noise(x: number, y: number, octaves: number): number {
  let sum = 0;
  for (let scale = 1; scale < 1 << octaves; scale *= 2) {
    const [left, top] = [Math.floor(x * scale), Math.floor(y * scale)];
    const [u, v] = [x * scale - left, y * scale - top];
    const [across, down] = [u * u * (3 - 2 * u), v * v * (3 - 2 * v)];
    const upper = hash(left, top) * (1 - across) + hash(left + 1, top) * across;
    const lower = hash(left, top + 1) * (1 - across) + hash(left + 1, top + 1) * across;
    sum += (upper * (1 - down) + lower * down - 0.5) / scale / 2;
  }
  return sum;
}

function groundGrey(latitudeDeg: number, longitudeDeg: number, pixelDeg: number): number {
  const rough = noise(longitudeDeg / 4, latitudeDeg / 4, 3);
  const ground = isLand(latitudeDeg + 2 * rough, longitudeDeg - 2 * rough)
    ? GREYS.land + 50 * rough
    : GREYS.sea;
  // The shear draws the clouds out along the fronts.
  const vapour = noise((longitudeDeg + 9 * Math.cos(latitudeDeg / 11)) / 16, latitudeDeg / 8, 5);
  const cover = Math.max(0, Math.min(1, 4.5 * (vapour - 0.04)));
  const isOnGrid = (deg: number): boolean =>
    Math.abs(deg - GRID_DEG * Math.round(deg / GRID_DEG)) < pixelDeg / 2;
  const grey = ground + cover * (GREYS.cloud - ground);
  return isOnGrid(latitudeDeg) || isOnGrid(longitudeDeg) ? Math.min(255, grey + GREYS.grid) : grey;
}

function card(size: Size, greyAt: (x: number, y: number) => number): Rows {
  return lazyRows(size, (y) =>
    new Uint8Array(size.width).map((_, x) =>
      y < size.height - WEDGE_ROWS ? greyAt(x, y) : 17 * Math.floor((16 * x) / size.width),
    ),
  );
}

/** The whole disc, from above the equator at `longitudeDeg`. */
export function discCard(sidePixels: number, longitudeDeg: number): Rows {
  const radius = sidePixels / 2 - WEDGE_ROWS - 4;
  return card({ width: sidePixels, height: sidePixels }, (x, y) => {
    const [east, north] = [(x + 0.5 - sidePixels / 2) / radius, (sidePixels / 2 - y - 0.5) / radius];
    const up = Math.sqrt(1 - east * east - north * north);
    if (!(up > 0)) return GREYS.space;
    const place = [DEGREES * Math.asin(north), longitudeDeg + DEGREES * Math.atan2(east, up)] as const;
    return groundGrey(...place, DEGREES / radius / Math.max(0.3, up)) * (0.55 + 0.45 * up);
  });
}

/** A band right round the Earth, from 60° north, for a scanner's wide lines. */
export function stripCard(size: Size): Rows {
  const pixelDeg = 360 / size.width;
  return card(size, (x, y) => groundGrey(60 - (y + 0.5) * pixelDeg, (x + 0.5) * pixelDeg - 180, pixelDeg));
}
