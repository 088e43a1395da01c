"""GOOSE in Python's terms: what to publish, what to subscribe to, and what arrived."""

from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from ampturn.wire.frames import Address

# A quality as its 13 bits stand on the wire, first bit highest.
QUALITY_INVALID = 0x0800
QUALITY_QUESTIONABLE = 0x1800
QUALITY_TEST = 0x0002
QUALITY_OPERATOR_BLOCKED = 0x0001


class Kind(IntEnum):
    BOOLEAN = 0
    INTEGER = 1  # enumerations too
    UNSIGNED = 2
    FLOAT = 3
    QUALITY = 4
    DOUBLE_POINT = 5
    TIMESTAMP = 6  # set in UTC nanoseconds


Member = Kind | tuple["Member", ...]
Value = bool | int | float | str | bytes | list["Value"]


@dataclass(frozen=True)
class ControlBlock:
    """A tuple among `members` is a structure. Values are set by leaf, counted from 0 in the order written."""

    reference: str
    data_set: str
    go_id: str
    address: Address
    members: tuple[Member, ...]
    conf_rev: int = 1
    min_time_ms: float = 2
    max_time_ms: float = 1000


@dataclass(frozen=True)
class Signal:
    """A value in a data set, by its index at each level, from 0.

    A path that ends at a structure means its first value. Without `quality`, the quality is the one in the same data
    set member, or else the member that follows, if that is a quality.
    """

    path: tuple[int, ...]
    quality: tuple[int, ...] | None = None


@dataclass(frozen=True)
class Subscription:
    """What is left as None is not checked."""

    reference: str
    signals: tuple[Signal, ...]
    appid: int | None = None
    destination: str | None = None
    conf_rev: int | None = None


class State(IntEnum):
    GOOD = 0
    ABSENT = 1
    EXPIRED = 2
    WRONG_CONF_REV = 3
    NEEDS_COMMISSIONING = 4
    WRONG_LAYOUT = 5

    @property
    def label(self) -> str:
        return self.name.lower().replace("_", "-")


@dataclass(frozen=True)
class Health:
    state: State
    simulated: bool
    st_num: int
    sq_num: int
    conf_rev: int
    received: int
    missed: int
    duplicates: int
    out_of_order: int
    expiries: int


class Reading(NamedTuple):
    value: float
    valid: bool
    test: bool


class Message(NamedTuple):
    """In `values`, a bit string is an integer and a time stamp is UTC nanoseconds."""

    reference: str
    data_set: str
    go_id: str
    time_allowed_to_live_ms: int
    changed_ns: int
    st_num: int
    sq_num: int
    simulated: bool
    conf_rev: int
    needs_commissioning: bool
    values: list[Value]
    destination: str
    source: str
    appid: int
    vlan_id: int | None
