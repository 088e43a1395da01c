"""A run of samples as the kernel takes them."""

from dataclasses import dataclass
from typing import TypedDict

import numpy as np
from numpy.typing import NDArray

from ampturn.algorithms.status import INVALID


class Controls(TypedDict):
    """The arguments of `Kernel.control`."""

    blocked: bool
    external_trip: bool
    breakers_open: int
    tap_valid: bool
    tap_position: float


@dataclass(frozen=True)
class Chunk:
    times_s: NDArray[np.float64]  # of the last sample of the record that each row used, from the record's first
    samples: NDArray[np.float64]  # [row, input], primary
    quality: NDArray[np.uint8]
    controls: Controls | None = None  # only the device's own records hold them


def chunk_of(times_s: NDArray[np.float64], values: NDArray[np.float64]) -> Chunk:
    """A value that is not a number becomes an invalid zero."""
    missing = ~np.isfinite(values)
    return Chunk(times_s, np.where(missing, 0.0, values), missing * np.uint8(INVALID))
