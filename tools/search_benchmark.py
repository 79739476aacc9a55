#!/usr/bin/env python3
"""The search where proofs end: the excess over the best known costs, in a fixed time.

FOLDER and the sets are as known_optima.instances() takes them. A run on an instance whose best cost
is proven stops there.
"""

import argparse
import json
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

from known_optima import CORES, Instance, instances, run


def excess_of(cost: float, instance: Instance) -> float:
    """In per cent."""
    assert instance.best is not None
    return 100 * (cost - instance.best) / max(instance.best, 1)


@dataclass(frozen=True)
class Outcome:
    instance: Instance
    cost: float
    rival_cost: float | None


def measure(instance: Instance, seed: int, arguments: argparse.Namespace) -> Outcome:
    stop = {"seconds": arguments.seconds or None, "cost": instance.optimum}
    settings = {"algorithm": arguments.algorithm, "threads": arguments.threads, "ga": arguments.ga}
    done = run(instance, seed=seed, stop=stop, **settings)
    rival_cost = None
    if arguments.rival:
        command = [arguments.rival, instance.path, arguments.seconds, seed]
        rival_cost = float(subprocess.check_output(list(map(str, command))))
    if arguments.verbose:
        rival = "" if rival_cost is None else f"; rival {excess_of(rival_cost, instance):.2f}%"
        print(
            f"{instance.name}, m = {instance.machines}, seed {seed}:"
            f" {excess_of(done.cost, instance):.2f}% after {done.seconds_to_best:.1f} s of"
            f" {done.seconds:.1f}, gap {done.gap:.1f}%{rival}",
            flush=True,
        )
    return Outcome(instance, done.cost, rival_cost)


def summary(name: str, outcomes: list[Outcome]) -> str:
    excess = [excess_of(one.cost, one.instance) for one in outcomes]
    rivals = [(one, one.rival_cost) for one in outcomes if one.rival_cost is not None]
    cells = (
        name,
        f"{sum(value <= 0 for value in excess)} of {len(outcomes)}",
        f"{mean(excess):.3f}%",
        f"{max(excess):.2f}%",
        f"{mean(excess_of(cost, one.instance) for one, cost in rivals):.2f}%" if rivals else "",
        f"{sum(one.cost <= cost for one, cost in rivals)} of {len(rivals)}" if rivals else "",
    )
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("sets", nargs="+")
    parser.add_argument("--algorithm", choices=["exact", "memetic", "mega"], default="exact")
    parser.add_argument("--seconds", type=float, default=5, help="0 for no limit")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1])
    parser.add_argument("--threads", type=int, default=1, help="spare cores take other runs")
    parser.add_argument("--cores", type=int, default=CORES)
    parser.add_argument("--ga", type=json.loads, default={}, help="the config's key, as JSON")
    parser.add_argument("--every", type=int, default=1, help="2 takes every second instance")
    parser.add_argument("--rival", help="a program that takes FILE SECONDS SEED and prints a cost")
    parser.add_argument("--verbose", action="store_true", help="show each run")
    arguments = parser.parse_args()

    print(
        "| Set | At the best or below | Mean excess | Worst | The rival's mean | No worse than it |"
    )
    print("|---" * 6 + "|")
    with ThreadPoolExecutor(max(arguments.cores // arguments.threads, 1)) as pool:
        for name in arguments.sets:
            futures = [
                pool.submit(measure, instance, seed, arguments)
                for instance in instances(arguments.folder, name)[:: arguments.every]
                for seed in arguments.seeds
            ]
            print(summary(name, [future.result() for future in futures]), flush=True)


if __name__ == "__main__":
    main()
