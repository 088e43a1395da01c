from ampturn.sv.align import Aligner
from ampturn.wire.port import Port

class Waiter:
    def __init__(self, port: Port, aligner: Aligner, doorbell: Port | None) -> None: ...
    def finishers(self) -> list[tuple[int, bytes]]:
        """For each stream, a count that grows as it completes samples, and the two addresses of its frames."""

    def tune(self, stream: int) -> None:
        """Tells which stream now rings the doorbell."""
