// The framings that are one fixed chain of parts. For example, FengYun-3D is framing: { code: fengyun3 }.
import { HALF_RATE } from '../coding/convolutional.js';
import { NRZ_M, NRZ_M_ON_EACH_RAIL, QUARTER_TURNS } from '../coding/differential.js';
import { type Chain, chainLayout } from './chain.js';
import type { FramingKind } from './framing.js';
import { HEADER_BYTES, headerFields } from './transfer-frames.js';
import { cadu, markedUnit } from './units.js';

export type FixedKind<Code extends string> = FramingKind<Code, typeof headerFields>;

export function fixedChain<Code extends string>(
  code: Code,
  words: string,
  { sourceTypes, imager, ...chain }: Chain & Pick<FramingKind, 'sourceTypes' | 'imager'>,
): FixedKind<Code> {
  return {
    code,
    fields: headerFields,
    sourceTypes,
    imager,
    describe: () => words,
    layout: () => chainLayout(chain),
  };
}

/** These codes say which bits go on I and which on Q. */
const TWO_RAILS = ['qpsk', 'oqpsk'];

export const metop: FixedKind<'metop'> = fixedChain('metop', 'CCSDS frames, punctured to rate 3/4', {
  unit: cadu(),
  // prettier-ignore
  convolutional: { rails: 1, sends: [['C1', 0], ['C2', 0], ['C1', 2], ['C2', 1]] },
  sourceTypes: TWO_RAILS,
  imager: 'avhrr',
});

export const fengyun3: FixedKind<'fengyun3'> = fixedChain(
  'fengyun3',
  'CCSDS frames, differential, rate 3/4 on each rail',
  {
    unit: cadu(),
    differential: QUARTER_TURNS,
    // prettier-ignore
    convolutional: { rails: 2, sends: [['C1', 0], ['C2', 0], ['C2', 1], ['C1', 2]] },
    sourceTypes: TWO_RAILS,
    imager: 'virr',
  },
);

export const fengyun3Mpt: FixedKind<'fengyun3-mpt'> = fixedChain(
  'fengyun3-mpt',
  'CCSDS frames, differential, rate 1/2 on each rail',
  {
    unit: cadu(),
    differential: QUARTER_TURNS,
    convolutional: { rails: 2, sends: HALF_RATE, invertC2: true },
    sourceTypes: TWO_RAILS,
  },
);

export const aqua: FixedKind<'aqua'> = fixedChain('aqua', 'CCSDS frames, NRZ-M on each rail, no inner code', {
  unit: cadu(),
  differential: NRZ_M_ON_EACH_RAIL,
  sourceTypes: TWO_RAILS,
});

export const terra: FixedKind<'terra'> = fixedChain(
  'terra',
  'CCSDS frames, randomised before Reed–Solomon, NRZ-M',
  {
    unit: { ...cadu(4, 'dual', [HEADER_BYTES, 892]), masksFirst: true },
    differential: NRZ_M,
    convolutional: { rails: 1, sends: HALF_RATE, invertC2: true },
  },
);

export const rdas: FixedKind<'rdas'> = fixedChain('rdas', 'uncoded frames, randomised, NRZ-M', {
  unit: markedUnit(1020),
  differential: NRZ_M,
});

export const meteorHrpt: FixedKind<'meteor-hrpt'> = fixedChain('meteor-hrpt', 'uncoded frames', {
  unit: markedUnit(1020, 0, [0, 0]),
});
