#!/usr/bin/python3
"""Write days of make_observation.py's jittering pulsar as NumPy stacks, with its trailing component scaled.

  make_shape_days.py TOOLS OUT DAYS PULSES TRAILING SEED

TOOLS is the folder that holds make_observation.py. Each day has its own phase.
"""
import sys
from pathlib import Path

import numpy as np

# The trailing component's sub-pulses lie between these bins, and no other's do.
TRAILING_BINS = slice(295, 420)


def main(tools: str, out: Path, days: int, pulses: int, trailing: float, seed: int) -> None:
    sys.path.insert(0, tools)
    from make_observation import jitter

    rng = np.random.default_rng(seed)
    out.mkdir(parents=True, exist_ok=True)
    for day in range(days):
        stack = jitter(pulses, rng)
        stack[:, TRAILING_BINS] *= trailing
        stack += rng.standard_normal(stack.shape, dtype="f4")
        np.save(out / f"day{day:04}.npy", np.roll(stack, rng.integers(stack.shape[1]), 1))


if __name__ == "__main__":
    if len(sys.argv) != 7:
        sys.exit(__doc__)
    main(sys.argv[1], Path(sys.argv[2]), int(sys.argv[3]), int(sys.argv[4]), float(sys.argv[5]), int(sys.argv[6]))
