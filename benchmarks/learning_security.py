"""Seeded random events on relays that have learned: does the sensitive stage ever trip falsely, and what does it see?

    python benchmarks/learning_security.py [--cases 1000] [--first 0]

Every family of transformer is drawn, with metering cores added to its CTs. Each relay first learns for 24 s on the
case's own CTs. The event then comes late enough to find the stage armed, and is followed for two more seconds.
"""

import argparse
import random
from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np

from ampturn.algorithms.flags import Flag
from ampturn.ied.settings.load import parse_config
from ampturn.ied.settings.relay import build_kernel
from ampturn.ied.testset import KINDS, Simulation, random_case, random_scenario, training
from ampturn.ied.testset.model.scenario import Supply, constant

LEAD_S, AFTERMATH_S, TRAINING_S = 0.4, 2.0, 24.0
ANSWER_CYCLES = 15


def with_metering(config):
    mapping = config.to_mapping()
    for winding in mapping["windings"]:
        for ct in winding.get("cts", ()):
            ct["metering"] = [f"{source}m" for source in ct["phases"]]
    return parse_config(mapping)


def later(scenario):
    def shifted(profile):
        return tuple((time_s + LEAD_S, value) for time_s, value in profile) if len(profile) > 1 else profile

    def delayed(event):
        times = {name: getattr(event, name, None) for name in ("at_s", "until_s", "clear_s")}
        return replace(event, **{name: time_s + LEAD_S for name, time_s in times.items() if time_s is not None})

    supply = scenario.supply
    return replace(
        scenario,
        duration_s=LEAD_S + scenario.duration_s + AFTERMATH_S,
        events=tuple(map(delayed, scenario.events)),
        loads=tuple(replace(load, current_pu=shifted(load.current_pu)) for load in scenario.loads),
        supply=replace(supply, voltage_pu=shifted(supply.voltage_pu), frequency_pu=shifted(supply.frequency_pu)),
    )


def run(config, scenario, kernel, steps_per_cycle):
    simulation = Simulation(config, scenario, steps_per_cycle=steps_per_cycle)
    return kernel.run(simulation.advance(round(scenario.duration_s * config.rate_hz))[0]).flags


def taught_tables(config, scenario):
    """What a relay learns on this scenario's CTs in healthy service, with every winding loaded in turn with the rest."""
    healthy = random_scenario(config, "steady")
    supply = Supply(constant(1.0), constant(1.0), scenario.supply.negative_sequence, scenario.supply.harmonics)
    iron = replace(scenario.iron, residual_flux_pu=())
    lesson = replace(healthy, instruments=scenario.instruments, supply=supply, iron=iron)
    lesson = training(replace(lesson, tap_position=scenario.tap_position), TRAINING_S)
    ramp, shares = lesson.loads[0].current_pu, [load.current_pu[0][1] for load in healthy.loads]
    loads = tuple(
        replace(load, current_pu=tuple((time_s, level * share / sum(shares)) for time_s, level in ramp))
        for load, share in zip(healthy.loads, shares, strict=True)
    )
    kernel = build_kernel(config)
    run(config, replace(lesson, loads=loads), kernel, 80)
    return kernel.tables()


def draw_case(seed):
    """A harmless event, or one time in six a winding fault of 0.014 to 0.05 pu."""
    draw = random.Random(seed)
    config = with_metering(random_case(seed, "steady", draw.choice((None, "metering", "tap-changer")))[0])
    while True:
        kind = "incomplete-turn" if draw.random() < 1 / 6 else draw.choice(list(KINDS))
        if KINDS[kind].suits(config):
            scenario = random_scenario(config, kind, seed)
            if scenario.fault_s is None or kind == "incomplete-turn":
                return config, later(scenario)


def outcome(config, scenario):
    kernel = build_kernel(config)
    kernel.load_tables(taught_tables(config, scenario))
    flags = run(config, scenario, kernel, 240)
    seen = Flag(int(np.bitwise_or.reduce(flags)))
    found = {"cases": 1, "armed at the end": kernel.status().learning.armed}
    found |= {"87S alarms": Flag.SENSITIVE_ALARM in seen, "metering alarms": Flag.METERING_ALARM in seen}
    if scenario.fault_s is None:
        return found | {"false 87S trips": Flag.SENSITIVE in seen, "false trips of any element": Flag.TRIP in seen}
    cycles = (np.argmax(flags & np.uint64(Flag.TRIP) != 0) / config.rate_hz - scenario.fault_s) * config.frequency
    return found | {"tripped in time": Flag.TRIP in seen and 0 < cycles < ANSWER_CYCLES}


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--cases", type=int, default=1000)
    parser.add_argument("--first", type=int, default=0)
    arguments = parser.parse_args()
    counts = defaultdict(Counter)
    for seed in range(arguments.first, arguments.first + arguments.cases):
        config, scenario = draw_case(seed)
        found = outcome(config, scenario)
        counts[scenario.kind].update({name: int(value) for name, value in found.items()})
        if found.get("false trips of any element") or not found.get("tripped in time", True):
            what = [name for name, value in found.items() if value and name != "cases"]
            print(f"seed {seed}: {scenario.kind} on {config.transformer.connection} went wrong: {what}", flush=True)
    for kind, counted in sorted(counts.items()):
        print(f"{kind:24}" + ", ".join(f"{count} {name}" for name, count in counted.items()))
    raise SystemExit(any(counted["false 87S trips"] for counted in counts.values()))


if __name__ == "__main__":
    main()
