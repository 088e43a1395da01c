"""Each mishap alone, and then among others. `benchmarks/bad_network.py` runs many more seeds."""

import pytest

from tests.sv.trial import MISHAPS, run_trial


@pytest.mark.parametrize("mishap", MISHAPS)
@pytest.mark.parametrize("most_mishaps", [1, 3])
def test_no_false_trip_and_a_true_trip_afterwards(mishap, most_mishaps):
    trial = run_trial(100 * most_mishaps + MISHAPS.index(mishap), mishap, most_mishaps)
    assert not trial.spoilt.false_trip, trial
    assert trial.spoilt.operate_s is not None, trial
    assert not trial.delayed, trial
