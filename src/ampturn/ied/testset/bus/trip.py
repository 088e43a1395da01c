"""Follows one Boolean of one GOOSE control block, whoever publishes it."""

import contextlib
import time

from ampturn.goose.message import Message, Value
from ampturn.goose.subscribe import decode
from ampturn.ied.errors import InputError
from ampturn.ied.settings.fields import shown
from ampturn.wire.frames import WireError

MOST_LISTED = 12


def _first_boolean(value: Value) -> bool | None:
    """A data object comes as a structure, which begins with its `general` or `stVal`."""
    while isinstance(value, list) and value:
        value = value[0]
    return value if isinstance(value, bool) else None


class TripListener:
    """`block` is a gocbRef, its last name, or a goID. Without one, it is the block `Trip` of the IED `ied`."""

    def __init__(self, ied: str, block: str | None = None, member: int = 1) -> None:
        self._ied, self._block, self._member = ied, block, member
        self._others: set[str] = set()
        self._alive_until_ns = 0
        self.last: Message | None = None
        self.tripped = False
        self.trips: list[tuple[int, Message]] = []  # each message that began a trip, with its arrival in UTC ns

    def _is_wanted(self, message: Message) -> bool:
        if self.last:  # the first publisher heard is the one followed
            return message.reference == self.last.reference
        if self._block is None:
            return message.reference.startswith(self._ied) and message.reference.endswith("$Trip")
        return self._block in (message.reference, message.go_id, message.reference.rpartition("$")[2])

    def hear(self, time_ns: int, frame: bytes) -> None:
        message = None
        with contextlib.suppress(WireError):  # someone else's broken frame
            message = decode(frame)
        if message is None:
            return
        if not self._is_wanted(message):
            if len(self._others) < MOST_LISTED:
                self._others.add(message.reference)
            return
        tripped = _first_boolean(message.values[self._member - 1]) if self._member <= len(message.values) else None
        if tripped is None:
            raise InputError(f"member {self._member} of {shown(message.reference)} is not a Boolean; see --member")
        # The two networks of PRP each bring a copy, and the later may be overtaken.
        if self.last and message.st_num < self.last.st_num and message.changed_ns < self.last.changed_ns:
            return
        if tripped and not self.tripped:
            self.trips.append((time_ns, message))
        self.last, self.tripped = message, tripped
        self._alive_until_ns = time_ns + 1_000_000 * message.time_allowed_to_live_ms + 1_000_000_000

    @property
    def alive(self) -> bool:
        """Only a publisher that is still heard can be said not to have tripped."""
        return time.time_ns() < self._alive_until_ns

    def silence(self) -> str:
        """Why there is no verdict, and what to do."""
        if self.last:
            return f"the GOOSE control block {shown(self.last.reference)} has fallen silent"
        wanted = shown(self._block) if self._block else f"Trip of {shown(self._ied)}"
        heard = f"; --goose chooses among {', '.join(sorted(self._others))}" if self._others else ", nor any other"
        return f"the GOOSE control block {wanted} was not heard{heard}"
