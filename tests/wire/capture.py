"""tshark as the judge of frames."""

import struct
import subprocess

from tests.helpers import need


def write_pcap(path, frames):
    """`frames` are (time in nanoseconds, frame)."""
    records = (struct.pack("<4I", *divmod(at, 10**9), len(frame), len(frame)) + frame for at, frame in frames)
    path.write_bytes(struct.pack("<IHH4I", 0xA1B23C4D, 2, 4, 0, 0, 0xFFFF, 1) + b"".join(records))
    return path


def tshark(path, *fields):
    """The text of each field, for each frame."""
    options = ["-o", "sv.decode_data_as_phsmeas:TRUE", "--enable-protocol", "prp"]
    command = [need("tshark"), "-n", "-r", path, *options, "-T", "fields", *(f"-e{field}" for field in fields)]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    return [line.split("\t") for line in lines]
