"""`ampturn inject`: plays a scenario or a record to any IED, and times its trip."""

import json
import sys
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from ampturn.ied.cli import bench
from ampturn.ied.cli.terminal import printable
from ampturn.ied.errors import InputError
from ampturn.ied.settings.config import Config
from ampturn.ied.settings.load import load_config
from ampturn.ied.testset.bus.player import LEAD_IN_S, SIMULATION_HINT, Player
from ampturn.ied.testset.bus.streams import Marking, with_streams
from ampturn.ied.testset.bus.trip import TripListener
from ampturn.ied.testset.campaign.judge import judge
from ampturn.ied.testset.cases import random_scenario
from ampturn.ied.testset.kinds import KINDS
from ampturn.ied.testset.shot import Outcome, Shot, save_shot, shot_of_record, shot_of_scenario

NOTICEABLY_LATE_S = 0.001


def _list_scenarios(wanted: bool) -> None:
    if wanted:
        print("\n".join(f"{name:<22}{kind.summary}" for name, kind in KINDS.items()))
        raise typer.Exit


def command(
    configuration: bench.Configuration,
    what: Annotated[str, typer.Argument(metavar="SCENARIO|RECORD", help="A scenario's name, or a COMTRADE record.")],
    interface: bench.Interface = None,
    seed: bench.Seed = 0,
    fault_time: Annotated[
        float | None,
        typer.Option(min=0, metavar="S", callback=bench.finite, help="When a record's fault begins."),
    ] = None,
    channels: Annotated[
        Path | None, typer.Option(metavar="CONFIG", help="A second configuration, which names the record's channels.")
    ] = None,
    encoding: Annotated[str | None, typer.Option(metavar="NAME", help="The record's code page.")] = None,
    save: Annotated[Path | None, typer.Option(metavar="FILE.cfg", help="Write the samples as COMTRADE.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the result as one line of JSON.")] = False,
    ied: bench.Ied = None,
    simulation: bench.Simulation = True,
    test_quality: bench.TestQuality = False,
    goose: bench.Goose = None,
    member: bench.Member = 1,
    vlan: bench.Vlan = None,
    asdus: bench.Asdus = None,
    lead_in: bench.LeadIn = LEAD_IN_S,
    _list: Annotated[
        bool, typer.Option("--list", callback=_list_scenarios, is_eager=True, help="List the scenarios.")
    ] = False,
) -> None:
    """Publish a simulated scenario or a record as Sampled Values, and time the GOOSE trip of any IED."""
    config = load_config(configuration, ied)
    is_scenario = what in KINDS or not (Path(what).suffix or Path(what).exists())
    if is_scenario:
        if channels or fault_time is not None:
            raise InputError("--channels and --fault-time are for a record, not a scenario")
        shot = shot_of_scenario(config, random_scenario(config, what, seed))
    else:
        names = load_config(channels) if channels else config
        shot = replace(shot_of_record(config, names, Path(what), encoding), fault_s=fault_time)
        if (fault_time or 0) * config.rate_hz >= len(shot.samples):
            raise InputError(f"it ends at {len(shot.samples) / config.rate_hz:g} s, before --fault-time", what)
    if save:
        _save(config, shot, save, what)
    elif not interface:
        # Never the configuration's own: injecting into a live bay must be asked for.
        raise InputError("name the process bus with --interface, or write a record with --save")
    if not interface:
        return
    marking, listener = Marking(simulation, test_quality, vlan, asdus), TripListener(config.name, goose, member)
    with Player(with_streams(config), interface, marking, listener) as player:
        for stream in player.streams:
            _note(stream.describe())
        outcome = player.play(shot, lead_in)
        heard = outcome.trip_s is not None or listener.alive
    _tell(what, shot, outcome if heard else None, listener, is_scenario, as_json)
    if not heard:
        _note(listener.silence())
    elif outcome.trip_s is None and simulation:
        _note(SIMULATION_HINT)
    if outcome.late_s > NOTICEABLY_LATE_S:
        _note(f"this host sent frames up to {1000 * outcome.late_s:.1f} ms late, which may have delayed the trip")


def _note(text: str) -> None:
    print(printable(f"ampturn: {text}"), file=sys.stderr)


def _save(config: Config, shot: Shot, path: Path, source: str) -> None:
    bench.check_output(path, ".cfg")
    if path.suffix != ".cfg" or (path.exists() and Path(source).exists() and path.samefile(source)):
        raise InputError("--save takes the name of a new .cfg file", path)
    save_shot(config, shot, path)
    _note(f"wrote {path}" + (f"; its fault begins at {shot.fault_s:.6f} s" if shot.fault_s else ""))


def _tell(what: str, shot: Shot, outcome: Outcome | None, listener: TripListener, known: bool, as_json: bool) -> None:
    """`known` says that the right verdict is. Without an outcome, the IED was not heard."""
    trip_s = outcome.trip_s if outcome else None
    operate_s = None if trip_s is None or shot.fault_s is None else trip_s - shot.fault_s
    failure, phrase = judge(shot.fault_s, outcome) if outcome else ("", "")
    if as_json:
        result = {
            "source": what,
            "trip": outcome and trip_s is not None,
            "trip_time_s": trip_s,
            "fault_time_s": shot.fault_s,
            "operate_time_s": operate_s,
            "right": not failure if known and outcome else None,
            "goose": listener.last and listener.last.reference,
            "late_s": outcome and outcome.late_s,
        }
        print(json.dumps(result))
    elif outcome is None:
        print(printable(f"{what}: injected; whether the IED tripped is unknown"))
    else:
        verdict = "no trip" if trip_s is None else f"TRIP at {trip_s:.4f} s"
        timing = "" if operate_s is None else f", operate time {1000 * operate_s:.1f} ms"
        judged = "" if not known else f". WRONG: {phrase}" if failure else ", which is right"
        print(printable(f"{what}: {verdict}{timing}{judged}"))
