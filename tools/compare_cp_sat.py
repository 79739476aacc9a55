#!/usr/bin/env python3
"""The exact solver against OR-Tools CP-SAT, with the same time and cores. Needs `ortools`.

A set is as known_optima.instances() takes it. CP-SAT gets two models, each for the whole time, and
its better cost and better bound count. One has intervals, with one cumulative constraint for
identical machines, which leaves them no symmetry. The other, where it is small enough, has a
variable for each start of each job, whose linear relaxation is strong. Both get tight domains and a
complete hint from the better of two dispatching rules. Building them is not counted in its time.
"""

import argparse
import csv
import heapq
import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from known_optima import CORES, Instance, Run, instances, run
from ortools.sat.python import cp_model

LEAST_WORKERS = 8  # With fewer, CP-SAT leaves out the searches that give it a bound.
MOST_TIME_INDEXED_VARIABLES = 150_000


@dataclass(frozen=True)
class Job:
    p: int
    alpha: int
    beta: int
    due: int
    due_from: int
    release: int

    def earliness(self, start: int) -> int:
        return max(self.due_from - start - self.p, 0)

    def tardiness(self, start: int) -> int:
        return max(start + self.p - self.due, 0)

    def cost(self, start: int) -> int:
        return self.alpha * self.earliness(start) + self.beta * self.tardiness(start)


def read_jobs(path: Path) -> list[Job]:
    return [
        Job(
            int(row["p"]),
            int(row["alpha"]),
            int(row["beta"]),
            int(row["due"]),
            int(row.get("due_from") or row["due"]),
            int(row.get("release") or 0),
        )
        for row in csv.DictReader(path.read_text().splitlines())
    ]


def dispatch(jobs: list[Job], machines: int, priority: Callable[[Job], float]) -> list[int]:
    """Starts from list scheduling, each then put off while that is cheaper and there is room."""
    free = [(0, machine) for machine in range(machines)]
    starts = [0] * len(jobs)
    sequences: list[list[int]] = [[] for _ in range(machines)]
    for j in sorted(range(len(jobs)), key=lambda j: priority(jobs[j])):
        time, machine = heapq.heappop(free)
        starts[j] = max(time, jobs[j].release)
        sequences[machine].append(j)
        heapq.heappush(free, (starts[j] + jobs[j].p, machine))
    for sequence in sequences:
        until = math.inf
        for j in reversed(sequence):
            wanted = jobs[j].due_from if jobs[j].alpha > 0 else 0
            until = starts[j] = max(starts[j], int(min(wanted, until)) - jobs[j].p)
    return starts


def best_dispatch(jobs: list[Job], machines: int) -> list[int]:
    return min(
        dispatch(jobs, machines, lambda job: max(job.due, job.release + job.p)),
        dispatch(jobs, machines, lambda job: -job.beta / job.p),
        key=lambda starts: sum(map(Job.cost, jobs, starts)),
    )


def useful_starts(jobs: list[Job], machines: int, hint: list[int]) -> list[range]:
    last_wait = max(max(job.release, job.due_from - job.p if job.alpha else 0) for job in jobs)
    work = sum(job.p for job in jobs)
    return [
        range(job.release, max(last_wait + (work - job.p) // machines, hinted) + 1)
        for job, hinted in zip(jobs, hint, strict=True)
    ]


def interval_model(
    jobs: list[Job], machines: int, starts: list[range], hint: list[int]
) -> cp_model.CpModel:
    model = cp_model.CpModel()
    intervals, costs = [], []
    for job, allowed, hinted in zip(jobs, starts, hint, strict=True):
        start = model.new_int_var(allowed[0], allowed[-1], "")
        early = model.new_int_var(0, job.earliness(allowed[0]), "")
        tardy = model.new_int_var(0, job.tardiness(allowed[-1]), "")
        model.add(early >= job.due_from - start - job.p)
        model.add(tardy >= start + job.p - job.due)
        model.add_hint(start, hinted)
        model.add_hint(early, job.earliness(hinted))
        model.add_hint(tardy, job.tardiness(hinted))
        intervals.append(model.new_fixed_size_interval_var(start, job.p, ""))
        costs.append(job.alpha * early + job.beta * tardy)
    if machines == 1:
        model.add_no_overlap(intervals)
    else:
        model.add_cumulative(intervals, [1] * len(jobs), machines)
    model.minimize(sum(costs))
    return model


def time_indexed_model(
    jobs: list[Job], machines: int, starts: list[range], hint: list[int]
) -> cp_model.CpModel:
    """The number of busy machines flows from each time to the next, which keeps it sparse."""
    model = cp_model.CpModel()
    changes: defaultdict[int, list[cp_model.LinearExpr]] = defaultdict(list)
    costs = []
    for job, allowed, hinted in zip(jobs, starts, hint, strict=True):
        chosen = {start: model.new_bool_var("") for start in allowed}
        model.add_exactly_one(chosen.values())
        for start, variable in chosen.items():
            model.add_hint(variable, start == hinted)
            changes[start].append(variable)
            changes[start + job.p].append(-variable)
            costs.append(job.cost(start) * variable)
    before = 0
    for time in sorted(changes):
        busy = model.new_int_var(0, machines, "")
        model.add(busy == before + sum(changes[time]))
        model.add_hint(busy, sum(s <= time < s + job.p for job, s in zip(jobs, hint, strict=True)))
        before = busy
    model.minimize(sum(costs))
    return model


def run_cp_sat(instance: Instance, seconds: float) -> Run:
    jobs = read_jobs(instance.path)
    hint = best_dispatch(jobs, instance.machines)
    starts = useful_starts(jobs, instance.machines, hint)
    cost, bound, spent = sum(map(Job.cost, jobs, hint)), 0, math.inf
    small = sum(map(len, starts)) <= MOST_TIME_INDEXED_VARIABLES
    for build in (interval_model, time_indexed_model) if small else (interval_model,):
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds = seconds
        solver.parameters.num_workers = max(CORES, LEAST_WORKERS)
        status = solver.solve(build(jobs, instance.machines, starts, hint))
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            cost = min(cost, round(solver.objective_value))
        bound = max(bound, round(solver.best_objective_bound))
        spent = min(spent, solver.wall_time)
    return Run(instance, cost, bound, spent)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("sets", nargs="+")
    parser.add_argument("--each", type=int, default=2, help="instances of a set, evenly spaced")
    parser.add_argument("--seconds", type=float, default=10)
    arguments = parser.parse_args()

    print("| Instance | n | m | Cost | Bound | Seconds | CP-SAT's cost | Bound | Seconds |")
    print("|---" * 9 + "|")
    for chosen in arguments.sets:
        every = instances(arguments.folder, chosen)
        for k in range(arguments.each):
            one = every[(2 * k + 1) * len(every) // (2 * arguments.each)]
            runs = (
                run(one, algorithm="exact", threads=CORES, stop={"seconds": arguments.seconds}),
                run_cp_sat(one, arguments.seconds),
            )
            cells = " | ".join(f"{r.cost:,.0f} | {r.bound:,.0f} | {r.seconds:.2f}" for r in runs)
            print(f"| {one.name} | {one.n} | {one.machines} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
