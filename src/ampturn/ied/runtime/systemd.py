"""The notifications of sd_notify(3), for a unit with `Type=notify` and `WatchdogSec=`."""

import contextlib
import os
import socket


def notify(message: str) -> None:
    """Does nothing outside systemd, and never waits."""
    address = os.environ.get("NOTIFY_SOCKET", "")
    if not address.startswith(("/", "@")):
        return
    with contextlib.suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as channel:
        channel.sendto(message.encode(), socket.MSG_DONTWAIT, "\0" + address[1:] if address[0] == "@" else address)
