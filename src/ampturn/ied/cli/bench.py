"""The options that `inject` and `test` share."""

import math
from pathlib import Path
from typing import Annotated

import typer

from ampturn.ied.errors import InputError


def finite(value: float | None) -> float | None:
    """A range lets NaN through."""
    if value is not None and math.isnan(value):
        raise typer.BadParameter("it is not a number")
    return value


_WIRE = "On the wire"

Configuration = Annotated[Path, typer.Argument(metavar="CONFIG", help="YAML or SCL: the transformer and its streams.")]
Ied = Annotated[str | None, typer.Option(metavar="NAME", help="Which IED of an SCL file.")]
Seed = Annotated[int, typer.Option(min=0, metavar="N", help="Each seed draws another case.")]
Interface = Annotated[
    list[str] | None, typer.Option(metavar="IF", help="The process bus. Give it twice for PRP.", rich_help_panel=_WIRE)
]
Simulation = Annotated[bool, typer.Option(help="Set the frames' simulation bit.", rich_help_panel=_WIRE)]
TestQuality = Annotated[
    bool, typer.Option("--test-quality", help="Set the test bit in each value's quality.", rich_help_panel=_WIRE)
]
Goose = Annotated[
    str | None,
    typer.Option(metavar="BLOCK", help="The trip's gocbRef, name or goID. Unless given, Trip.", rich_help_panel=_WIRE),
]
Member = Annotated[
    int, typer.Option(min=1, metavar="N", help="The trip's place in that data set, from 1.", rich_help_panel=_WIRE)
]
Vlan = Annotated[
    int | None, typer.Option(min=0, max=4094, metavar="ID", help="Tag the frames for a VLAN.", rich_help_panel=_WIRE)
]
Asdus = Annotated[
    int | None,
    typer.Option(min=1, max=16, metavar="N", help="Samples a frame, if not the rate's usual.", rich_help_panel=_WIRE),
]
LeadIn = Annotated[
    float,
    typer.Option(
        min=0, max=30, metavar="S", callback=finite, help="Seconds of steady signal first.", rich_help_panel=_WIRE
    ),
]


def check_output(path: Path, *suffixes: str) -> None:
    """Refuses before the work, not after it. An existing file of another kind is more likely a slip than a wish."""
    if path.is_dir() or (path.is_file() and path.suffix.lower() not in suffixes):
        raise InputError(f"this would be overwritten; name a {suffixes[0]} file", path)
    if not path.parent.is_dir():
        raise InputError("there is no such folder", path.parent)
