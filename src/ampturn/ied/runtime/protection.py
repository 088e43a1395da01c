"""The protection process. One thread is the loop; the other asks Linux what the loop must not wait to ask."""

import json
import pickle
import threading
from dataclasses import replace

from ampturn.algorithms.kernel import Kernel
from ampturn.goose.publish import Publisher
from ampturn.ied.runtime import clock, doorbell, ports, real_time
from ampturn.ied.runtime.board import Block, Board, Order
from ampturn.ied.runtime.context import Context
from ampturn.ied.runtime.loop import Loop
from ampturn.ied.runtime.subscriptions import await_samples, build_chain
from ampturn.ied.runtime.waiting import Waiter
from ampturn.wire.port import Port

HOST_POLL_S = 0.25


def serve(context: Context) -> None:
    """Settings, tables and mode come from the shared memory, so a restart goes on where the last process was."""
    board, options = context.link.board, context.config.network.real_time
    kernel = Kernel(board.read(Block.PLAN))
    kernel.load_tables(board.read(Block.TABLES))
    await_samples(kernel)
    chain = build_chain(context.config, kernel)
    with doorbell.opened(context.config) as bell, ports.open_port(context.config) as port:
        outputs = [
            (Publisher(replace(block, address=replace(block.address, source=port.mac))), leaves)
            for block, leaves in pickle.loads(board.read(Block.OUTPUTS))
        ]
        waiter = Waiter(port, chain.aligner, bell)
        loop = Loop(board, chain, port, waiter, outputs)
        tuner = doorbell.Tuner(bell, waiter) if bell else None
        watcher = threading.Thread(target=_watch_host, args=(context.stop, board, port, tuner, loop), daemon=True)
        watcher.start()  # before the options are applied, or it would inherit them
        real_time.enter(options)
        loop.run(options.busy_poll)
        watcher.join()


def _watch_host(stop: threading.Event, board: Board, port: Port, tuner: doorbell.Tuner | None, loop: Loop) -> None:
    try:
        while True:
            if tuner:
                tuner.follow()
            links = [{"up": link["up"], "dropped": link["dropped"]} for link in port.links()]
            board.write(Block.LINKS, json.dumps(links).encode())
            if (quality := clock.time_quality()) != board.ordered(Order.TIME_QUALITY):
                board.order(Order.TIME_QUALITY, quality)
                board.ring_bell()
            if stop.wait(HOST_POLL_S):
                return
    finally:
        loop.stop()
