"""`ampturn replay`: runs records through the relay."""

import json
import sys
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from ampturn.ied.records.replay import replay
from ampturn.ied.settings.load import load_config


def command(
    configuration: Annotated[Path, typer.Argument(metavar="CONFIG", help="YAML or SCL.")],
    records: Annotated[list[Path], typer.Argument(metavar="RECORD...", help="COMTRADE, pcap or pcapng.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print one line of JSON a record.")] = False,
    state_dir: Annotated[Path | None, typer.Option(help="Carry learned tables in and out of this folder.")] = None,
    ied: Annotated[str | None, typer.Option(help="Which IED of an SCD.")] = None,
) -> None:
    """Replay records, each through a fresh relay, and tell what it decided."""
    config = load_config(configuration, ied)
    for path in records:
        result = replay(config, path, state_dir)
        for note in result.notes:
            print(f"ampturn: {path}: note: {note}", file=sys.stderr)
        print(json.dumps(asdict(result)) if as_json else f"{path}: {result.reason}", flush=True)
