from collections.abc import Mapping
from typing import Any

from ampturn.algorithms.scheme import Scheme

LOWEST_RATE_HZ: int
HIGHEST_RATE_HZ: int

def make_plan(scheme: Scheme, settings: Mapping[str, Any], rate_hz: float) -> bytes: ...
def threshold(settings: Mapping[str, Any], restraint: float) -> float:
    """The 87T characteristic, for the `differential` group of the kernel's settings."""
