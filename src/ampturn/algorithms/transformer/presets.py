"""Named connections, expanded into coils."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from ampturn.algorithms.transformer.circuit import EARTH, Circuit, Coil, Core, CoreKind, Winding
from ampturn.algorithms.transformer.vector_group import Symbol, listed

ROOT3 = math.sqrt(3)
PHASES = "ABC"


@dataclass(frozen=True)
class Rating:
    name: str
    kv: float
    tap_range: float = 0.0  # the fraction of `kv` gained at the highest tap

    def nodes(self, phases: str = PHASES) -> tuple[str, ...]:
        return tuple(f"{self.name}.{phase}" for phase in phases)

    def coil(self, start: str, end: str, leg: int, share: float) -> Coil:
        """A coil with this share of the winding's voltage; a negative share turns it round."""
        if share < 0:
            start, end = end, start
        return Coil(start, end, leg, abs(share) * self.kv, abs(share) * self.kv * self.tap_range)


def from_vector_group(symbols: Sequence[Symbol], ratings: Sequence[Rating], core: CoreKind = "three-leg") -> Circuit:
    """One rating for each symbol, in order. Buried deltas may go without."""
    given = listed(symbols, len(ratings))
    rated = [(symbols[index], rating) for index, rating in zip(given, ratings, strict=True)]
    # The turns of a delta without CTs cancel out of every equation.
    lowest_kv = min(rating.kv for rating in ratings)
    unrated = [(symbol, Rating(f"+d{n}", lowest_kv)) for n, symbol in enumerate(symbols) if n not in given]

    sides = [rating for symbol, rating in rated if symbol.shape == "a"]
    sides = [ratings[0], *sides] if sides else []
    coils = _auto(sides) if sides else []
    windings = []
    first_leg_clock = _first_leg_clock(symbols)
    for symbol, rating in rated + unrated:
        star = f"{(sides[0] if rating in sides else rating).name}.N"
        if rating not in sides:
            coils += _SHAPES[symbol.shape](rating, star, symbol.clock - first_leg_clock)
        neutral = None if symbol.shape == "d" else star
        windings.append(Winding(rating.name, rating.kv, rating.nodes(), neutral, symbol.earthed))
    return Circuit(tuple(coils), (Core((0, 1, 2), core),), tuple(windings[: len(ratings)]))


def _first_leg_clock(symbols: Sequence[Symbol]) -> int:
    """Where the first leg's voltage lies: with phase A of the first wye, as makers wind it."""
    if not symbols[0].is_shifted:
        return 0
    return 1 if next((symbol.clock for symbol in symbols if symbol.shape == "y"), 11) % 6 == 1 else 11


def _leg_at(clock: int, phase: int) -> tuple[int, int]:
    """The leg, and its sign, whose voltage lags that of leg `phase` by an even number of hours."""
    sign = 1 if clock % 4 == 0 else -1
    return ((clock if sign > 0 else clock + 6) // 4 + phase) % 3, sign


def _wye(rating: Rating, star: str, clock: int) -> list[Coil]:
    coils = []
    for phase, node in enumerate(rating.nodes()):
        leg, sign = _leg_at(clock, phase)
        coils.append(rating.coil(node, star, leg, sign / ROOT3))
    return coils


def _delta(rating: Rating, _star: str, clock: int) -> list[Coil]:
    nodes = rating.nodes()
    coils = []
    for phase in range(3):
        leg, sign = _leg_at(clock - 1, phase)  # the voltage from A to B leads phase A by an hour
        coils.append(rating.coil(nodes[phase], nodes[(phase + 1) % 3], leg, sign))
    return coils


def _zig_zag(rating: Rating, star: str, clock: int) -> list[Coil]:
    coils = []
    for phase, node in enumerate(rating.nodes()):
        for start, end, hours in ((node, f"{node}.bend", -1), (f"{node}.bend", star, 1)):
            leg, sign = _leg_at(clock + hours, phase)
            coils.append(rating.coil(start, end, leg, sign / 3))
    return coils


_SHAPES = {"y": _wye, "d": _delta, "z": _zig_zag}


def _auto(sides: Sequence[Rating]) -> list[Coil]:
    """Series coils from each side down to the next, then the common coils to the star point."""
    falling = sorted(sides, key=lambda side: -side.kv)
    coils = _wye(falling[-1], f"{sides[0].name}.N", 0)
    for upper, lower in pairwise(falling):
        tapped_kv = upper.kv * upper.tap_range - lower.kv * lower.tap_range
        for leg, (start, end) in enumerate(zip(upper.nodes(), lower.nodes(), strict=True)):
            coils.append(Coil(start, end, leg, (upper.kv - lower.kv) / ROOT3, tapped_kv / ROOT3))
    return coils


def _two_phase_windings(three: Rating, two: Rating) -> tuple[Winding, Winding]:
    return Winding(three.name, three.kv, three.nodes()), Winding(two.name, two.kv, two.nodes("DQ"), EARTH, True)


def scott(three: Rating, two: Rating) -> Circuit:
    """The main unit lies from A to C and feeds D; the teaser runs from B to its middle and feeds Q."""
    (a, b, c), (d, q), middle = three.nodes(), two.nodes("DQ"), f"{three.name}.middle"
    coils = (
        three.coil(a, middle, 0, 1 / 2),
        three.coil(middle, c, 0, 1 / 2),
        three.coil(b, middle, 1, ROOT3 / 2),
        two.coil(d, EARTH, 0, 1),
        two.coil(q, EARTH, 1, 1),
    )
    return Circuit(coils, (Core((0, 1), "single-phase"),), _two_phase_windings(three, two))


def le_blanc(three: Rating, two: Rating, core: CoreKind = "three-leg") -> Circuit:
    """A delta on three legs. D takes turns from the outer legs, Q from all three."""
    d, q = two.nodes("DQ")
    coils = (
        *_delta(three, "", 1),
        two.coil(d, f"{d}.1", 0, 1 / ROOT3),
        two.coil(f"{d}.1", EARTH, 2, -1 / ROOT3),
        two.coil(q, f"{q}.1", 1, 2 / 3),
        two.coil(f"{q}.1", f"{q}.2", 0, -1 / 3),
        two.coil(f"{q}.2", EARTH, 2, -1 / 3),
    )
    return Circuit(coils, (Core((0, 1, 2), core),), _two_phase_windings(three, two))


def extended_delta(source: Rating, load: Rating, series_ratio: float, core: CoreKind = "three-leg") -> Circuit:
    """A phase shifter: each series winding is tapped on both sides of a corner of the exciting delta."""
    corners = [f"{source.name}.corner.{phase}" for phase in PHASES]
    half_kv = series_ratio * source.kv / 2
    coils = []
    for leg, (start, end) in enumerate(zip(source.nodes(), load.nodes(), strict=True)):
        coils += [
            Coil(start, corners[leg], leg, 0.0, half_kv),
            Coil(corners[leg], end, leg, 0.0, half_kv),
            Coil(corners[(leg + 1) % 3], corners[(leg + 2) % 3], leg, source.kv),
        ]
    windings = tuple(Winding(side.name, side.kv, side.nodes()) for side in (source, load))
    return Circuit(tuple(coils), (Core((0, 1, 2), core),), windings)


def with_earthing_transformer(circuit: Circuit, index: int) -> Circuit:
    """Adds an earthed zig-zag on a core of its own, at a winding's terminals and inside its CTs."""
    winding, first_leg = circuit.windings[index], circuit.legs
    star = f"{winding.name}.earthing.N"
    coils = list(circuit.coils)
    for phase, node in enumerate(winding.nodes):
        bend = f"{node}.earthing"
        coils += [
            Coil(node, bend, first_leg + phase, winding.kv / 3),
            Coil(star, bend, first_leg + (phase + 1) % 3, winding.kv / 3),
        ]
    windings = list(circuit.windings)
    windings[index] = replace(winding, neutral=star, earthed=True)
    return Circuit(tuple(coils), (*circuit.cores, Core(tuple(range(first_leg, first_leg + 3)))), tuple(windings))
