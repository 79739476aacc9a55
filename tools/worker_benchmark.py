#!/usr/bin/env python3
"""What more cores gain: cost against workers at fixed moves, and against threads in a fixed time.

workers  runs build/bench_workers. A size such as 16x1 is 16 workers that each make the usual
         moves, and 1x10 is one worker with ten times as many. 64x1x2 also fixes 2 members.
threads  runs `solve` under MEGA_CORES, so that any number of threads share this machine's cores.

Each figure compares a run with that of the first size on the same file and seed.
"""

import argparse
import json
import os
import subprocess
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path
from statistics import geometric_mean, mean

from known_optima import CORES, PROGRAM

Result = dict[str, float]


def run_workers(file: Path, seed: int, size: str, arguments: argparse.Namespace) -> Result:
    workers, times, *members = size.split("x")
    moves = arguments.moves * float(times)
    command = [PROGRAM.with_name("bench_workers"), file, seed, moves, workers, *members]
    result: Result = json.loads(subprocess.check_output(list(map(str, command))))
    return result


def run_threads(file: Path, seed: int, size: str, arguments: argparse.Namespace) -> Result:
    command = [PROGRAM, "solve", file, "--seconds", arguments.seconds, "--set", f"seed={seed}"]
    words = [*map(str, command), "--set", "backend=cpu", "--json", "--quiet"]
    result = json.loads(subprocess.check_output(words, env=os.environ | {"MEGA_CORES": size}))
    return {"cost": result["cost"], "seconds": result["seconds"]["total"]}


def print_table(results: dict[tuple[Path, int, str], Result], sizes: list[str]) -> None:
    folders = list(dict.fromkeys(file.parent.name for file, _, _ in results))
    print(f"\n| Size | {' | '.join(folders)} | Mean | Worst | Modelled speed-up |")
    print("|---" * (len(folders) + 4) + "|")
    for size in sizes:
        own = {(file, seed): run for (file, seed, its), run in results.items() if its == size}
        excess = {
            (file, seed): 100 * (run["cost"] / results[file, seed, sizes[0]]["cost"] - 1)
            for (file, seed), run in own.items()
        }
        by_folder = (
            mean(value for (file, _), value in excess.items() if file.parent.name == folder)
            for folder in folders
        )
        figures = [*by_folder, mean(excess.values()), max(excess.values())]
        speedups = [
            run["seconds"] / run["modelled_seconds"]
            for run in own.values()
            if "modelled_seconds" in run
        ]
        speedup = f"{geometric_mean(speedups):.1f}" if speedups else ""
        print(f"| {size} | {' | '.join(f'{value:+.1f}%' for value in figures)} | {speedup} |")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("part", choices=["workers", "threads"])
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--sizes", nargs="+", required=True)
    parser.add_argument("--seeds", type=int, nargs="+", default=[1])
    parser.add_argument("--moves", type=float, default=3, help="a worker's usual, in millions")
    parser.add_argument("--seconds", type=float, default=10, help="for threads")
    arguments = parser.parse_args()

    is_timed = arguments.part == "threads"
    run: Callable[..., Result] = run_threads if is_timed else run_workers

    def measure(key: tuple[Path, int, str]) -> Result:
        result = run(*key, arguments)
        print(*key, json.dumps(result), flush=True)
        return result

    keys = list(product(arguments.files, arguments.seeds, arguments.sizes))
    with ThreadPoolExecutor(1 if is_timed else CORES) as pool:
        results = dict(zip(keys, pool.map(measure, keys), strict=True))
    print_table(results, arguments.sizes)


if __name__ == "__main__":
    main()
