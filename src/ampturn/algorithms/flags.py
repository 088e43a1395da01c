"""The flags of a decision, and the names that users see for them."""

from enum import IntFlag

from ampturn.algorithms.scheme import Scheme


class Flag(IntFlag):
    """A, B and C are the three differential rows; zones count from 1 in the scheme's order."""

    TRIP = 1 << 0
    TRIP_A = 1 << 1
    TRIP_B = 1 << 2
    TRIP_C = 1 << 3
    DIFFERENTIAL_A = 1 << 4
    DIFFERENTIAL_B = 1 << 5
    DIFFERENTIAL_C = 1 << 6
    UNRESTRAINED_A = 1 << 7
    UNRESTRAINED_B = 1 << 8
    UNRESTRAINED_C = 1 << 9
    SUBCYCLE_A = 1 << 10
    SUBCYCLE_B = 1 << 11
    SUBCYCLE_C = 1 << 12
    NEGATIVE_SEQUENCE = 1 << 13
    SENSITIVE = 1 << 14
    SUDDEN_PRESSURE = 1 << 15
    REF_1 = 1 << 16
    REF_2 = 1 << 17
    REF_3 = 1 << 18
    REF_4 = 1 << 19
    REF_5 = 1 << 20
    ZONE_1 = 1 << 21
    ZONE_2 = 1 << 22
    ZONE_3 = 1 << 23
    ZONE_4 = 1 << 24
    DIFFERENTIAL_START_A = 1 << 25
    DIFFERENTIAL_START_B = 1 << 26
    DIFFERENTIAL_START_C = 1 << 27
    NEGATIVE_SEQUENCE_START = 1 << 28
    SENSITIVE_START = 1 << 29
    REF_START_1 = 1 << 30
    REF_START_2 = 1 << 31
    REF_START_3 = 1 << 32
    REF_START_4 = 1 << 33
    REF_START_5 = 1 << 34
    INRUSH_A = 1 << 35
    INRUSH_B = 1 << 36
    INRUSH_C = 1 << 37
    OVEREXCITATION_A = 1 << 38
    OVEREXCITATION_B = 1 << 39
    OVEREXCITATION_C = 1 << 40
    WAVESHAPE = 1 << 41
    EXTERNAL_FAULT = 1 << 42
    OPEN_CT = 1 << 43
    SENSITIVE_ALARM = 1 << 44
    METERING_ALARM = 1 << 45
    VT_FAILURE = 1 << 46
    TAP_UNKNOWN = 1 << 47
    BLOCKED = 1 << 48
    DIFFERENTIAL_UNAVAILABLE = 1 << 49
    REF_UNAVAILABLE_1 = 1 << 50
    REF_UNAVAILABLE_2 = 1 << 51
    REF_UNAVAILABLE_3 = 1 << 52
    REF_UNAVAILABLE_4 = 1 << 53
    REF_UNAVAILABLE_5 = 1 << 54
    ZONE_UNAVAILABLE_1 = 1 << 55
    ZONE_UNAVAILABLE_2 = 1 << 56
    ZONE_UNAVAILABLE_3 = 1 << 57
    ZONE_UNAVAILABLE_4 = 1 << 58


_ROW_LABELS = {
    Flag.TRIP_A: "Trip",
    Flag.DIFFERENTIAL_A: "87T",
    Flag.UNRESTRAINED_A: "87U",
    Flag.SUBCYCLE_A: "87F",
    Flag.DIFFERENTIAL_START_A: "87T start",
    Flag.INRUSH_A: "Inrush",
    Flag.OVEREXCITATION_A: "Overexcitation",
}
_LABELS = {
    Flag.TRIP: "Trip",
    Flag.NEGATIVE_SEQUENCE: "87Q",
    Flag.SENSITIVE: "87S",
    Flag.SUDDEN_PRESSURE: "63",
    Flag.NEGATIVE_SEQUENCE_START: "87Q start",
    Flag.SENSITIVE_START: "87S start",
    Flag.WAVESHAPE: "Waveshape hold",
    Flag.EXTERNAL_FAULT: "External fault",
    Flag.OPEN_CT: "Open CT",
    Flag.SENSITIVE_ALARM: "87S alarm",
    Flag.METERING_ALARM: "Metering alarm",
    Flag.VT_FAILURE: "VT failure",
    Flag.TAP_UNKNOWN: "Tap unknown",
    Flag.BLOCKED: "Blocked",
    Flag.DIFFERENTIAL_UNAVAILABLE: "87T unavailable",
}


def all_rows(first: Flag) -> int:
    """The mask of a flag's three rows, given that of row A."""
    return int(first) * 0b111


def elements(scheme: Scheme) -> dict[str, int]:
    """Each element that can trip, and the flags that say it operates."""
    masks = {
        _ROW_LABELS[first]: all_rows(first) for first in (Flag.DIFFERENTIAL_A, Flag.UNRESTRAINED_A, Flag.SUBCYCLE_A)
    }
    masks |= {_LABELS[flag]: int(flag) for flag in (Flag.NEGATIVE_SEQUENCE, Flag.SENSITIVE, Flag.SUDDEN_PRESSURE)}
    masks |= {f"REF_{zone.name}": int(Flag.REF_1) << index for index, zone in enumerate(scheme.earth_zones)}
    return masks | {f"87B_{zone.name}": int(Flag.ZONE_1) << index for index, zone in enumerate(scheme.sum_zones)}


def flag_names(scheme: Scheme) -> dict[int, str]:
    """A label for each bit number that this scheme can set, in the bits' order."""
    labels = {int(flag): label for flag, label in _LABELS.items()}
    for first, label in _ROW_LABELS.items():
        labels |= {int(first) << row: f"{label} {'ABC'[row]}" for row in range(scheme.rows)}
    for index, earth in enumerate(scheme.earth_zones):
        for first, suffix in ((Flag.REF_1, ""), (Flag.REF_START_1, " start"), (Flag.REF_UNAVAILABLE_1, " unavailable")):
            labels[int(first) << index] = f"REF_{earth.name}{suffix}"
    for index, bus in enumerate(scheme.sum_zones):
        for first, suffix in ((Flag.ZONE_1, ""), (Flag.ZONE_UNAVAILABLE_1, " unavailable")):
            labels[int(first) << index] = f"87B_{bus.name}{suffix}"
    return {mask.bit_length() - 1: labels[mask] for mask in sorted(labels)}
