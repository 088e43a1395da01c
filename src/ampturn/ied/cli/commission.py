"""`ampturn commission`: checks wiring and nameplate under load."""

import json
from pathlib import Path
from typing import Annotated

import typer

from ampturn.ied.cli.terminal import printable
from ampturn.ied.commissioning.diagnosis import diagnose
from ampturn.ied.commissioning.printout import as_lines, as_mapping
from ampturn.ied.errors import InputError
from ampturn.ied.records.source import read_inputs
from ampturn.ied.settings.load import load_config


def command(
    configuration: Annotated[Path, typer.Argument(metavar="CONFIG", help="YAML or SCL.")],
    record: Annotated[Path | None, typer.Argument(metavar="[RECORD]", help="COMTRADE, pcap or pcapng.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
    ied: Annotated[str | None, typer.Option(help="Which IED of an SCD.")] = None,
    encoding: Annotated[str | None, typer.Option(help="The record's code page, such as cp1251.")] = None,
) -> None:
    """Find wrong polarity, phases, ratio or vector group in a record of load, or on live streams."""
    config = load_config(configuration, ied)
    if record is None:
        raise InputError("give a record")
    source = read_inputs(config, record, encoding)
    diagnosis = diagnose(config, source, source.rate_hz)
    diagnosis.notes.extend(source.notes)
    print(json.dumps(as_mapping(diagnosis)) if as_json else "\n".join(map(printable, as_lines(config, diagnosis))))
