"""The classical compensation: a TAP for each CT set, and the matrices 0 to 12.

Matrix 0 changes nothing. Matrix m turns positive sequence ahead by m · 30° and removes zero sequence:

    M[row, phase] = 2/3 · cos(m · 30° + (phase − row) · 120°)
"""

import math
from typing import Literal

import numpy as np
from numpy.typing import NDArray

CtConnection = Literal["wye", "dab", "dac"]

# What CT secondaries in delta do to the currents, once the factor √3 is taken into the TAP.
CT_MATRIX: dict[CtConnection, int] = {"wye": 0, "dab": 1, "dac": 11}


def matrix(number: int) -> NDArray[np.float64]:
    if number == 0:
        return np.eye(3)
    row, phase = np.indices((3, 3))
    values = 2 / 3 * np.cos(np.radians(30 * number + 120 * (phase - row)))
    return np.where(np.abs(values) < 1e-12, 0.0, values)


def matrix_number(candidate: NDArray[np.float64]) -> int | None:
    """The number of the matrix that equals this one, if any does."""
    if candidate.shape != (3, 3):
        return None
    return next((number for number in range(13) if np.allclose(candidate, matrix(number), atol=1e-4)), None)


def connection_factor(connection: CtConnection) -> float:
    return 1.0 if connection == "wye" else math.sqrt(3)


def tap_a(rated_a: float, ct_ratio: float, connection: CtConnection = "wye") -> float:
    """The secondary current at rated load: MVA · 1000 · C / (√3 · kV · CTR)."""
    return rated_a * connection_factor(connection) / ct_ratio
