"""What the kernel takes besides samples, and what it reports. Currents are r.m.s. per unit unless said."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ampturn.algorithms.learning.status import LearningStatus
from ampturn.algorithms.scheme import MAX_ROWS

# The quality of a sample; 0 is good.
INVALID = 1  # missing or bad: blocks the elements that need it
BRIDGED = 2  # filled in
TEST = 4  # test or simulated: protects, and never teaches

# The layout of `Decision` in kernel.pxd.
DECISION = np.dtype([("flags", "u8"), *((name, "f8", MAX_ROWS) for name in ("differential", "restraint", "threshold"))])


@dataclass(frozen=True)
class Trace:
    """The decision on each sample: `flags[n]`, and the 87T quantities as `[n, row]`."""

    flags: NDArray[np.uint64]
    differential: NDArray[np.float64]
    restraint: NDArray[np.float64]
    threshold: NDArray[np.float64]


@dataclass(frozen=True)
class Status:
    flags: int
    frequency_hz: float
    frequency_measured: bool  # otherwise it is the last one measured, or the nominal one
    phasors: NDArray[np.complex128]  # of each input, in primary units; only angles between them have meaning
    valid: NDArray[np.bool_]
    differential: tuple[float, ...]  # of each row, as are the next four
    restraint: tuple[float, ...]
    threshold: tuple[float, ...]
    second_harmonic: tuple[float, ...]
    fifth_harmonic: tuple[float, ...]
    negative_differential: float
    negative_restraint: float
    earth_differential: tuple[float, ...]  # of each earth zone
    earth_restraint: tuple[float, ...]  # its neutral current
    sum_differential: tuple[float, ...]  # of each summation zone
    tap_position: float
    learning: LearningStatus
