"""gr-dtv's DVB-S2 transmitter, as a reference. It reads bytes and writes complex float32 symbols.

  dvbs2.py ts RATE       transport packets to QPSK physical-layer frames
  dvbs2.py frames RATE   whole baseband frames to the same
  dvbs2.py 8psk|16apsk RATE   one byte for each symbol's bits, to its point
"""
import sys

import numpy as np
from gnuradio import blocks, dtv, gr

mode, rate = sys.argv[1], getattr(dtv, "C" + sys.argv[2].replace("/", "_"))
data = np.frombuffer(sys.stdin.buffer.read(), np.uint8)
code = (dtv.STANDARD_DVBS2, dtv.FECFRAME_NORMAL, rate)
points = {"8psk": dtv.MOD_8PSK, "16apsk": dtv.MOD_16APSK}.get(mode, dtv.MOD_QPSK)
chain = [dtv.dvbs2_modulator_bc(dtv.FECFRAME_NORMAL, rate, points, dtv.INTERPOLATION_OFF)]
if points == dtv.MOD_QPSK:
    chain = [
        dtv.dvb_bbscrambler_bb(*code),
        dtv.dvb_bch_bb(*code),
        dtv.dvb_ldpc_bb(*code, dtv.MOD_OTHER),
        dtv.dvbs2_interleaver_bb(dtv.FECFRAME_NORMAL, rate, points),
        *chain,
        dtv.dvbs2_physical_cc(dtv.FECFRAME_NORMAL, rate, points, dtv.PILOTS_OFF, 0),
        blocks.keep_m_in_n(gr.sizeof_gr_complex, 1, 2, 0),
    ]
if mode == "ts":
    header = (dtv.RO_0_25, dtv.INPUTMODE_NORMAL, dtv.INBAND_OFF, 168, 4000000)
    chain.insert(0, dtv.dvb_bbheader_bb(*code, *header))
if mode == "frames":
    data = np.unpackbits(data)
graph, sink = gr.top_block(), blocks.vector_sink_c()
graph.connect(blocks.vector_source_b(data.tolist()), *chain, sink)
graph.run()
sys.stdout.buffer.write(np.array(sink.data(), np.complex64).tobytes())
