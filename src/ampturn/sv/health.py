"""What the aligner gives out: samples, and each stream's state in numbers and in words."""

from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class Aligned(NamedTuple):
    samples: NDArray[np.float64]
    quality: NDArray[np.uint8]
    index: NDArray[np.int64]  # type: ignore[assignment]  # sample periods since the first
    smp_cnt: NDArray[np.int64]  # -1 in a gap


class State(IntEnum):
    GOOD = 0
    ABSENT = 1
    LOST = 2
    OUT_OF_STEP = 3
    JUMPED = 4
    UNSYNCHRONISED = 5
    CONFLICT = 6
    WRONG_CONF_REV = 7
    WRONG_LAYOUT = 8
    WRONG_RATE = 9
    WRONG_ADDRESS = 10
    SIMULATED_ONLY = 11

    @property
    def label(self) -> str:
        return self.name.lower().replace("_", "-")


@dataclass(frozen=True)
class Health:
    """Counts are of samples."""

    state: State
    smp_synch: int
    conf_rev: int
    data_size: int
    observed_wrap: int  # where smpCnt wraps, if not where it should; otherwise 0
    simulated: bool
    lead_s: float  # how much earlier than another stream it arrives
    received: int
    lost: int
    bridged: int
    late: int  # too far from the other streams to be used
    duplicates: int
    reordered: int
    conflicts: int
    jumps: int
    rejected: int
    invalid: int  # marked so by the publisher, or as test outside test mode

    @property
    def problem(self) -> str | None:
        """Why the stream is not in use, and what to do about it."""
        apart = f"{abs(self.lead_s) * 1000:.1f} ms {'before' if self.lead_s > 0 else 'after'} the other streams"
        rate = f"{self.observed_wrap} samples a second" if self.observed_wrap else "a higher rate"
        return {
            State.ABSENT: "no frame with this svID has arrived",
            State.LOST: "samples are missing",
            State.OUT_OF_STEP: f"each smpCnt arrives {apart}: synchronise the merging units, or lengthen the wait",
            State.JUMPED: f"smpCnt jumped while the other streams went on, and now arrives {apart}",
            State.UNSYNCHRONISED: (
                f"it says smpSynch {self.smp_synch}, and may not share a clock with the other streams: "
                "synchronise the merging units or, if they do share one, set network.synchronisation to ignore"
            ),
            State.CONFLICT: "two publishers use this svID, or its smpCnt went back",
            State.WRONG_CONF_REV: (
                f"it has confRev {self.conf_rev}, which is not the one configured or first heard: "
                "check its channels, then correct conf_rev or restart"
            ),
            State.WRONG_LAYOUT: (
                f"its data set of {self.data_size} bytes ({self.data_size // 8} channels with quality) "
                "does not hold the configured channels"
            ),
            State.WRONG_RATE: f"its smpCnt shows {rate}: set sample_rate, or the stream's own rate, to match",
            State.WRONG_ADDRESS: "it arrives with another APPID or destination address than is configured",
            State.SIMULATED_ONLY: "its frames have the simulation bit, and LPHD.Sim is off",
        }.get(self.state)
