"""transmit.py SINK FILE: sends a cf32 file, unthrottled, from a ZeroMQ push or rep sink until stdin closes."""
import sys

from gnuradio import blocks, gr, zeromq

kind, path = sys.argv[1:]
size = gr.sizeof_gr_complex

graph = gr.top_block()
sink = getattr(zeromq, f"{kind}_sink")(size, 1, "tcp://127.0.0.1:*", 100, False, 4)
graph.connect(blocks.file_source(size, path), sink)
graph.start()
print(f"sending on {sink.last_endpoint()}", file=sys.stderr, flush=True)
sys.stdin.read()
