"""Runs a campaign's trials: offline on all cores, or one after another on the wire."""

import multiprocessing
import os
import signal
import time
from collections.abc import Generator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial

from ampturn.ied.errors import InputError
from ampturn.ied.settings.config import Config
from ampturn.ied.testset.bus.player import SIMULATION_HINT, Player
from ampturn.ied.testset.campaign.injection import Injection
from ampturn.ied.testset.campaign.judge import Result, run_trial
from ampturn.ied.testset.campaign.plan import Limits, Trial
from ampturn.ied.testset.shot import Outcome, Shot, play_offline

BATCH = 4
FIRST_GOOSE_S = 12.0  # longer than any usual heartbeat
PROVING_PU = 8.0
LATE_S = 0.003  # a shot whose frames left later than this is played again
ATTEMPTS = 3


@dataclass(frozen=True)
class Campaign:
    config: Config
    limits: Limits
    relay: str  # what was tested, in words
    results: list[Result]
    left_out: list[Trial]

    @property
    def failures(self) -> list[Result]:
        return [result for result in self.results if result.failure]

    def grouped(self, key: str) -> dict[str, list[Result]]:
        """By the trials' `suite` or `kind`."""
        groups: dict[str, list[Result]] = {}
        for result in self.results:
            groups.setdefault(getattr(result.trial, key), []).append(result)
        return groups


def run_offline(
    config: Config, limits: Limits, trials: list[Trial], jobs: int | None = None
) -> Generator[Result, None, None]:
    run = partial(run_trial, config, limits, partial(play_offline, config))
    jobs = min(jobs or len(os.sched_getaffinity(0)), -(-len(trials) // BATCH))
    if jobs == 1:
        yield from map(run, trials)
        return
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # for the workers, which fill the cores by themselves
    pool = ProcessPoolExecutor(
        jobs, multiprocessing.get_context("spawn"), signal.signal, (signal.SIGINT, signal.SIG_IGN)
    )
    try:
        yield from pool.map(run, trials, chunksize=BATCH)
    finally:
        pool.shutdown(cancel_futures=True)


def _play_on_time(player: Player, lead_in_s: float, shot: Shot) -> Outcome:
    for _ in range(ATTEMPTS):
        outcome = player.play(shot, lead_in_s)
        if not player.listener.alive:
            raise InputError(player.listener.silence())
        # A late frame spoils a time or may blind the relay, but a trip before any fault always counts.
        is_early = outcome.trip_s is not None and (shot.fault_s is None or outcome.trip_s < shot.fault_s)
        if is_early or outcome.late_s <= LATE_S:
            break
    return outcome


def run_on_wire(player: Player, limits: Limits, trials: list[Trial], lead_in_s: float) -> Generator[Result, None, None]:
    """First proves that the relay hears us and we hear it: a deaf relay would pass every test of security."""
    deadline = time.monotonic() + FIRST_GOOSE_S
    while not player.listener.alive:
        if time.monotonic() > deadline:
            raise InputError(player.listener.silence())
        player.listen()
    play = partial(_play_on_time, player, lead_in_s)
    if play(Injection.of(player.config).step(0, PROVING_PU, 0)).trip_s is None:
        hint = SIMULATION_HINT if player.streams[0].encoder.simulated else "check its subscriptions"
        raise InputError(f"the IED did not trip on a differential current of {PROVING_PU:g} pu; {hint}")
    yield from map(partial(run_trial, player.config, limits, play), trials)
