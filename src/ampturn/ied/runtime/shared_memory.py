"""Making the shared memory of one device."""

import pickle
from collections.abc import Sequence

from ampturn.algorithms.kernel import Kernel
from ampturn.ied.runtime import board, clock
from ampturn.ied.runtime.board import Block, Board, Order
from ampturn.ied.runtime.publications import Publication
from ampturn.ied.runtime.snapshot import Mode
from ampturn.ied.runtime.subscriptions import await_samples
from ampturn.ied.settings.config import Config

RING_S = 5.0
SETTINGS_ROOM = 1 << 20  # for every setting of every group; a page that is never written takes no memory


def create(config: Config, kernel: Kernel, publications: Sequence[Publication], mode: Mode) -> int:
    """Returns its descriptor."""
    await_samples(kernel)
    blocks = {
        Block.CONFIG: pickle.dumps(config),
        Block.OUTPUTS: pickle.dumps(
            [(each.block, [tuple(map(int, leaf)) for leaf in each.leaves]) for each in publications]
        ),
    }
    room = max(map(len, blocks.values())) + SETTINGS_ROOM
    descriptor = board.create(kernel, round(RING_S * config.rate_hz), room)
    shared = Board(descriptor)
    for block, data in blocks.items():
        shared.write(block, data)
    shared.order(Order.MODE, mode)
    shared.order(Order.TIME_QUALITY, clock.time_quality())
    return descriptor
