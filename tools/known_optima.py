"""Instances with known optima, and running the program on them. For the benchmark scripts."""

import csv
import json
import math
import os
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = Path(os.environ.get("MEGA_BUILD_DIR", ROOT / "build")) / "mega_gpu"
NO_SCHEDULE = 5  # The exit code.
CORES = len(os.sched_getaffinity(0))


@dataclass(frozen=True)
class Instance:
    path: Path
    n: int
    machines: int
    optimum: int | None = None
    best: int | None = None  # The least cost that is known, proven or not.

    @property
    def name(self) -> str:
        return f"{self.path.parent.name}/{self.path.stem}"


@dataclass(frozen=True)
class Run:
    instance: Instance
    cost: float  # Infinite without a schedule. So is the bound, if it is proven that there is none.
    bound: float
    seconds: float
    seconds_to_best: float = 0
    megabytes: float = 0

    def __post_init__(self) -> None:
        optimum = self.instance.optimum
        if optimum is not None and not self.bound <= optimum <= self.cost:
            sys.exit(f"{self.instance.name}: {optimum} is not in [{self.bound}, {self.cost}]")
        if self.instance.best is not None and self.bound > self.instance.best:
            sys.exit(f"{self.instance.name}: the bound {self.bound} is above a known cost")

    @property
    def proven(self) -> bool:
        return self.bound == self.cost

    @property
    def gap(self) -> float:
        """In per cent of the cost."""
        return 0 if self.proven else 100 * (1 - self.bound / max(self.cost, 1))

    @property
    def excess(self) -> float | None:
        """In per cent of the optimum. A proof stands in for an unknown optimum."""
        optimum = self.instance.optimum
        if optimum is None:
            return 0 if self.proven else None
        return 100 * (self.cost - optimum) / max(optimum, 1)


def listed(folder: Path) -> Iterator[tuple[str, Instance]]:
    for name in "reference.csv", "machines.csv":
        for row in csv.DictReader((folder / name).read_text().splitlines()):
            cost = row.get("optimum") or row.get("best")
            best = int(cost) if cost else None
            optimum = best if row.get("proven", "1") == "1" else None
            size = int(row["n"]), int(row["machines"])
            yield row["file"], Instance(folder.resolve() / row["file"], *size, optimum, best)


def instances(folder: Path, chosen: str) -> list[Instance]:
    """From two lists in FOLDER, which both have the columns file, n and machines. reference.csv
    adds optimum, and machines.csv adds best and proven.

    `chosen` is the start of a file's path, such as wt100 or spread/200, and then perhaps a colon
    and the most jobs.
    """
    start, _, most = chosen.partition(":")
    start += "" if "/" in start else "/"
    found = [
        one
        for file, one in listed(folder)
        if file.startswith(start) and (not most or one.n <= int(most))
    ]
    return found or sys.exit(f"{folder} lists no instance of {chosen}")


def run(instance: Instance, **settings: Any) -> Run:
    config = {"instance": {"file": str(instance.path)}, "machines": instance.machines, **settings}
    command = [str(PROGRAM), "--config", "/dev/stdin", "--json", "--quiet"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert process.stdin
        assert process.stdout
        with process.stdin:
            process.stdin.write(json.dumps(config).encode())
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)  # Popen.wait() drops the peak memory.
    if os.waitstatus_to_exitcode(status) not in (0, NO_SCHEDULE):
        sys.exit(f"{instance.name}: the program failed")
    result = json.loads(output)
    seconds = result["seconds"]
    return Run(
        instance,
        result["cost"] if status == 0 else math.inf,
        math.inf if result["status"] == "infeasible" else result["lower_bound"],
        seconds["total"],
        seconds["to_best"],
        usage.ru_maxrss * 1024 / 1e6,
    )
