"""The data objects that follow the kernel's flags. GOOSE publishes these on the very sample that changes them."""

from dataclasses import dataclass

from ampturn.algorithms.flags import Flag, all_rows, elements
from ampturn.algorithms.scheme import Scheme
from ampturn.ied.runtime.snapshot import Mode

INVALID_QUALITY = 0x0002  # the bits of a quality as libiec61850 numbers them: bit 0 is the first on the wire
TEST_QUALITY = 0x0800


@dataclass(frozen=True)
class FlagObject:
    masks: dict[str, int]  # a Boolean attribute is true while any flag of its mask is set
    unavailable: int = 0  # the quality is invalid while any of these is set

    def quality(self, flags: int, mode: Mode) -> int:
        invalid = mode is Mode.OFF or flags & self.unavailable
        return (INVALID_QUALITY if invalid else 0) | (TEST_QUALITY if mode.testing else 0)


def flag_objects(scheme: Scheme) -> dict[str, FlagObject]:
    """By reference within the logical device, like `PDIF1.Op`."""
    no_differential = int(Flag.DIFFERENTIAL_UNAVAILABLE)

    def by_row(*firsts: Flag, general: int = 0, unavailable: int = no_differential) -> FlagObject:
        rows = {f"phs{name}": sum(map(int, firsts)) << row for row, name in enumerate("ABC")}
        return FlagObject({"general": general | sum(map(all_rows, firsts)), **rows}, unavailable)

    def whole(mask: int, unavailable: int = no_differential, attribute: str = "general") -> FlagObject:
        return FlagObject({attribute: int(mask)}, int(unavailable))

    operating = sum(elements(scheme).values())
    starting = operating | Flag.NEGATIVE_SEQUENCE_START | Flag.SENSITIVE_START | int(Flag.REF_START_1) * 0b11111
    phase_elements = (Flag.DIFFERENTIAL_A, Flag.UNRESTRAINED_A, Flag.SUBCYCLE_A)
    objects = {
        # The trip stays valid while 87T is unavailable, or subscribers would ignore one by REF.
        "PTRC1.Tr": by_row(Flag.TRIP_A, general=int(Flag.TRIP), unavailable=0),
        "PTRC1.Op": by_row(*phase_elements, general=operating, unavailable=0),
        "PTRC1.Str": by_row(Flag.DIFFERENTIAL_START_A, *phase_elements, general=int(starting), unavailable=0),
        "PTRC1.Blk": whole(Flag.BLOCKED, 0, "stVal"),
        "PTRC1.PresTr": whole(Flag.SUDDEN_PRESSURE, 0, "stVal"),
        "PDIF1.ExFlt": whole(Flag.EXTERNAL_FAULT, attribute="stVal"),
        "PDIF1.OpnCtAlm": whole(Flag.OPEN_CT, attribute="stVal"),
        "PDIF5.Alm": whole(Flag.SENSITIVE_ALARM, attribute="stVal"),
        "YPTR1.MtrAlm": whole(Flag.METERING_ALARM, 0, "stVal"),
        "PDIF1.Op": by_row(Flag.DIFFERENTIAL_A),
        "PDIF1.Str": by_row(Flag.DIFFERENTIAL_START_A),
        "PDIF2.Op": by_row(Flag.UNRESTRAINED_A),
        "PDIF3.Op": by_row(Flag.SUBCYCLE_A),
        "PDIF4.Op": whole(Flag.NEGATIVE_SEQUENCE),
        "PDIF4.Str": whole(Flag.NEGATIVE_SEQUENCE_START),
        "PDIF5.Op": whole(Flag.SENSITIVE),
        "PDIF5.Str": whole(Flag.SENSITIVE_START),
        "PHAR1.Str": by_row(Flag.INRUSH_A),
        "PHAR2.Str": by_row(Flag.OVEREXCITATION_A),
        "PHAR3.Str": whole(Flag.WAVESHAPE),
    }
    for zone in range(len(scheme.earth_zones)):
        unavailable = int(Flag.REF_UNAVAILABLE_1) << zone
        objects[f"PDIF{11 + zone}.Op"] = whole(int(Flag.REF_1) << zone, unavailable)
        objects[f"PDIF{11 + zone}.Str"] = whole(int(Flag.REF_START_1) << zone, unavailable)
    for zone in range(len(scheme.sum_zones)):
        objects[f"PDIF{21 + zone}.Op"] = whole(int(Flag.ZONE_1) << zone, int(Flag.ZONE_UNAVAILABLE_1) << zone)
    return objects
