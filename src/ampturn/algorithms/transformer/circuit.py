"""A transformer as coils on core legs, joined at named nodes."""

import math
from dataclasses import dataclass
from typing import Literal

EARTH = "earth"

# Only the three-leg core lacks a return path for flux, so only its legs may share a common mmf.
CoreKind = Literal["three-leg", "four-leg", "five-leg", "single-phase"]


class DesignError(ValueError):
    """A transformer that cannot be built or protected as described."""


@dataclass(frozen=True)
class Coil:
    """Current that enters at `start`, the dotted end, makes positive ampere-turns. Turns are counted in rated kV."""

    start: str
    end: str
    leg: int  # from 0, across all cores
    kv: float
    tapped_kv: float = 0.0  # gained at the highest tap, lost at the lowest

    def turns(self, tap: float) -> float:
        """`tap` is the position over the number of steps, from -1 to 1."""
        return self.kv + tap * self.tapped_kv


@dataclass(frozen=True)
class Core:
    legs: tuple[int, ...]
    kind: CoreKind = "three-leg"

    @property
    def has_return_path(self) -> bool:
        return self.kind != "three-leg" or len(self.legs) < 3


@dataclass(frozen=True)
class Winding:
    name: str
    kv: float  # between lines; each phase's own voltage where there are fewer than three
    nodes: tuple[str, ...]  # the terminals, in phase order
    neutral: str | None = None  # the star point: a node of its own, or EARTH
    earthed: bool = False

    @property
    def phase_kv(self) -> float:
        return self.kv / math.sqrt(3) if len(self.nodes) == 3 else self.kv

    def rated_a(self, mva: float) -> float:
        return 1000 * mva / (len(self.nodes) * self.phase_kv)


@dataclass(frozen=True)
class Circuit:
    coils: tuple[Coil, ...]
    cores: tuple[Core, ...]
    windings: tuple[Winding, ...]  # those with terminals or CTs; a buried delta may be only its coils

    @property
    def nodes(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(node for coil in self.coils for node in (coil.start, coil.end)))

    @property
    def legs(self) -> int:
        return 1 + max(leg for core in self.cores for leg in core.legs)

    def island(self, *nodes: str) -> frozenset[str]:
        """All nodes that copper joins to these. Earth may be one of them, but no path leads through it."""
        found = set(nodes)
        while True:
            inner = found - {EARTH}
            reached = {node for c in self.coils if c.start in inner or c.end in inner for node in (c.start, c.end)}
            if reached <= found:
                return frozenset(found)
            found |= reached

    def joined(self, winding: int) -> tuple[int, ...]:
        """This winding and those that share copper with it, as an autotransformer's sides do."""
        island = self.island(*self.windings[winding].nodes)
        return tuple(index for index, other in enumerate(self.windings) if island.intersection(other.nodes))

    def delta_coils(self, winding: int) -> tuple[int, ...]:
        """The coils that run from one terminal of this winding to another, in the order of their legs."""
        nodes = self.windings[winding].nodes
        found = (index for index, coil in enumerate(self.coils) if coil.start in nodes and coil.end in nodes)
        return tuple(sorted(found, key=lambda index: self.coils[index].leg))
