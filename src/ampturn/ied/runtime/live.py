"""Listening to live streams without protecting or publishing."""

import time
from collections.abc import Iterator

from ampturn.ied.errors import InputError
from ampturn.ied.runtime import ports
from ampturn.ied.runtime.offline import CaptureRelay, Steps
from ampturn.ied.runtime.snapshot import Mode
from ampturn.ied.settings.config import Config

POLL_S = 0.05


def listen(config: Config, interface: str, seconds: float, simulation: bool = False) -> Iterator[Steps]:
    """Aligned samples, chunk after chunk. Raises InputError at the end if a stream never gave any."""
    config = ports.with_interfaces(config, [interface])
    relay = CaptureRelay(config, Mode.TEST, simulation)
    with ports.open_port(config) as port:
        end = time.monotonic() + seconds
        while (left_s := end - time.monotonic()) > 0:
            if len(steps := relay.feed(port.receive(min(left_s, POLL_S)))):
                yield steps
    for sv_id, health in relay.streams().items():
        if not health.received:
            heard = f"; heard were {', '.join(relay.strangers())}" if relay.strangers() else ""
            raise InputError(f"stream {sv_id}: {health.problem}{heard}", interface)
