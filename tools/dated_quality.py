#!/usr/bin/env python3
"""How close MEGA's defaults come to the known optima of instances with due dates.

Usage: tools/dated_quality.py FOLDER SET[:MOST_JOBS]... [--seed N]

FOLDER/reference.csv has the columns file, n, machines and optimum, and a set is the first part of a
file's path. A run ends at the optimum, or after 5n + 200 generations without gain.
"""

import argparse
import csv
import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean

PROGRAM = Path(__file__).resolve().parent.parent / "build/mega_gpu"


def run(folder: Path, row: dict[str, str], seed: int) -> tuple[float, float]:
    """The excess over the optimum in per cent, and the seconds."""
    optimum = int(row["optimum"])
    config = {
        "instance": {"file": str(folder.resolve() / row["file"])},
        "machines": int(row["machines"]),
        "seed": seed,
        "threads": 1,
        "stop": {"stall_generations": 5 * int(row["n"]) + 200, "cost": optimum},
    }
    command = [str(PROGRAM), "--config", "/dev/stdin", "--json", "--quiet"]
    result = json.loads(subprocess.check_output(command, input=json.dumps(config), text=True))
    if result["cost"] < optimum:
        sys.exit(f"{row['file']}: the cost {result['cost']} is below the optimum {optimum}")
    return 100 * (result["cost"] - optimum) / max(optimum, 1), result["seconds"]["total"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("sets", nargs="+")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    table = list(csv.DictReader((arguments.folder / "reference.csv").read_text().splitlines()))

    print("| Set | At the optimum | Mean excess | Worst | Mean seconds |\n|---|---|---|---|---|")
    for chosen in arguments.sets:
        name, _, most = chosen.partition(":")
        rows = [row for row in table if row["file"].startswith(f"{name}/") and row["optimum"]]
        rows = [row for row in rows if not most or int(row["n"]) <= int(most)]
        with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
            runs = list(pool.map(lambda row: run(arguments.folder, row, arguments.seed), rows))
        excess, seconds = zip(*runs, strict=True)
        print(
            f"| {chosen} | {excess.count(0)} of {len(rows)} | {mean(excess):.3f}% "
            f"| {max(excess):.2f}% | {mean(seconds):.2f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
