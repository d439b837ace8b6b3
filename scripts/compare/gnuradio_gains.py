"""Writes the gains of GNU Radio's fading_model as cf32.

Usage: gnuradio_gains.py OUT SAMPLES DOPPLER_OVER_RATE K SEED SINUSOIDS   (K is a ratio; 0 for Rayleigh)
"""
import sys

from gnuradio import analog, blocks, channels, gr

out, samples, doppler, k, seed, sinusoids = sys.argv[1:]
graph = gr.top_block()
graph.connect(
    analog.sig_source_c(1, analog.GR_CONST_WAVE, 0, 1),
    blocks.head(gr.sizeof_gr_complex, int(samples)),
    channels.fading_model(int(sinusoids), float(doppler), float(k) > 0, float(k), int(seed)),
    blocks.file_sink(gr.sizeof_gr_complex, out),
)
graph.run()
