"""The numbered equations of Kasztenny, Thompson and Fischer, "Fundamentals of Short-Circuit Protection for
Transformers". The paper's rows are in amperes and ours in per unit, so each may differ by a positive factor."""

import numpy as np
import pytest

from ampturn.algorithms.transformer import presets, vector_group
from ampturn.algorithms.transformer.balance import Measured, derive
from ampturn.algorithms.transformer.presets import Rating

VH, VX, VY = 345.0, 138.0, 13.8
H, X, Y = Rating("H", VH), Rating("X", VX), Rating("Y", VY)
R3 = np.sqrt(3)
ONE = np.eye(3)
A_LESS_C = np.array([[1, 0, -1], [-1, 1, 0], [0, -1, 1]])
A = np.exp(2j * np.pi / 3)
TO_SEQUENCES = np.array([[1, 1, 1], [1, A, A**2], [1, A**2, A]]) / 3
SERIES_RATIO = 0.3


def group(text, *ratings, core="three-leg"):
    return presets.from_vector_group(vector_group.parse(text), ratings, core)


def per_unit(circuit, measured=None, tap=0.0):
    measured = measured or (Measured.TERMINALS,) * len(circuit.windings)
    return [matrix[0] for matrix in derive(circuit, measured, (tap,)).matrices]


def in_amperes(circuit, measured=None, tap=0.0):
    matrices = per_unit(circuit, measured, tap)
    return np.hstack([matrix / winding.rated_a(1) for matrix, winding in zip(matrices, circuit.windings, strict=True)])


def assert_same_rows(ours, *blocks):
    papers = np.hstack(blocks)
    unit = [rows / np.linalg.norm(rows, axis=1, keepdims=True) for rows in (ours, papers)]
    np.testing.assert_allclose(*unit, atol=1e-9)


def test_12_wye_delta():
    assert_same_rows(in_amperes(group("YNd1", H, X)), VH / VX / R3 * A_LESS_C, ONE)


@pytest.mark.parametrize("text", ["YNa0", "YNa0+d"])
def test_17_autotransformer_with_no_or_a_buried_tertiary(text):
    assert_same_rows(in_amperes(group(text, H, X)), VH / VX * A_LESS_C, A_LESS_C)


@pytest.mark.parametrize("core", ["single-phase", "four-leg", "five-leg"])
def test_19_autotransformer_phase_by_phase(core):
    assert_same_rows(in_amperes(group("YNa0", H, X, core=core)), VH / VX * ONE, ONE)


def test_a_buried_delta_without_cts_takes_a_bank_back_to_17():
    assert_same_rows(in_amperes(group("YNa0+d", H, X, core="single-phase")), VH / VX * A_LESS_C, A_LESS_C)


def test_22_autotransformer_with_a_loaded_tertiary():
    assert_same_rows(in_amperes(group("YNa0d1", H, X, Y)), VH / VX * A_LESS_C, A_LESS_C, R3 * VY / VX * ONE)


def test_24_cts_inside_the_delta():
    measured = (Measured.TERMINALS, Measured.TERMINALS, Measured.INSIDE_DELTA)
    ours = in_amperes(group("YNa0+d", H, X, Y, core="single-phase"), measured)
    ours[:, 6:] *= R3  # a coil's rated current is the line's over √3
    # The paper misprints the last factor as √3·VH/VY.
    assert_same_rows(ours, VH / VX * ONE, ONE, R3 * VY / VX * ONE)


def test_28_to_30_zig_zag():
    assert_same_rows(in_amperes(group("YNzn1", H, X)), A_LESS_C / R3, VX / VH / 3 * (3 * ONE - 1))


def test_34_and_35_scott():
    three_phase = np.array([[1, 0, -1], [0, R3, 0]]) * VH / (2 * VX)
    assert_same_rows(in_amperes(presets.scott(H, X)), three_phase, np.eye(2))


def test_39_to_42_le_blanc():
    ours = in_amperes(presets.le_blanc(H, X))
    assert_same_rows(ours, ONE, np.array([[2, 0], [-1, R3], [-1, -R3]]) * VX / (R3 * VH))
    assert_same_rows(ours[1:2] - ours[2:], [[0, 1, -1]], [[0, 2 * VX / VH]])


def shifter():
    return presets.extended_delta(Rating("S", VX), Rating("L", VX), SERIES_RATIO)


@pytest.mark.parametrize("d", [-1.0, -0.3, 0.0, 0.5, 1.0])
def test_45_phase_shifter(d):
    series, exciting = SERIES_RATIO * d / 2 * A_LESS_C, np.roll(ONE, 1, axis=1)
    # Our first row is the paper's third, so that row A holds phase A.
    assert_same_rows(in_amperes(shifter(), tap=d)[[1, 2, 0]], exciting + series, exciting - series)


def in_sequences(matrix):
    return TO_SEQUENCES @ matrix @ np.linalg.inv(TO_SEQUENCES)


def test_53_sequences_of_the_wye_side():
    high, _ = per_unit(group("YNd1", H, X))
    turn = np.exp(1j * np.pi / 6)
    np.testing.assert_allclose(in_sequences(high), np.diag([0, 1 / turn, turn]), atol=1e-9)


@pytest.mark.parametrize("d", [-1.0, -0.3, 0.5, 1.0])
def test_58_negative_sequence_angle_of_the_phase_shifter(d):
    source, load = (in_sequences(matrix)[2, 2] for matrix in per_unit(shifter(), tap=d))
    x = R3 * d / 2 * SERIES_RATIO
    assert load / source == pytest.approx((1j - x) / (1j + x))
