"""Channels for `fadecast fit`, made by shaping white noise in the frequency domain.

Usage: fit-channels.py JSON, a list of { path, rate, seed, spells: [[seconds, state], ...], offsetHz, noiseDb }.
A path that ends in .csv gets levels in dB, and any other gets complex64.
"""
import json
import sys

import numpy as np
from scipy import fft
from scipy.special import ndtr

SHARE_BELOW = {
    'gaussian': ndtr,
    'jakes': lambda f: np.arcsin(np.clip(f, -1, 1)) / np.pi,
    'flat': lambda f: np.clip(f, -1, 1) / 2,
}


def white(random, count):
    return (random.normal(size=count) + 1j * random.normal(size=count)) / np.sqrt(2)


def scatter(random, count, doppler, spectrum='gaussian'):
    """Unit mean power. `doppler` is in cycles a sample."""
    size = fft.next_fast_len(2 * count)
    f, below = fft.fftfreq(size), SHARE_BELOW[spectrum]
    share = below((f + 0.5 / size) / doppler) - below((f - 0.5 / size) / doppler)
    return fft.fft(np.sqrt(share) * white(random, size))[:count]


def gains(random, count, rate, state):
    if 'stdDb' in state:
        normal = np.sqrt(2) * scatter(random, count, 1 / (np.sqrt(2) * np.pi * state['correlationTime'] * rate)).real
        return 10 ** ((state['meanDb'] + state['stdDb'] * normal) / 20) + 0j
    k = 10 ** (state['kFactorDb'] / 10) if 'kFactorDb' in state else 0
    field = scatter(random, count, state['dopplerHz'] / rate, state.get('spectrum', 'gaussian'))
    return 10 ** (state['powerDb'] / 20) * (np.sqrt(k) + field) / np.sqrt(k + 1)


for job in json.loads(sys.argv[1]):
    random, rate = np.random.default_rng(job['seed']), job['rate']
    h = np.concatenate([gains(random, round(seconds * rate), rate, state) for seconds, state in job['spells']])
    t = np.arange(h.size) / rate
    h *= np.exp(1j * (0.7 + 2 * np.pi * job.get('offsetHz', 0) * t))
    if 'noiseDb' in job:
        h += 10 ** (job['noiseDb'] / 20) * white(random, h.size)
    if job['path'].endswith('.csv'):
        np.savetxt(job['path'], np.c_[t, 20 * np.log10(abs(h))], '%.3f', ',', header='time_s,level_db', comments='')
    else:
        h.astype(np.complex64).tofile(job['path'])
