"""Saves the tables of a running device, and passes it those that the command line hands over."""

import logging
import time

from ampturn.algorithms.learning.tables import decode
from ampturn.ied.learning import store
from ampturn.ied.learning.cores import metered_cores
from ampturn.ied.runtime.context import Context

POLL_S = 0.5
RETRY_S = 10.0  # after the disk has refused

_log = logging.getLogger(__name__)


class _Keeper:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._saved_revision = 0
        self._retry_at = 0.0

    def poll(self, last: bool = False) -> None:
        config, link, state_dir = self._context.config, self._context.link, self._context.state_dir
        if last or time.monotonic() >= self._retry_at:
            try:
                store.take_handed(config, link, state_dir)
                self._save(last)
            except OSError as error:
                if not self._retry_at:
                    _log.warning("cannot save the learned tables: %s", error)
                self._retry_at = time.monotonic() + RETRY_S
            else:
                self._retry_at = 0.0
        link.set_alarm("learning-not-saved", bool(self._retry_at))
        link.set_alarm("learning-file-rejected", bool(store.rejected(state_dir)))

    def _save(self, last: bool) -> None:
        data = self._context.link.tables()
        tables = decode(data)
        # Revision 0 is a kernel that has neither learned nor loaded anything: it must not replace a good file.
        if tables.revision and (last or tables.revision != self._saved_revision):
            store.save(self._context.config, data, self._context.state_dir)
            self._saved_revision = tables.revision


def serve(context: Context) -> None:
    if not metered_cores(context.config):
        context.stop.wait()
        return
    keeper = _Keeper(context)
    while not context.stop.wait(POLL_S):
        keeper.poll()
    keeper.poll(last=True)
