// fadecast beside other tools, on the same work. A tool that is not installed is named, and left out.
import { join } from 'node:path';
import { accelerator } from '../../dist/kernels/accelerator.js';
import * as bench from './support.mjs';

const { figure, here, libraryRate, PYTHON, ranged, rateOf, RECORDING, RICE, succeeds, verdict } = bench;

function python(module, driver, ...args) {
  return succeeds(PYTHON, '-c', `import ${module}`) && rateOf([PYTHON, here(`drivers/${driver}`), ...args]);
}

function compiled(compiler, driver, libraries, samples, tuning = ['-O3', '-march=native']) {
  const program = join(bench.SCRATCH, `${driver}.out`);
  const flags = [...tuning, '-DNDEBUG', here(`drivers/${driver}`), '-o', program, ...libraries];
  return succeeds(compiler, ...flags) && rateOf([program, samples]);
}

/** `peers` holds a name, a trial, its Debian package, and how many times its rate we aim for, by each of `ours`. */
async function compare(title, ours, peers) {
  const present = peers.filter(([, trial]) => trial);
  const rates = await bench.inTurn({ ...ours, ...Object.fromEntries(present) });
  const rows = peers.flatMap(([name, trial, packageName, targets]) => {
    if (!trial) return [[name, `not run: install ${packageName}`]];
    return [targets].flat().map((target, index) => {
      const own = Object.keys(ours)[index];
      const ratio = rates[own].median / rates[name].median;
      const outcome = [`${figure(ratio)}×`, verdict(ratio >= target, `${target}×`)];
      return index === 0
        ? [name, ranged(rates[name]), ...outcome]
        : [`${name}, against ${own}`, '', ...outcome];
    });
  });
  const own = Object.keys(ours).map((name) => [name, ranged(rates[name])]);
  bench.printTable([title, 'MS/s', 'fadecast over it', 'Target'], [...own, ...rows]);
}

export default async function peers() {
  const isAccelerated = !accelerator().absence;
  await compare(
    'Rice plus noise',
    {
      fadecast: libraryRate({ ...RICE, ...RECORDING }, 1),
      'fadecast, in WebAssembly alone': libraryRate({ ...RICE, ...RECORDING }, 1, { isNative: false }),
      'fadecast, on a tone': libraryRate(RICE, 1),
      'fadecast `iq$`: a new array for each block': libraryRate({ ...RICE, ...RECORDING }, 1, {
        mode: 'iq$',
      }),
    },
    [
      [
        'GNU Radio `fading_model`, `channel_model`',
        python('gnuradio.channels', 'gnuradio_channel.py', 'rice', '1e7'),
        'gnuradio',
        35,
      ],
      [
        'IT++ `TDL_Channel`, `AWGN_Channel`',
        compiled('g++', 'itpp_channel.cpp', ['-litpp'], '1e7'),
        'g++ libitpp-dev',
        35,
      ],
      [
        'liquid-dsp `tvmpch`, `channel`',
        compiled('gcc', 'liquid_channel.c', ['-lliquid', '-lm'], '1e7'),
        'gcc libliquid-dev',
        35,
      ],
      ['NumPy', python('numpy', 'numpy_channel.py', '5e7'), 'python3-numpy', [10, 6]],
      [
        'A bare AVX2 loop in C: the limit',
        isAccelerated &&
          compiled('gcc', 'bare_loop.c', ['-lm'], '5e8', [
            '-O2',
            '-ffp-contract=off',
            '-fno-strict-aliasing',
          ]),
        'gcc, on a processor with AVX2',
        0.5,
      ],
    ],
  );
  const states = { clear: { ...bench.RICE_STATE, taps: bench.THREE_TAPS } };
  await compare('Three taps plus noise', { fadecast: libraryRate({ ...RICE, ...RECORDING, states }, 1) }, [
    [
      'GNU Radio `selective_fading_model`, `channel_model`',
      python('gnuradio.channels', 'gnuradio_channel.py', 'taps', '2e6'),
      'gnuradio',
      30,
    ],
  ]);
}
