#!/usr/bin/env python3
"""The exact solver on instances with due dates: proofs, costs, gaps, time and memory.

It fails if a bound is above a known cost, or a cost below a known optimum. FOLDER is as
known_optima.instances() takes it. The parts large, full, twelve and twenty are generated. With
--shuffles, each instance runs again with its jobs and machines in other orders and with other
seeds, and no run's bound may be above another's cost.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from random import Random
from statistics import mean, median

from known_optima import CORES, PROGRAM, Instance, Run, instances, run
from plant_files import File, shuffled
from tuning_instances import any_mix, busy_machines


@dataclass(frozen=True)
class Part:
    sets: tuple[str, ...] | Callable[[Path], list[Instance]]  # Or what writes them to a folder.
    seconds: float
    threads: int = CORES
    stops_at_optimum: bool = False  # Its gap is then the gap at that moment.
    every: int = 1


def saved(path: Path, file: File) -> Instance:
    path.write_text(json.dumps(file))
    machines = file["machines"]
    return Instance(
        path, len(file["jobs"]), machines if isinstance(machines, int) else len(machines)
    )


def large(folder: Path) -> list[Instance]:
    path = folder / "large.csv"
    recipe = "--due-dates --releases --n 10000 --machines 20"
    path.write_bytes(subprocess.check_output([str(PROGRAM), "generate", *recipe.split()]))
    return [Instance(path, 10_000, 20)]


def full(folder: Path) -> list[Instance]:
    return [saved(folder / "full.json", busy_machines(Random(1), 10_000, 40, False, load=0.9))]


def mixes(n: int, count: int, folder: Path) -> list[Instance]:
    return [saved(folder / f"{n}_{seed}.json", any_mix(Random(seed), n)) for seed in range(count)]


PARTS = {
    "small": Part(("sks:100", "bky:100", "wt100", "spread:100"), 60, threads=1),
    "spread": Part(("spread/200",), 60),
    "wt1000": Part(("wt1000",), 60, stops_at_optimum=True),
    "parallel": Part(("parallel",), 10, stops_at_optimum=True),
    "shop": Part(("shop",), 10),
    "large": Part(large, 10),
    "twelve": Part(partial(mixes, 12, 500), 2, threads=1),
    "twenty": Part(partial(mixes, 20, 100), 2, threads=1),
    "windows": Part(("windows",), 2),
    "airland44": Part(("airland:44",), 10),
    "airland": Part(("airland/09", "airland/1"), 10),
    "unrelated": Part(("unrelated",), 30),
    "wtsds": Part(("wtsds",), 60, every=4),
    "week": Part(("week",), 30),
    "plant": Part(("plant",), 30),
    "industrial": Part(("industrial",), 30),
    "full": Part(full, 60),
}


def summary(name: str, threads: int, runs: list[Run]) -> str:
    excess = [one.excess for one in runs if one.excess is not None]
    at_optimum = [one.seconds_to_best for one in runs if one.excess == 0]
    cells = (
        name,
        threads,
        f"{sum(one.proven for one in runs)} of {len(runs)}",
        f"{len(at_optimum)}, by {max(at_optimum):.1f} s" if at_optimum else "",
        f"{mean(excess):.2g}%" if excess else "",
        f"{median(one.gap for one in runs):.2g}%",
        f"{sum(one.seconds for one in runs):.1f}",
        f"{max(one.seconds for one in runs):.1f}",
        f"{max(one.megabytes for one in runs):.0f}",
    )
    return f"| {' | '.join(map(str, cells))} |"


def run_part(name: str, arguments: argparse.Namespace, scratch: Path) -> str:
    part = PARTS[name]
    threads = arguments.threads or part.threads
    if callable(part.sets):
        chosen = part.sets(scratch)
    else:
        chosen = [one for start in part.sets for one in instances(arguments.folder, start)]

    def solve(instance: Instance, seed: int) -> Run:
        stop = {
            "seconds": arguments.seconds or part.seconds,
            "cost": instance.optimum if part.stops_at_optimum else None,
        }
        done = run(instance, algorithm="exact", threads=threads, stop=stop, seed=seed)
        if arguments.verbose:
            print(
                f"{instance.name}, m = {instance.machines}: cost {done.cost}, gap {done.gap:.2g}%, "
                f"best at {done.seconds_to_best:.2f} s of {done.seconds:.2f}",
                file=sys.stderr,
            )
        return done

    def solve_in_all_orders(instance: Instance) -> Run:
        runs = [solve(instance, 1)]
        for seed in range(2, 2 + arguments.shuffles):
            path = scratch / f"{instance.path.stem}_{instance.machines}_shuffled.json"
            path.write_text(json.dumps(shuffled(instance, seed)))
            runs.append(solve(replace(instance, path=path), seed))
        if max(one.bound for one in runs) > min(one.cost for one in runs):
            sys.exit(f"{instance.name}: a bound is above the cost in another order")
        return runs[0]

    with ThreadPoolExecutor(max(CORES // threads, 1)) as pool:
        runs = pool.map(solve_in_all_orders, chosen[:: arguments.every or part.every])
        return summary(name, threads, list(runs))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--every", type=int, help="2 takes every second instance")
    parser.add_argument("--seconds", type=float, help="instead of each part's own limit")
    parser.add_argument("--threads", type=int, help="for a run; spare cores take other runs")
    parser.add_argument("--shuffles", type=int, default=0, help="more runs of each instance")
    parser.add_argument("--verbose", action="store_true", help="show each run")
    arguments = parser.parse_args()

    print(
        "| Part | Threads | Proven | At the optimum | Mean excess | Median gap | Seconds in all "
        "| Slowest | Peak MB |\n" + "|---" * 9 + "|"
    )
    with tempfile.TemporaryDirectory() as scratch:
        for name in arguments.parts:
            print(run_part(name, arguments, Path(scratch)), flush=True)


if __name__ == "__main__":
    main()
