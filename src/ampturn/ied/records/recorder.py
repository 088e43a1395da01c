"""The disturbance recorder: a station service that writes a record around each trip, start or command."""

import logging
import time

from ampturn.ied.records import archive
from ampturn.ied.records.disturbance import write_disturbance
from ampturn.ied.records.trigger import Take, Watcher
from ampturn.ied.runtime.context import Context

POLL_S = 0.05
SILENCE_S = 1.0  # a test set may stop as soon as it sees the trip: the record then ends where its samples did
ALARM = "record not written"

_log = logging.getLogger(__name__)


def serve(context: Context) -> None:
    settings, link = context.config.recorder, context.link
    if not settings.enabled:
        return
    watcher = Watcher(settings, context.config.rate_hz, link, _last_written_ns(context))
    commands = link.snapshot().recorder_triggers
    cursor, advanced = 0, time.monotonic()
    stopping = False
    while not stopping:
        stopping = context.stop.wait(POLL_S)
        commands, before = link.snapshot().recorder_triggers, commands
        takes = watcher.poll(manual=commands != before)
        if watcher.cursor != cursor:
            cursor, advanced = watcher.cursor, time.monotonic()
        if stopping or time.monotonic() - advanced > SILENCE_S:
            takes += watcher.flush()
        for take in takes:
            _store(context, take)


def _last_written_ns(context: Context) -> int:
    records = archive.list_records(context.state_dir)
    return max(file.stat().st_mtime_ns for file in records[-1].files) if records else 0


def _store(context: Context, take: Take) -> None:
    config, samples = context.link.config(), take.samples()
    trigger = take.trigger - samples.first
    try:
        archive.folder(context.state_dir).mkdir(parents=True, exist_ok=True)
        try:
            path = archive.next_path(context.state_dir, int(samples.time_ns[trigger]), take.cause)
            write_disturbance(path, config, samples, trigger, take.cause, take.tables)
        finally:
            archive.prune(config.recorder, context.state_dir)
    except OSError as error:
        _log.warning("the record of a %s was not written: %s", take.cause, error)
        context.link.set_alarm(ALARM, True)
    else:
        _log.info("wrote %s", path)
        context.link.set_alarm(ALARM, False)
