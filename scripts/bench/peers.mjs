// fadecast beside other tools, on the same work. A tool that is not installed is named, and left out.
import { join } from 'node:path';
import * as bench from './support.mjs';

const { figure, here, libraryRate, PYTHON, ranged, rateOf, RECORDING, RICE, succeeds, verdict } = bench;

function python(module, driver, ...args) {
  return succeeds(PYTHON, '-c', `import ${module}`) && rateOf([PYTHON, here(`drivers/${driver}`), ...args]);
}

function compiled(compiler, driver, libraries, samples) {
  const program = join(bench.SCRATCH, `${driver}.out`);
  const flags = ['-O3', '-march=native', '-DNDEBUG', here(`drivers/${driver}`), '-o', program, ...libraries];
  return succeeds(compiler, ...flags) && rateOf([program, samples]);
}

/** `peers` holds a name, a trial, its Debian package, and how many times its rate we aim for. */
async function compare(title, ours, peers) {
  const present = peers.filter(([, trial]) => trial);
  const rates = await bench.inTurn({ ...ours, ...Object.fromEntries(present) });
  const { median } = rates[Object.keys(ours)[0]];
  const rows = peers.map(([name, trial, packageName, target]) => {
    if (!trial) return [name, `not run: install ${packageName}`];
    const ratio = median / rates[name].median;
    return [name, ranged(rates[name]), `${figure(ratio)}×`, verdict(ratio >= target, `${target}×`)];
  });
  const own = Object.keys(ours).map((name) => [name, ranged(rates[name])]);
  bench.printTable([title, 'MS/s', 'fadecast over it', 'Target'], [...own, ...rows]);
}

export default async function peers() {
  await compare(
    'Rice plus noise',
    {
      fadecast: libraryRate({ ...RICE, ...RECORDING }, 1),
      'fadecast, on a tone': libraryRate(RICE, 1),
      'fadecast `iq$`: a new array for each block': libraryRate({ ...RICE, ...RECORDING }, 1, 'iq$'),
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
      ['NumPy', python('numpy', 'numpy_channel.py', '5e7'), 'python3-numpy', 6],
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
