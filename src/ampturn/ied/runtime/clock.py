"""How good the host's clock is, as Linux knows it from whatever disciplines it (phc2sys, chrony...)."""

import ctypes
import math

from ampturn.ied.runtime.snapshot import ClockState

LEAP_SECONDS_KNOWN, NOT_SYNCHRONISED, ACCURACY = 0x80, 0x20, 0x1F  # the time quality of IEC 61850-8-1
_TIME_ERROR = 5
_FINEST_BITS = 20  # Linux counts its error in microseconds


class _Timex(ctypes.Structure):
    _fields_ = (
        ("modes", ctypes.c_uint),
        ("offset", ctypes.c_long),
        ("frequency", ctypes.c_long),
        ("largest_error_us", ctypes.c_long),
        ("estimated_error_us", ctypes.c_long),
        ("rest", ctypes.c_long * 32),
    )


def time_quality() -> int:
    state = _Timex()  # with no mode set, the call only reads
    if ctypes.CDLL(None).adjtimex(ctypes.byref(state)) in (-1, _TIME_ERROR):
        return LEAP_SECONDS_KNOWN | NOT_SYNCHRONISED | ACCURACY
    return LEAP_SECONDS_KNOWN | accuracy_bits(state.estimated_error_us)


def accuracy_bits(error_us: int) -> int:
    """Unspecified where the daemon gives no estimate: Linux then leaves it at 16 s."""
    if error_us > 1_000_000:
        return ACCURACY
    return min(math.floor(math.log2(1e6 / max(error_us, 1))), _FINEST_BITS)


def clock_state(quality: int, steps: int) -> ClockState:
    return ClockState(not quality & NOT_SYNCHRONISED, quality & ACCURACY, steps)
