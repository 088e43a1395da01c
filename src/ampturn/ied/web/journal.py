"""The events that the front panel lists, and what it remembers of the last trip."""

import threading
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, replace

from ampturn.algorithms.flags import flag_names
from ampturn.ied.html import Tone
from ampturn.ied.records.signals import OPERATES, TRIPS, tone
from ampturn.ied.runtime.link import Link
from ampturn.ied.runtime.snapshot import Event, EventKind, Mode
from ampturn.ied.settings.relay import scheme

KEPT_LINES = 100
_IDLE: Tone = "idle"


@dataclass(frozen=True)
class Line:
    time_ns: int
    text: str
    state: str
    tone: Tone


@dataclass(frozen=True)
class LastTrip:
    time_ns: int
    flags: int  # all that operated while it lasted
    restraint: tuple[float, ...]  # on the deciding sample; empty if the ring no longer held it
    differential: tuple[float, ...]


class Journal:
    def __init__(self, link: Link) -> None:
        self._link = link
        self._scheme = scheme(link.config())
        self._cursor = 0
        self._lines: deque[Line] = deque(maxlen=KEPT_LINES)
        self._lock = threading.Lock()
        self.last_trip: LastTrip | None = None

    def follow(self) -> list[Line]:
        """Takes in the new events, and returns the lines, newest first."""
        with self._lock:
            events, self._cursor = self._link.events(self._cursor)
            for event in events:
                if event.kind == EventKind.FLAGS:
                    self._remember_trip(event)
                    self._lines.extendleft(self._flag_lines(event))
                else:
                    self._lines.appendleft(Line(event.time_ns, *self._describe(event)))
            return list(self._lines)

    def _remember_trip(self, event: Event) -> None:
        operated = event.value & (OPERATES | TRIPS)
        continues = event.previous & (OPERATES | TRIPS)
        if operated and continues and self.last_trip:
            self.last_trip = replace(self.last_trip, flags=self.last_trip.flags | operated)
        elif operated:
            step, _ = self._link.samples(event.sample, 1)
            rows = self._scheme.rows if len(step) and not step.lost else 0
            point = (tuple(values[:1, :rows].ravel().tolist()) for values in (step.restraint, step.differential))
            self.last_trip = LastTrip(event.time_ns, operated, *point)

    def _flag_lines(self, event: Event) -> Iterator[Line]:
        """Phases that change together share a line, and a trip comes after its cause."""
        phases: dict[tuple[str, str, Tone], list[str]] = {}
        for bit, label in flag_names(self._scheme).items():
            if (event.value ^ event.previous) >> bit & 1:
                name, phase = (label[:-2], [label[-1]]) if label[-2:] in (" A", " B", " C") else (label, [])
                key = (name, "on", tone(1 << bit)) if event.value >> bit & 1 else (name, "off", _IDLE)
                phases.setdefault(key, []).extend(phase)
        for (name, state, shade), letters in reversed(phases.items()):
            yield Line(event.time_ns, " ".join([name, *letters]), state, shade)

    def _describe(self, event: Event) -> tuple[str, str, Tone]:
        snapshot = self._link.snapshot()
        supervised: tuple[str, Tone] = ("ok", "good") if event.value else ("lost", "warn")
        match event.kind:
            case EventKind.STREAM:
                return f"Stream {snapshot.streams[event.index].sv_id}", *supervised
            case EventKind.GOOSE_INPUT:
                return f"GOOSE {snapshot.goose_inputs[event.index].gocb_ref}", *supervised
            case EventKind.CHANNEL:
                return f"Interface {snapshot.channels[event.index].interface}", *supervised
            case EventKind.MODE:
                return "Mode", Mode(event.value).label, "info"
            case EventKind.SIMULATION:
                return "Simulated streams", "taken" if event.value else "ignored", "info"
            case EventKind.SETTINGS:
                return "Settings", "changed", "info"
            case EventKind.CLOCK_STEP:
                return "Clock stepped", f"{event.value / 1e9:+.3f} s", "warn"
        return ("Protection", "restarted", "warn") if event.value else ("Protection", "started", "good")
