from collections.abc import Sequence

from ampturn.goose.publish import Publisher
from ampturn.ied.runtime.board import Board
from ampturn.ied.runtime.chain import Chain
from ampturn.ied.runtime.waiting import Waiter
from ampturn.wire.port import Port

class Loop:
    def __init__(
        self,
        board: Board,
        chain: Chain,
        port: Port,
        waiter: Waiter,
        outputs: Sequence[tuple[Publisher, Sequence[tuple[int, int]]]],
    ) -> None: ...
    def run(self, busy_poll: bool) -> None:
        """Protects, without the GIL, until another thread calls `stop`."""

    def stop(self) -> None: ...
