from collections.abc import Sequence

from ampturn.goose.message import Health, Message, Reading, Subscription

HEALTH_SIZE: int

def decode(frame: bytes | bytearray | memoryview) -> Message | None:
    """None if the frame is not GOOSE. Raises WireError if it is malformed."""

def decode_health(data: bytes | bytearray | memoryview) -> Health:
    """From a copy of one subscription's C struct."""

class Subscriber:
    def __init__(self, subscriptions: Sequence[Subscription]) -> None: ...
    @property
    def subscriptions(self) -> tuple[Subscription, ...]: ...
    def set_mode(self, *, accept_test: bool, accept_simulated: bool) -> None: ...
    def push(self, frame: bytes | bytearray | memoryview, now_ns: int) -> bool: ...
    def readings(self, now_ns: int) -> list[Reading]:
        """Each subscription's signals, one subscription after another."""

    def health(self) -> list[Health]: ...
