"""receive.py SOURCE PORT SAMPLES: writes what one of GNU Radio's sources receives to stdout, as cf32."""
import os
import sys
import time

import numpy
from gnuradio import blocks, gr, network, zeromq

kind, port, samples = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
size = gr.sizeof_gr_complex
# GNU Radio logs to stdout.
output = os.fdopen(os.dup(1), "wb")
os.dup2(2, 1)

if kind == "osmosdr":
    import osmosdr

    source = osmosdr.source(f"rtl_tcp=127.0.0.1:{port}")
    source.set_sample_rate(250e3)
elif kind == "udp":
    source = network.udp_source(size, 1, port, 0, 1472, False, False, False)
elif kind == "tcp":
    source = network.tcp_source.tcp_source(size, "127.0.0.1", port, False)
else:
    source = getattr(zeromq, f"{kind}_source")(size, 1, f"tcp://127.0.0.1:{port}")

graph = gr.top_block()
sink = blocks.vector_sink_c()
graph.connect(source, blocks.head(size, samples), sink)
graph.start()
print("flowgraph running", file=sys.stderr, flush=True)
# These sources know no end of stream, so the flowgraph would never stop by itself.
while sink.nitems_read(0) < samples:
    time.sleep(0.02)
output.write(numpy.array(sink.data(), numpy.complex64).tobytes())
output.flush()
os._exit(0)
