// goesrecv, from goestools. It takes samples and gives 892-byte frames over nanomsg, and contacts nothing else.
import type { Adapter } from './adapter.js';
import { downlinkOf } from './downlink.js';

const MODES: Record<string, string> = { 'goes-hrit': 'hrit', 'goes-lrit': 'lrit' };

const configuration = (mode: string, sampleRateHz: number): string => `[demodulator]
mode = "${mode}"
source = "nanomsg"

[nanomsg]
connect = "tcp://127.0.0.1:{port}"
sample_rate = ${Math.round(sampleRateHz)}

[decoder.packet_publisher]
bind = "tcp://127.0.0.1:{framesPort}"
send_buffer = 1048576
`;

export const goesrecv: Adapter = {
  name: 'goesrecv',
  program: 'goesrecv',
  install: 'build goestools from https://github.com/pietern/goestools',
  via: 'nanomsg',
  format: 'cs8',
  decodes: 'GOES HRIT and LRIT',
  recipe(scenario) {
    const mode = MODES[downlinkOf(scenario)?.name ?? ''];
    if (!mode) return undefined;
    return {
      command: '{program} -c {dir}/goesrecv.conf',
      files: { 'goesrecv.conf': configuration(mode, scenario.sampleRate) },
      publishes: true,
      tailSymbols: 50_000,
      stopAfterS: 2,
    };
  },
};
