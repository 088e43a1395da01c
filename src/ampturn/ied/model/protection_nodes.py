"""The logical nodes of the protection elements, of learning and of ratio tracking, without their settings."""

from collections.abc import Iterator
from enum import IntEnum

from ampturn.algorithms.learning.status import Inhibit, State, TapSource
from ampturn.ied.model import cdc
from ampturn.ied.model.naming import Naming
from ampturn.ied.settings.config import Config
from ampturn.ied.settings.values import declared
from ampturn.scl.model import DataObject, ExtRef, LogicalNode

PHASES = ("phsA", "phsB", "phsC")
_SIGNAL_TEXTS = {
    "breaker": "Breaker position", "block": "External block", "sudden_pressure": "Sudden-pressure trip",
    "tap": "Tap position",
}  # fmt: skip


def node(name: str, desc: str, *objects: DataObject, inputs: tuple[ExtRef, ...] = ()) -> LogicalNode:
    """`name` is a class and an instance, like PDIF1."""
    return LogicalNode(name[:4], name[4:], (cdc.ens("Beh", cdc.BEHAVIOUR), *objects), desc=desc, inputs=inputs)


def extra(data: DataObject, text: str) -> DataObject:
    """A data object in our own namespace."""
    return cdc.own(cdc.described(data, text))


def _enum(name: str, members: type[IntEnum]) -> cdc.Enum:
    return cdc.Enum(name, {member.name.lower().replace("_", "-"): int(member) for member in members})


def learning_state() -> tuple[DataObject, ...]:
    return (
        extra(cdc.ens("LrnSt", _enum("LrnSt", State)), "State of learning"),
        extra(cdc.ens("LrnInh", _enum("LrnInh", Inhibit)), "Why the last cycle taught nothing"),
        extra(cdc.mv("LrnCov", "%", 100), "Share of the points up to rated load that are mature"),
        extra(cdc.ins("LrnRev"), "Revision of the learned tables"),
        extra(cdc.mv("LrnUnb", "pu", 0.01), "Unbalance that remains after correction"),
    )


def _operate(phases: bool, starts: bool = True) -> tuple[DataObject, ...]:
    return (*([cdc.acd("Str", phases)] if starts else []), cdc.transient(cdc.act("Op", phases)))


def _currents(parts: tuple[str, ...], names: tuple[str, ...] = ("DifAClc", "RstA")) -> Iterator[DataObject]:
    return (cdc.wye(name, parts, "pu", 1.0, angle=False) for name in names)


def _signal(int_addr: str) -> ExtRef:
    ct_set, _, function = int_addr.rpartition(".")
    return ExtRef(int_addr, f"{_SIGNAL_TEXTS[function]} {ct_set}".strip(), "GOOSE")


def protection_nodes(config: Config, names: Naming) -> Iterator[LogicalNode]:
    yield node(
        "PDIF1", "Restrained differential (87T)", *_operate(True), *_currents(PHASES),
        extra(cdc.sps("ExFlt"), "An external fault is detected"), extra(cdc.sps("OpnCtAlm"), "A CT circuit is open"),
    )  # fmt: skip
    yield node("PDIF2", "Unrestrained differential (87U)", *_operate(True, starts=False))
    yield node("PDIF3", "Sub-cycle differential (87F)", *_operate(True, starts=False))
    yield node("PDIF4", "Negative-sequence differential (87Q)", *_operate(False), *_currents(("res",)))
    yield node(
        "PDIF5", "Sensitive differential (87S)", *_operate(False),
        extra(cdc.sps("Alm"), "The differential current is above the alarm level"),
        extra(cdc.mv("ActSet", "pu", 0.1), "Operate current at the present load"),
    )  # fmt: skip
    zones = {bound.node: bound for bound in declared(config) if bound.group.each}
    for name, bound in zones.items():
        desc = f"{bound.group.title}, {bound.zone}"
        if bound.group.each == "earth_zone":
            yield node(name, desc, *_operate(False), *_currents(("res",)))
        else:
            yield node(name, desc, *_operate(False, starts=False), *_currents(("res",), ("DifAClc",)))
    yield node("PHAR1", "Second and fourth harmonic", cdc.acd("Str", True))
    yield node("PHAR2", "Fifth harmonic", cdc.acd("Str", True))
    yield node("PHAR3", "Waveshape recognition", cdc.acd("Str", False))
    yield node(
        "PTRC1", "Trip", cdc.sps("Blk"), *_operate(True), cdc.act("Tr", True),
        extra(cdc.sps("PresTr"), "Sudden-pressure trip (63)"),
        inputs=tuple(_signal(signal) for signal in names.signals if signal != "tap"),
    )  # fmt: skip
    yield node(
        "YPTR1", "Transformer, and learning of CT errors", *learning_state(),
        extra(cdc.sps("MtrAlm"), "A metering core has failed, or is swapped or reversed"),
        extra(cdc.control("LrnFrz", "BOOLEAN", "direct-with-enhanced-security"), "Freezes learning"),
        cdc.transient(extra(cdc.control("LrnRs", "BOOLEAN", "sbo-with-normal-security"), "Forgets the tables")),
    )  # fmt: skip
    yield node(
        "YLTC1", "Tap changer and ratio tracking", cdc.sps("EndPosR"), cdc.sps("EndPosL"), cdc.step_position("TapPos"),
        extra(cdc.ens("RatSrc", _enum("RatSrc", TapSource)), "Where the ratio now comes from"),
        extra(cdc.mv("TrkRat", "pu", 0.1), "Turns of the tapped winding, on those at the middle position"),
        inputs=(ExtRef("tap", _SIGNAL_TEXTS["tap"]),) if "tap" in names.signals else (),  # by GOOSE, or sampled
    )  # fmt: skip
