"""A small part of the benchmark, and the cases that are hardest to hold."""

import pytest

from benchmarks.random_cases import judge

HARDEST = [
    (None, 1209),  # recovery from a long dip in one phase
    (None, 1840),  # recovery inrush with a dwell too narrow to see
    (None, 2433),  # inrush shaped like a fully offset fault, which then silences its CT
    (None, 3544),  # inrush that saturates the phase and the neutral CTs
    (None, 5647),  # zero sequence in a dip leaves the CTs saturated
    (None, 5830),  # one row's inrush passes through nothing
    (None, 7068),  # a CT stays saturated after a through fault
    (None, 8129),  # a CT saturates late in an inrush
    (None, 101866),  # direct current after a dip silences a whole CT set
    (None, 206185),  # a saturated CT leaves neither second harmonic nor dwell
    ("low-harmonic-inrush", 20896),
    ("low-harmonic-inrush", 23496),  # saturated CTs round it nearly to a sinusoid
    ("external", 31672),  # an earth fault shifts the star point of a bank, and saturates a leg within 2 ms
    ("inrush-saturating-cts", 21172),  # direct current saturates the neutral CT
]


@pytest.mark.parametrize(("kind", "seed"), HARDEST)
def test_the_hardest_healthy_cases_are_held(kind, seed):
    verdict = judge(kind, seed)
    assert (verdict.wrong, verdict.cycles) == ("", None)


def test_the_first_cases_of_the_benchmark_are_right_and_in_time():
    verdicts = [judge(None, seed) for seed in range(150)]
    assert [each for each in verdicts if each.wrong] == []
    assert sum(each.cycles is not None for each in verdicts) > 30
