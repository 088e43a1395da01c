"""What the device itself saw during a scene, read from its shared memory."""

from dataclasses import dataclass, field

import numpy as np

from ampturn.algorithms.flags import Flag, all_rows, elements
from ampturn.ied.runtime.link import Link
from ampturn.ied.runtime.snapshot import Event, EventKind
from ampturn.ied.settings.relay import scheme

RESTRAINTS = {
    "second harmonic": all_rows(Flag.INRUSH_A),
    "waveshape": int(Flag.WAVESHAPE),
    "external-fault detector": int(Flag.EXTERNAL_FAULT),
}


@dataclass
class Witness:
    link: Link
    largest_differential_pu: float = 0.0
    held_by: dict[str, int] = field(default_factory=dict)  # samples for which each restraint stood against a start
    trip: Event | None = None
    interrupted: bool = False  # the streams had a gap, so the device was blind for a time

    def __post_init__(self) -> None:
        self._samples = self.link.samples()[1]
        self._events = self.link.events()[1]

    def look(self, counts: bool) -> None:
        """Reads on. During the lead-in, when a gap can do no harm, only a trip `counts`."""
        samples, self._samples = self.link.samples(self._samples)
        events, self._events = self.link.events(self._events)
        trips = (e for e in events if e.kind is EventKind.FLAGS and e.value & ~e.previous & Flag.TRIP)
        self.trip = self.trip or next(trips, None)
        if not counts or not len(samples):
            return
        self.interrupted |= bool((samples.flags & np.uint64(Flag.DIFFERENTIAL_UNAVAILABLE)).any())
        self.largest_differential_pu = max(self.largest_differential_pu, float(samples.differential.max()))
        large = samples.flags[samples.differential.max(axis=1) > samples.threshold.min()]
        for name, mask in RESTRAINTS.items():
            self.held_by[name] = self.held_by.get(name, 0) + np.count_nonzero(large & np.uint64(mask))

    def operated(self) -> list[str]:
        flags = self.trip.value if self.trip else 0
        return [name for name, mask in elements(scheme(self.link.config())).items() if flags & mask]
