"""Runs the scenes on a real device, and tells what it did."""

import contextlib
import itertools
import math
import os
import socket
import tempfile
from importlib.resources import as_file, files
from pathlib import Path

from rich.console import Console
from rich.text import Text

from ampturn.ied.runtime.supervisor import SERVICES, Device
from ampturn.ied.settings.config import Config
from ampturn.ied.settings.load import load_config
from ampturn.ied.settings.network import Network, RealTime
from ampturn.ied.testset.bus.player import Player
from ampturn.ied.testset.bus.streams import Marking
from ampturn.ied.testset.bus.trip import TripListener
from ampturn.ied.testset.demo.scenes import LEARNING, PROTECTION, Scene, wandering_load
from ampturn.ied.testset.demo.witness import Witness
from ampturn.ied.testset.model.simulation import Simulation
from ampturn.ied.testset.shot import Outcome, Shot, shot_of_scenario

USUAL_MMS_PORT = 10102  # 102 needs root
LEAD_IN_S = 1.0
REPEATS = 3  # in all, of scenes that a stalled host spoiled
LEARNED_UNBALANCE_PU = 0.003
LONGEST_SOCKET_FOLDER = 70
BAR_PER_PERCENT = 6
INDENT = " " * 5


def _free_port(preferred: int) -> int:
    with socket.socket() as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind(("127.0.0.1", preferred))
        except OSError:
            probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def demo_config(mms_port: int | None = None, web_port: int | None = None) -> Config:
    with as_file(files(__package__) / "relay.yaml") as path:
        config = load_config(path)
    mms = config.mms.model_copy(update={"port": mms_port or _free_port(USUAL_MMS_PORT)})
    web = config.web.model_copy(update={"port": web_port or _free_port(config.web.port)})
    # Real-time priority is for those who may have it; asking in vain would only print a warning.
    network = config.network if os.geteuid() == 0 else Network(real_time=RealTime(priority=0))
    return config.model_copy(update={"mms": mms, "web": web, "network": network})


def _is_spoiled(scene: Scene, witness: Witness, outcome: Outcome) -> bool:
    """A stall may excuse a trip that was missed or heard late, but never a false one."""
    if outcome.trip_s is not None or (witness.trip and not scene.must_trip):
        return False
    return witness.interrupted or witness.trip is not None


class Show:
    def __init__(self, console: Console, device: Device, player: Player) -> None:
        self._console, self._device, self._player, self._link = console, device, player, device.link
        self._repeats_left = REPEATS
        self._readings: list[float] = []
        self._right, self._wrong, self._bar = ("✓", "✗", "█") if console.encoding.startswith("utf") else ("+", "x", "#")

    def _say(self, *parts: str | tuple[str, str]) -> None:
        self._console.print(Text.assemble(*parts), soft_wrap=True)

    def introduce(self, serving: bool) -> None:
        config, streams = self._device.config, self._player.streams
        high, low = config.windings
        nameplate = f"{config.transformer.mva:g} MVA, {high.kv:g}/{low.kv:g} kV {config.transformer.connection}"
        self._say(("\nAmpturn", "bold"), f" protects a simulated {nameplate} transformer.")
        self._say(f"{len(streams)} merging units send it Sampled Values at {config.rate_hz} Hz over a local socket.")
        if serving:
            self.tell_addresses()

    def tell_addresses(self) -> None:
        config = self._device.config
        self._say("  Front panel  ", (f"http://{config.web.address}:{config.web.port}/", "cyan"))
        self._say("  MMS          ", (f"{config.mms.address}:{config.mms.port}", "cyan"))

    def act(self, heading: str, scenes: list[tuple[Scene, Shot]]) -> int:
        """Returns the number of wrong verdicts."""
        self._say((f"\n{heading}", "bold"))
        return sum(not self._scene(scene, shot) for scene, shot in scenes)

    def _scene(self, scene: Scene, shot: Shot) -> bool:
        self._link.freeze_learning(not scene.readings_s)
        self._say("  ", (f"{scene.title:<18}", "bold cyan"), (scene.detail, "dim"))
        witness, outcome = self._play(scene, shot)
        while self._repeats_left and not self._is_right(scene, witness, outcome) and _is_spoiled(scene, witness, outcome):
            self._repeats_left -= 1
            self._say(INDENT, ("This machine stalled; playing it again.", "yellow"))
            witness, outcome = self._play(scene, shot)
        right = self._is_right(scene, witness, outcome)
        mark = (self._right, "bold green") if right else (f"{self._wrong} WRONG:", "bold red")
        if outcome.trip_s is None:
            self._say("   ", mark, (" no trip", "bold"), "  ", self._why_it_held(scene, witness))
        else:
            self._say("   ", mark, (" TRIP", "bold red"), *self._how_it_tripped(shot, witness, outcome))
        return right

    def _play(self, scene: Scene, shot: Shot) -> tuple[Witness, Outcome]:
        witness, self._readings = Witness(self._link), []

        def meanwhile(time_s: float) -> None:
            self._device.check()
            witness.look(counts=time_s >= 0)
            if len(self._readings) < sum(at_s <= time_s for at_s in scene.readings_s):
                self._read_unbalance()

        outcome = self._player.play(shot, LEAD_IN_S, meanwhile)
        witness.look(counts=True)
        return witness, outcome

    def _is_right(self, scene: Scene, witness: Witness, outcome: Outcome) -> bool:
        if outcome.trip_s is None:
            # Silence proves nothing unless the device saw the current and its GOOSE is still coming.
            heard = self._player.listener.alive and witness.largest_differential_pu > 0
            learned = all(unbalance <= LEARNED_UNBALANCE_PU for unbalance in self._readings)
            return heard and learned and not scene.must_trip and witness.trip is None
        return scene.must_trip and outcome.trip_s >= (scene.scenario.fault_s or math.inf)

    def _read_unbalance(self) -> None:
        status = self._link.snapshot().status
        self._readings.append(status.learning.unbalance_pu)
        before, after = 100 * status.learning.uncorrected_pu, 100 * status.learning.unbalance_pu
        bars = [self._bar * math.ceil(min(percent, 3.3) * BAR_PER_PERCENT) for percent in (before, after)]
        self._say(
            INDENT, f"at {max(status.restraint):4.0%} load  unbalance {before:.2f} % ", (f"{bars[0]:<20}", "yellow"),
            " now ", (f"{after:.2f} % ", "bold"), (bars[1], "green"),
        )  # fmt: skip

    def _why_it_held(self, scene: Scene, witness: Witness) -> str:
        largest = witness.largest_differential_pu
        if scene.readings_s:
            return f"each CT compared with its metering core; unbalance at most {max(self._readings):.2%}"
        if scene.scenario.fault_s is not None:
            return f"not seen: differential up to {largest:.3f} pu, most of it CT error"
        if any(witness.held_by.values()):
            return f"differential up to {largest:.2f} pu, held by the {max(witness.held_by, key=witness.held_by.__getitem__)}"
        return f"differential up to {largest:.3f} pu"

    def _how_it_tripped(self, shot: Shot, witness: Witness, outcome: Outcome) -> list[str | tuple[str, str]]:
        config, message = self._device.config, self._player.listener.trips[0][1]
        operate_s = (outcome.trip_s or 0) - (shot.fault_s or 0)
        parts: list[str | tuple[str, str]] = [
            f" by {', '.join(witness.operated())}: operate time ",
            (f"{1000 * operate_s:.1f} ms", "bold"),
            f" ({operate_s * config.frequency:.2f} cycles), fault to GOOSE\n",
        ]
        deciding = f", decided on smpCnt {witness.trip.index}" if witness.trip else ""
        late = f"; frames left up to {1000 * outcome.late_s:.0f} ms late" if outcome.late_s > 0.001 else ""
        return [*parts, (f"{INDENT}GOOSE {message.reference}, stNum {message.st_num}{deciding}{late}", "dim")]

    def conclude(self, wrong: int, scenes: int) -> None:
        if wrong:
            self._say((f"\n{wrong} of {scenes} verdicts are wrong.", "bold red"))
        else:
            self._say((f"\nAll {scenes} verdicts are right.", "bold green"))

    def suggest(self) -> None:
        self._say(
            "Next: ",
            ("ampturn demo --serve", "cyan"),
            " for the front panel and MMS, or ",
            ("ampturn init", "cyan"),
            ".",
        )

    def serve(self) -> None:
        """Carries a slowly varying load until interrupted."""
        self._link.freeze_learning(False)
        config = self._device.config
        simulation = Simulation(config, wandering_load(), steps_per_cycle=80)
        with contextlib.suppress(KeyboardInterrupt):
            self._say("\nServing under load. Ctrl-C stops it.")
            self.tell_addresses()
            while True:
                reel = self._player.queue(simulation.advance(config.rate_hz)[0])
                self._player.follow(reel, 0.1, lambda _: self._device.check())


def run_demo(console: Console, serve: bool = False, mms_port: int | None = None, web_port: int | None = None) -> bool:
    """True if every verdict was right. With `serve` it then runs until interrupted."""
    config, serving = demo_config(mms_port, web_port), serve or bool(mms_port or web_port)
    acts = {"Protection": PROTECTION, "Learning": LEARNING}
    shots = {name: [(scene, shot_of_scenario(config, scene.scenario)) for scene in act] for name, act in acts.items()}
    parent = None if len(os.fsencode(tempfile.gettempdir())) <= LONGEST_SOCKET_FOLDER else "/tmp"
    with tempfile.TemporaryDirectory(prefix="ampturn-", dir=parent) as folder:
        bus = [f"unix:{Path(folder, 'bus')}"]
        # Simulated frames would teach the device nothing, so these pass for a real merging unit's.
        with (
            Device(config, None, bus, SERVICES if serving else ()) as device,
            Player(config, bus, Marking(simulated=False), TripListener(config.name)) as player,
        ):
            show = Show(console, device, player)
            show.introduce(serving)
            wrong = sum(itertools.starmap(show.act, shots.items()))
            show.conclude(wrong, len(PROTECTION) + len(LEARNING))
            if serve:
                show.serve()
            else:
                show.suggest()
    return not wrong
