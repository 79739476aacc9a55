"""Job files in whole numbers, as the benchmark scripts need them: to model, and to shuffle."""

import csv
import json
from dataclasses import dataclass
from random import Random
from typing import Any

from known_optima import Instance

File = dict[str, Any]


@dataclass(frozen=True)
class Job:
    durations: tuple[int | None, ...]  # On each machine.
    alpha: int
    beta: int
    due: int
    due_from: int
    release: int
    latest_end: int | None

    def cost(self, end: int) -> int:
        return self.alpha * max(self.due_from - end, 0) + self.beta * max(end - self.due, 0)


@dataclass(frozen=True)
class Machine:
    """Its set-ups are from job to job, and empty if it has none."""

    available_from: int
    first: list[int]
    time: list[list[int]]
    cost: list[list[int]]


@dataclass(frozen=True)
class Plant:
    jobs: list[Job]
    machines: list[Machine]

    @property
    def has_identical_machines(self) -> bool:
        plain = all(not one.time and not one.available_from for one in self.machines)
        return plain and all(len(set(j.durations)) == 1 and j.latest_end is None for j in self.jobs)


def load(instance: Instance) -> File:
    """With a list of machines, each job's duration on each, and each machine's own set-ups."""
    text = instance.path.read_text()
    if instance.path.suffix == ".csv":
        rows = csv.DictReader(text.splitlines())
        jobs = [
            {key: int(cell) for key, cell in row.items() if cell and key != "id"} for row in rows
        ]
        file: File = {"jobs": jobs}
    else:
        file = json.loads(text)
    given = file.get("machines")
    machines = given if isinstance(given, list) else [{} for _ in range(instance.machines)]
    for machine in machines:
        if setups := machine.get("setups") or file.get("setups"):
            machine["setups"] = {"families": list(range(len(file["jobs"])))} | setups
    for j, job in enumerate(file["jobs"]):
        if not isinstance(job["p"], list):
            job["p"] = [job["p"]] * len(machines)
        if any("setups" in machine for machine in machines):
            job.setdefault("family", j)
    return {"jobs": file["jobs"], "machines": machines}


def shuffled(instance: Instance, seed: int) -> File:
    """The same problem, with its jobs and machines in another order."""
    file, random = load(instance), Random(seed)
    order = random.sample(range(instance.machines), instance.machines)
    jobs = [job | {"p": [job["p"][m] for m in order]} for job in file["jobs"]]
    return {
        "jobs": random.sample(jobs, len(jobs)),
        "machines": [file["machines"][m] for m in order],
    }


def read_machine(machine: File, jobs: list[File]) -> Machine:
    setups = machine.get("setups", {})
    rows = [setups["families"].index(job["family"]) for job in jobs] if setups else []

    def by_job(key: str) -> list[list[int]]:
        return [[setups[key][i][j] if key in setups else 0 for j in rows] for i in rows]

    first = [setups["first"][j] if "first" in setups else 0 for j in rows]
    return Machine(machine.get("available_from", 0), first, by_job("time"), by_job("cost"))


def read_plant(instance: Instance) -> Plant:
    file = load(instance)
    jobs = [
        Job(
            tuple(job["p"]),
            job["alpha"],
            job["beta"],
            job["due"],
            job.get("due_from", job["due"]),
            job.get("release", 0),
            job.get("latest_end"),
        )
        for job in file["jobs"]
    ]
    return Plant(jobs, [read_machine(machine, file["jobs"]) for machine in file["machines"]])
