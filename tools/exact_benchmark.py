#!/usr/bin/env python3
"""The exact solver on instances with due dates: proofs, costs, gaps, time and memory.

It fails if a bound is above a known optimum, or a cost below one. FOLDER is as
known_optima.instances() takes it. The part "large" is generated, and needs no folder.
"""

import argparse
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import mean, median

from known_optima import CORES, PROGRAM, Instance, Run, instances, run


@dataclass(frozen=True)
class Part:
    sets: tuple[str, ...]
    seconds: float
    threads: int = CORES
    stops_at_optimum: bool = False  # Its gap is then the gap at that moment.


PARTS = {
    "small": Part(("sks:100", "bky:100", "wt100", "spread:100"), 60, threads=1),
    "spread": Part(("spread/200",), 60),
    "wt1000": Part(("wt1000",), 60, stops_at_optimum=True),
    "parallel": Part(("parallel",), 10, stops_at_optimum=True),
    "shop": Part(("shop",), 10),
    "large": Part((), 10),
}


def generated(folder: Path, n: int, machines: int) -> Instance:
    path = folder / f"{n}.csv"
    recipe = f"--due-dates --releases --n {n} --machines {machines}"
    path.write_bytes(subprocess.check_output([str(PROGRAM), "generate", *recipe.split()]))
    return Instance(path, n, machines)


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
    chosen = [one for start in part.sets for one in instances(arguments.folder, start)]

    def solve(instance: Instance) -> Run:
        stop = {
            "seconds": arguments.seconds or part.seconds,
            "cost": instance.optimum if part.stops_at_optimum else None,
        }
        done = run(instance, algorithm="exact", threads=threads, stop=stop)
        if arguments.verbose:
            print(
                f"{instance.name}: excess {done.excess}%, gap {done.gap:.2g}%, "
                f"best at {done.seconds_to_best:.2f} s of {done.seconds:.2f}",
                file=sys.stderr,
            )
        return done

    with ThreadPoolExecutor(max(CORES // threads, 1)) as pool:
        runs = pool.map(solve, chosen[:: arguments.every] or [generated(scratch, 10_000, 20)])
        return summary(name, threads, list(runs))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--every", type=int, default=1, help="2 takes every second instance")
    parser.add_argument("--seconds", type=float, help="instead of each part's own limit")
    parser.add_argument("--threads", type=int, help="for a run; spare cores take other runs")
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
