"""How a setting is declared. Validation, SCL, MMS write checks and the reference all read these."""

from dataclasses import dataclass
from typing import Literal

Value = bool | float | str


@dataclass(frozen=True)
class Setting:
    """A switch (bool), a choice (str, one of `choices`) or a number (from `minimum` to `maximum`)."""

    key: str
    data_object: str
    default: Value
    text: str
    minimum: float = 0.0
    maximum: float = 0.0
    unit: str = ""
    choices: tuple[str, ...] = ()
    whole: bool = False  # a number that counts something


@dataclass(frozen=True)
class Group:
    """The settings of one element, under `protection.<key>`.

    A group with `each` exists once for every such zone, and its logical nodes count up from `instance`.
    """

    key: str
    title: str
    node_class: str
    instance: int
    settings: tuple[Setting, ...]
    each: Literal["earth_zone", "sum_zone"] | None = None
