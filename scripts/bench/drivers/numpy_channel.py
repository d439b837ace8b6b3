"""Prints vectorised NumPy's rate in MS/s: an interpolated gain plus float32 normals. Usage: SAMPLES"""
import sys
import time

import numpy as np

BLOCK, KNOT = 65536, 1024
count = int(float(sys.argv[1])) // BLOCK
rng = np.random.default_rng(1)
x = np.exp(2j * np.pi * rng.random(BLOCK)).astype(np.complex64).reshape(-1, KNOT)
sigma = np.float32(10 ** (-15 / 20) / np.sqrt(2))
ramp = (np.arange(KNOT) / KNOT).astype(np.complex64)

# The slow knots count as set-up.
white = rng.standard_normal(2 * (count * BLOCK // KNOT + 64), dtype=np.float32).view(np.complex64)
pulse = np.hanning(32) / np.linalg.norm(np.hanning(32))
knots = (np.sqrt(10 / 11) + np.sqrt(1 / 22) * np.convolve(white, pulse)).astype(np.complex64)

noise = np.empty(2 * BLOCK, np.float32)
y = np.empty_like(x)
start = time.perf_counter()
for block in range(count):
    near = knots[block * len(x) : (block + 1) * len(x) + 1]
    np.multiply(np.diff(near)[:, None], ramp, out=y)
    y += near[:-1, None]
    y *= x
    rng.standard_normal(dtype=np.float32, out=noise)
    noise *= sigma
    y += noise.view(np.complex64).reshape(y.shape)
print(count * BLOCK / (time.perf_counter() - start) / 1e6)
