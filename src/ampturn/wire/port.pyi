from collections.abc import Collection
from typing import Self, TypedDict

from ampturn.wire.packet_filter import Wanted

class _Link(TypedDict):
    name: str
    up: bool
    received: int
    dropped: int
    sent: int
    unsent: int

class Port:
    @staticmethod
    def open(
        *names: str,
        wanted: Wanted | None = None,
        groups: Collection[str] | None = None,
        listen: bool = False,
        slots: int = 4096,
    ) -> Port:
        """One interface, or two for PRP. Raises WireError with the remedy.

        `wanted` is the kernel's filter (all SV and GOOSE by default) and `groups` the multicast addresses to join (all
        by default). Each of the ring's `slots` takes 2 kB. On `unix:PATH`, the IED is the one to `listen`.
        """

    @property
    def mac(self) -> str: ...
    def send(self, frame: bytes | bytearray | memoryview) -> bool: ...
    def receive(self, timeout_s: float = 0.0, limit: int = 1024) -> list[tuple[int, bytes]]:
        """The frames that have come, each with its time in UTC nanoseconds; waits for the first."""

    def hear_only(self, addresses: bytes) -> None:
        """From now on, only the first byte of each frame that begins with this destination and source."""

    def links(self) -> list[_Link]:
        """Each interface's state and counts. Also takes up an interface or listener that has come back."""

    def close(self) -> None: ...
    def __enter__(self) -> Self: ...
    def __exit__(self, *_: object) -> None: ...
