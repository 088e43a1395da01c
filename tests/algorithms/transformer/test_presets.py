import numpy as np
import pytest

from ampturn.algorithms.transformer import classical, presets, vector_group
from ampturn.algorithms.transformer.balance import Measured, balanced_load, derive, negative_sequence_weights
from ampturn.algorithms.transformer.circuit import DesignError
from ampturn.algorithms.transformer.presets import Rating

TWO_WINDINGS = [
    f"{first}{second}{clock}"
    for first in ("Y", "YN", "D", "ZN")
    for second in ("y", "yn", "d", "zn")
    for clock in range(12)
    if clock % 2 == ((first[0] == "Y") != (second[0] == "y"))
]


def matrices(text, core="three-leg", taps=(0.0,), ranges=(0.0,) * 5):
    symbols = vector_group.parse(text)
    count = sum(not symbol.buried for symbol in symbols)
    ratings = [Rating(f"W{n}", kv, ranges[n]) for n, kv in enumerate((765, 110, 33, 11, 0.4)[:count])]
    circuit = presets.from_vector_group(symbols, ratings, core)
    return symbols, derive(circuit, (Measured.TERMINALS,) * count, taps).matrices


@pytest.mark.parametrize("core", ["three-leg", "single-phase"])
def test_every_vector_group_balances_load_that_lags_by_its_clock_number(core):
    for text in [*TWO_WINDINGS, "YNyn0d5", "Dyn1yn11", "YNa0a0d1", "YNd1d11y4", "Dd2yn7zn10y3"]:
        symbols, found = matrices(text, core)
        loads = [np.exp(-1j * np.pi / 6 * symbol.clock) * balanced_load(3) for symbol in symbols]
        rows = [matrix[0] @ load for matrix, load in zip(found, loads, strict=True)]
        np.testing.assert_allclose(rows, [rows[0]] * len(rows), atol=1e-8, err_msg=text)
        np.testing.assert_allclose(np.abs(rows), 1, err_msg=text)


def test_on_three_legs_no_star_point_passes_zero_sequence():
    for text in TWO_WINDINGS:
        symbols, found = matrices(text)
        for symbol, matrix in zip(symbols, found, strict=True):
            assert symbol.shape == "d" or np.abs(matrix[0].sum(axis=1)).max() < 1e-9, text


@pytest.mark.parametrize(
    ("text", "numbers"),
    [("YNd1", [11, 0]), ("YNd11", [1, 0]), ("Dyn1", [0, 1]), ("Dyn5", [0, 5]), ("Dd0", [0, 0]), ("Yzn11", [1, 12])],
)
def test_the_matrices_are_those_an_engineer_would_set(text, numbers):
    assert [classical.matrix_number(matrix[0]) for matrix in matrices(text)[1]] == numbers


@pytest.mark.parametrize("text", ["YNd11", "Dyn5", "YNa0+d", "Yzn1"])
@pytest.mark.parametrize("tapped", [0, 1])
def test_a_tap_scales_its_own_winding_alone(text, tapped):
    _, found = matrices(text, taps=(-1.0, 0.0, 1.0), ranges=[0.1 * (n == tapped) for n in range(2)])
    for winding, matrix in enumerate(found):
        factors = [0.9, 1, 1.1] if winding == tapped else [1, 1, 1]
        np.testing.assert_allclose(matrix, np.multiply.outer(factors, matrix[1]), atol=1e-8)


def test_rated_load_is_one_per_unit_at_every_tap_of_a_phase_shifter():
    circuit = presets.extended_delta(Rating("S", 138), Rating("L", 138), 0.4)
    for matrix in derive(circuit, (Measured.TERMINALS,) * 2, (-1.0, -0.5, 0.0, 1.0)).matrices:
        np.testing.assert_allclose(np.abs(matrix @ balanced_load(3)), 1)


@pytest.mark.parametrize("build", [presets.scott, presets.le_blanc])
@pytest.mark.parametrize("reverse", [False, True])
def test_two_phase_designs_have_a_negative_sequence(build, reverse):
    found = derive(build(Rating("H", 110), Rating("X", 25)), (Measured.TERMINALS,) * 2).matrices
    weights = negative_sequence_weights(found[0][0], reverse)
    for matrix in found:
        load = balanced_load(matrix.shape[2])
        sizes = [abs(weights @ matrix[0] @ each) for each in (load, load.conj())]
        assert sizes == pytest.approx([1, 0] if reverse else [0, 1], abs=1e-9)


def test_a_winding_without_cts_leaves_no_balance():
    circuit = presets.from_vector_group(vector_group.parse("YNyn0d1"), [Rating(name, 10) for name in "HXY"])
    with pytest.raises(DesignError, match="too few CTs to form a balance: the current of Y"):
        derive(circuit, (Measured.TERMINALS, Measured.TERMINALS, Measured.NOTHING))


def test_the_classical_matrices_are_those_of_the_slides():
    r3 = np.sqrt(3)
    first_rows = {
        0: [1, 0, 0], 1: [1, -1, 0] / r3, 2: [1 / 3, -2 / 3, 1 / 3], 3: [0, -1, 1] / r3, 4: [-1 / 3, -1 / 3, 2 / 3],
        5: [-1, 0, 1] / r3, 6: [-2 / 3, 1 / 3, 1 / 3], 7: [-1, 1, 0] / r3, 8: [-1 / 3, 2 / 3, -1 / 3],
        9: [0, 1, -1] / r3, 10: [1 / 3, 1 / 3, -2 / 3], 11: [1, 0, -1] / r3, 12: [2 / 3, -1 / 3, -1 / 3],
    }  # fmt: skip
    for number, row in first_rows.items():
        np.testing.assert_allclose(classical.matrix(number), [np.roll(row, n) for n in range(3)], atol=1e-12)


@pytest.mark.parametrize(
    ("typed", "right"),
    [
        ("ynd11", "YNd11"), ("YN d 11", "YNd11"), ("DYN05", "Dyn5"), ("YN,yn0,d5", "YNyn0d5"), ("Yy12", "Yy0"),
        ("YNa+d", "YNa0+d"), ("YN auto d1", "YNa0d1"), ("YNyn0+d5", "YNyn0+d5"), ("Dyn-11", "Dyn11"),
    ],
)  # fmt: skip
def test_a_vector_group_may_be_typed_loosely(typed, right):
    assert vector_group.spell(vector_group.parse(typed)) == right


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("YNd0", "odd clock"), ("Dzn1", "even clock"), ("YNd13", "0 to 11"), ("YNd", "lacks the clock"),
        ("DNy1", "no neutral"), ("Da0", "autotransformer"), ("YN", "not a vector group"), ("Yy0+y", "buried"),
    ],
)  # fmt: skip
def test_an_impossible_vector_group_says_why(typed, cause):
    with pytest.raises(DesignError, match=cause):
        vector_group.parse(typed)
