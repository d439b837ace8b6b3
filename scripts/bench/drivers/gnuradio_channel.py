"""Prints GNU Radio's rate in MS/s. Usage: gnuradio_channel.py rice|taps SAMPLES"""
import sys
import time

import numpy as np
from gnuradio import blocks, channels, gr

work, samples = sys.argv[1], int(float(sys.argv[2]))
doppler, k, noise_voltage = 100 / 2.4e6, 10, 10 ** (-15 / 20)
signal = np.exp(2j * np.pi * np.random.default_rng(1).random(65536)).astype(np.complex64)

if work == "rice":
    fading = channels.fading_model(8, doppler, True, k, 1)
else:
    fading = channels.selective_fading_model(8, doppler, True, k, 1, [0, 1.3, 3.7], [1, 0.5, 0.25], 8)
graph = gr.top_block()
graph.connect(
    blocks.vector_source_c(signal, True),
    blocks.head(gr.sizeof_gr_complex, samples),
    fading,
    channels.channel_model(noise_voltage=noise_voltage),
    blocks.null_sink(gr.sizeof_gr_complex),
)
start = time.perf_counter()
graph.run()
print(samples / (time.perf_counter() - start) / 1e6)
