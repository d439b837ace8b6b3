// gr-satellites, told of the downlink in a SatYAML file.
import type { Adapter } from './adapter.js';

/** Python runs this before the program. Debian 12's gr-satellites looks in gnuradio.blocks for names that have moved. */
const SITE_CUSTOMIZE = `try:
    from gnuradio import blocks, gr, pdu
except ImportError:
    pass
else:
    for name, module in dict(byte_t=gr.types, pdu_to_tagged_stream=pdu, tagged_stream_to_pdu=pdu).items():
        vars(blocks).setdefault(name, getattr(module, name))
`;

/** Made-up frames must never be uploaded to SatNOGS. Debug lines would land in the middle of the dumps. */
const ENVIRONMENT =
  'GR_SATELLITES_SUBMIT_TLM=0 GR_CONF_LOG_LOG_LEVEL=warn PYTHONPATH={dir}"${PYTHONPATH:+:$PYTHONPATH}"';

export const grSatellites: Adapter = {
  name: 'gr-satellites',
  program: 'gr_satellites',
  install: 'run `apt install gr-satellites`, or see https://gr-satellites.readthedocs.io',
  via: 'stdin',
  format: 'cf32',
  leastSamplesPerSymbol: 5,
  decodes: 'BPSK with the CCSDS concatenated code, such as HRIT and LRIT',
  recipe(scenario) {
    const { source, carrier = 1e9 } = scenario;
    const code = source.framing;
    if (source.type !== 'bpsk' || code?.code !== 'ccsds') return undefined;
    const downlink = {
      frequency: carrier,
      modulation: 'BPSK',
      baudrate: source.symbolRate,
      framing: 'CCSDS Concatenated',
      convolutional: code.invertC2 ? 'CCSDS' : 'CCSDS uninverted',
      precoding: code.nrzm ? 'differential' : undefined,
      'RS basis': code.basis ?? 'dual',
      'RS interleaving': code.interleave,
      'frame size': 223 * code.interleave!,
      data: ['VCDU'],
    };
    // JSON is YAML too. No satellite has the number 0.
    const satellite = { name: 'fadecast', norad: 0, data: { VCDU: 'unknown' }, transmitters: { downlink } };
    return {
      command: `${ENVIRONMENT} {program} {dir}/downlink.yml --iq --samp_rate {rate} --rawfile /dev/stdin --hexdump`,
      files: { 'downlink.yml': JSON.stringify(satellite), 'sitecustomize.py': SITE_CUSTOMIZE },
      tailSymbols: 20_000,
    };
  },
};
