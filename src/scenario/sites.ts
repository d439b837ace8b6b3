// The climates of the eight sites in ITU-R Study Group 3's validation workbook.

export interface Site {
  latitudeDeg: number;
  longitudeDeg: number;
  altitudeKm: number;
  rainHeightKm: number;
  rainRate001MmH: number;
  rainProbabilityPercent: number;
  nWet: number;
}

// prettier-ignore
const ROWS = {
  //               north°  east°   altitude km, rain height km, R0.01 mm/h, rain %, Nwet
  london:         [51.5,   -0.14,  0.031, 2.453, 26.48, 5.362, 50.4],
  rome:           [41.9,   12.49,  0.046, 3.047, 33.94, 5.27,  61.2],
  mediterranean:  [33.94,  18.43,  0,     2.563, 27.14, 1.276, 80.1],
  'mid-atlantic': [22.9,   -43.23, 0,     4.159, 50.64, 1.418, 104.4],
  miami:          [25.78,  -80.22, 0.009, 4.569, 78.3,  2.908, 113.3],
  delhi:          [28.717, 77.3,   0.209, 5.258, 63.62, 1.071, 75.7],
  'kuala-lumpur': [3.133,  101.7,  0.051, 4.958, 99.15, 4.537, 128.1],
  'addis-ababa':  [9.05,   38.7,   2.54,  4.784, 42.91, 4.712, 61.7],
};

export type SiteName = keyof typeof ROWS;

export const SITE_NAMES = Object.keys(ROWS) as SiteName[];

export function siteNamed(name: SiteName): Site {
  const [latitudeDeg, longitudeDeg, altitudeKm, rainHeightKm, rainRate001MmH, rainProbabilityPercent, nWet] =
    ROWS[name];
  return {
    latitudeDeg,
    longitudeDeg,
    altitudeKm,
    rainHeightKm,
    rainRate001MmH,
    rainProbabilityPercent,
    nWet,
  };
}
