"""Instances with known optima, and running the program on them. For the benchmark scripts."""

import csv
import json
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = Path(os.environ.get("MEGA_BUILD_DIR", ROOT / "build")) / "mega_gpu"
CORES = len(os.sched_getaffinity(0))


@dataclass(frozen=True)
class Instance:
    path: Path
    n: int
    machines: int
    optimum: int | None = None

    @property
    def name(self) -> str:
        return f"{self.path.parent.name}/{self.path.stem}"


@dataclass(frozen=True)
class Run:
    instance: Instance
    cost: float
    bound: float
    seconds: float
    seconds_to_best: float = 0
    megabytes: float = 0

    def __post_init__(self) -> None:
        optimum = self.instance.optimum
        if optimum is not None and not self.bound <= optimum <= self.cost:
            sys.exit(f"{self.instance.name}: {optimum} is not in [{self.bound}, {self.cost}]")

    @property
    def proven(self) -> bool:
        return self.bound == self.cost

    @property
    def gap(self) -> float:
        """In per cent of the cost."""
        return 100 * (self.cost - self.bound) / max(self.cost, 1)

    @property
    def excess(self) -> float | None:
        """In per cent of the optimum. A proof stands in for an unknown optimum."""
        optimum = self.instance.optimum
        if optimum is None:
            return 0 if self.proven else None
        return 100 * (self.cost - optimum) / max(optimum, 1)


def instances(folder: Path, chosen: str) -> list[Instance]:
    """From FOLDER/reference.csv, which has the columns file, n, machines and optimum.

    `chosen` is the start of a file's path, such as wt100 or spread/200, and then perhaps a colon
    and the most jobs.
    """
    start, _, most = chosen.partition(":")
    start += "" if "/" in start else "/"
    found = [
        Instance(
            folder.resolve() / row["file"],
            int(row["n"]),
            int(row["machines"]),
            int(row["optimum"]) if row["optimum"] else None,
        )
        for row in csv.DictReader((folder / "reference.csv").read_text().splitlines())
        if row["file"].startswith(start) and (not most or int(row["n"]) <= int(most))
    ]
    return found or sys.exit(f"{folder}/reference.csv has no instance of {chosen}")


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
    if status != 0:
        sys.exit(f"{instance.name}: the program failed")
    result = json.loads(output)
    seconds = result["seconds"]
    return Run(
        instance,
        result["cost"],
        result["lower_bound"],
        seconds["total"],
        seconds["to_best"],
        usage.ru_maxrss * 1024 / 1e6,
    )
