"""Weights that bring a stream to another rate with no delay.

Each output is the value, at its own instant, of a cubic fitted to the samples on both sides of that instant. So a
resampled stream stays in phase with one that is passed through, and the price is a wait of two periods of the lower
rate. Going up, the fit is Lagrange interpolation. Going down, it spans more samples and damps what would alias.
"""

import math

import numpy as np
from numpy.typing import NDArray

_HALF_WIDTH = 2  # in periods of the lower rate


def weights(rate_hz: int, output_hz: int) -> NDArray[np.float64]:
    """`[phase, tap]`. For an output `phase / phases` after sample n, tap 0 is sample `n + 1 - taps / 2`."""
    phases = output_hz // math.gcd(rate_hz, output_hz)
    half_width = _HALF_WIDTH * max(1.0, rate_hz / output_hz)
    reach = math.ceil(half_width)
    distance = (np.arange(1 - reach, reach + 1) - np.arange(phases)[:, None] / phases) / half_width
    root_window = np.cos(np.pi / 2 * np.minimum(np.abs(distance), 0.99))
    design = root_window[..., None] * distance[..., None] ** np.arange(4)
    return np.ascontiguousarray(np.linalg.pinv(design)[:, 0] * root_window)
