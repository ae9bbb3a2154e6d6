#!/usr/bin/python3
"""Write an 8-bit SIGPROC filterbank of a dispersed pulsar, for timing how fast it is cut into pulses.

  make_filterbank.py OUT GIBIBYTES CHANNELS SAMPLE_TIME PERIOD DM

The band is 920 to 720 MHz. One stretch of whole turns is repeated, so that ten gigabytes take seconds to write.
PERIOD, in seconds, should be a whole number of sixteenths of a sample.
"""
import struct
import sys

import numpy as np

STRETCH_VALUES = 1 << 25


def text(value):
    return struct.pack("<i", len(value)) + value.encode()


def header(band, sample_time):
    integers = {"telescope_id": 6, "data_type": 1, "nchans": len(band), "nifs": 1, "nbits": 8}
    reals = {"fch1": band[0], "foff": band[1] - band[0], "tstart": 58000.5, "tsamp": sample_time}
    keys = [text(key) + struct.pack("<i", value) for key, value in integers.items()]
    keys += [text(key) + struct.pack("<d", value) for key, value in reals.items()]
    return text("HEADER_START") + b"".join(keys) + text("HEADER_END")


def stretch(band, sample_time, period, dm):
    """[sample, channel]: a multiple of 16 turns, each with a pulse of its own height at phase 0.4."""
    rng = np.random.default_rng(1)
    turns = 16 * max(1, round(STRETCH_VALUES * sample_time / (16 * period * len(band))))
    times = (np.arange(round(turns * period / sample_time)) + 0.5) * sample_time
    heights = 60 / np.sqrt(len(band)) * rng.lognormal(0, 0.5, turns)
    values = np.empty((len(times), len(band)), np.uint8)
    for channel, frequency in enumerate(band):
        turn, phase = np.divmod((times - dm / 2.41e-4 * (frequency ** -2 - band[0] ** -2)) / period, 1)
        pulse = heights[turn.astype(int) % turns] * np.exp(-0.5 * ((phase - 0.4) / 0.015) ** 2)
        values[:, channel] = np.rint(100 + pulse + 12 * rng.standard_normal(len(times))).clip(0, 255)
    return values.tobytes()


def main(out, gibibytes, channels, sample_time, period, dm):
    band = 920 - 200 * (np.arange(channels) + 0.5) / channels
    values = stretch(band, sample_time, period, dm)
    repeats, rest = divmod(int(gibibytes * (1 << 30) / channels) * int(channels), len(values))
    with open(out, "wb") as file:
        file.write(header(band, sample_time))
        for _ in range(repeats):
            file.write(values)
        file.write(values[:rest])


if __name__ == "__main__":
    main(sys.argv[1], *map(float, sys.argv[2:])) if len(sys.argv) == 7 else sys.exit(__doc__)
