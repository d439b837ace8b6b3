"""A QPSK receiver with timing and carrier recovery. It writes one byte for each bit, or sends its bits back.

    qpsk_receiver.py FILE --sample-rate 2.4e6 --symbol-rate 600e3 > received.bits     (cf32; - is stdin)
    qpsk_receiver.py ws://127.0.0.1:8765                                               (needs the fadecast module)
"""
import argparse, sys
import numpy as np

WINDOW = 2048  # symbols that share one estimate of the timing and the frequency
EDGE = 16  # symbols at each end of a window, where the matched filter wraps round
OVERLAP = 64  # symbols that are decided twice, to carry the phase on to the next window
SMOOTH = 129  # symbols that share one estimate of the phase


def receive(blocks, sps, rolloff):
    """Turns arrays of samples, at `sps` samples a symbol, into arrays of bits."""
    size = 1 << int(np.ceil(np.log2(WINDOW * sps)))
    up = int(np.ceil(4 / sps))  # Straight lines interpolate well from 4 samples a symbol.
    past_edge = np.clip((abs(np.fft.fftfreq(size, 1 / sps)) - (1 - rolloff) / 2) / rolloff, 0, 1)
    matched = np.cos(np.pi / 2 * past_edge)  # the root-raised-cosine spectrum
    times = np.arange(size * up) / up
    clock = np.exp(-2j * np.pi * times / sps)
    held, instant, frequency, tail = np.zeros(round(EDGE * sps), complex), EDGE * sps, 0.0, None
    blocks, ended = iter(blocks), False
    while not ended:
        while len(held) < size and (block := next(blocks, None)) is not None:
            held = np.concatenate([held, block])
        ended = len(held) < size
        window = held[:size] * np.exp(-2j * np.pi * frequency * np.arange(min(size, len(held))))
        spectrum = np.fft.fft(window, size) * matched
        z = np.fft.ifft(np.insert(spectrum, size // 2, np.zeros(size * (up - 1))))

        # Timing (Oerder and Meyr): |z|² has a line at the symbol rate, whose phase says where the symbols peak.
        peak = -np.angle(np.sum(abs(z) ** 2 * clock)) / (2 * np.pi) * sps
        instant = peak + round((instant - peak) / sps) * sps
        instants = np.arange(instant, len(held) if ended else size - EDGE * sps, sps)
        if len(instants) == 0:
            return
        symbols = np.interp(instants, times, z)

        # Carrier (Viterbi and Viterbi): four times a symbol's angle holds the carrier's phase and no data.
        carrier = -(symbols**4) / (abs(symbols) ** 2 + 1e-30)
        bins = 8 * WINDOW
        turn = np.fft.fftfreq(bins)[np.argmax(abs(np.fft.fft(carrier, bins)))] * np.arange(len(symbols))
        smoothed = np.convolve(carrier * np.exp(-2j * np.pi * turn), np.ones(SMOOTH))[SMOOTH // 2 :]
        symbols *= np.exp(-1j * (2 * np.pi * turn + np.unwrap(np.angle(smoothed[: len(symbols)]))) / 4)
        frequency = np.clip(frequency + turn[1:2].sum() / 4 / sps, -0.06 / sps, 0.06 / sps)

        # That leaves the phase open by quarter turns: take the one that agrees with the window before.
        if tail is not None:
            symbols *= 1j ** round(np.angle(np.vdot(symbols[:OVERLAP], tail[: len(symbols)])) / (np.pi / 2))
        fresh = symbols if tail is None else symbols[OVERLAP:]
        yield (np.column_stack([fresh.real, fresh.imag]) < 0).astype(np.uint8).ravel()
        if not ended:
            start = int(instants[-OVERLAP] - EDGE * sps)
            held, instant, tail = held[start:], instants[-OVERLAP] - start, symbols[-OVERLAP:]


def live(address):
    import fadecast

    server = fadecast.Server(address)
    with server.scorer() as scorer, server.stream(gaps=True) as stream:
        source = stream.source
        if source.get("modulation") != "qpsk":
            sys.exit(f"This receiver takes QPSK, and the server sends {source['type']}.")
        for bits in receive((block.iq for block in stream), stream.sample_rate / source["symbolRate"], source["rolloff"]):
            scorer.send(bits)
        print(scorer.score())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("input", help="a cf32 file, - for stdin, or a server's ws:// address")
    parser.add_argument("--sample-rate", type=float, help="of a file, in samples a second")
    parser.add_argument("--symbol-rate", type=float, help="of a file, in symbols a second")
    parser.add_argument("--rolloff", type=float, default=0.35, help="of a file (default 0.35)")
    args = parser.parse_args()
    if "://" in args.input:
        live(args.input)
    elif not (args.sample_rate and args.symbol_rate):
        parser.error("a file needs --sample-rate and --symbol-rate")
    else:
        file = sys.stdin.buffer if args.input == "-" else open(args.input, "rb")
        blocks = (np.frombuffer(data, "<c8") for data in iter(lambda: file.read(1 << 18), b""))
        for bits in receive(blocks, args.sample_rate / args.symbol_rate, args.rolloff):
            sys.stdout.buffer.write(bits.tobytes())
