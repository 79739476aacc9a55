#!/usr/bin/env python3
"""The exact solver against OR-Tools CP-SAT and PyJobShop, with the same time and cores. Needs both.

A set is as known_optima.instances() takes it. CP-SAT gets up to two models, each for the whole
time, and its better cost and better bound count. One has intervals, and a circuit for each machine
with set-ups. The other, for machines without, has a variable for each end of each job, whose linear
relaxation is strong. Both get tight domains and a complete hint from the best of three dispatching
rules, whose cost stands where a model is too large. PyJobShop runs as it comes, where it can state
the problem. Building a model is not counted in its time.
"""

import argparse
import math
from pathlib import Path

from known_optima import CORES, Instance, Run, instances, run
from ortools.sat.python import cp_model
from peer_models import best_dispatch, cp_sat_models, pyjobshop_model
from plant_files import read_plant

LEAST_WORKERS = 8  # With fewer, CP-SAT leaves out the searches that give it a bound.


def run_cp_sat(instance: Instance, seconds: float) -> Run:
    plant = read_plant(instance)
    hint = best_dispatch(plant)
    cost, bound, spent = hint.cost, 0, []
    for model in cp_sat_models(plant, hint):
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds = seconds
        solver.parameters.num_workers = max(CORES, LEAST_WORKERS)
        if solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            cost = min(cost, round(solver.objective_value))
        bound = max(bound, round(solver.best_objective_bound))
        spent.append(solver.wall_time)
    return Run(instance, cost, bound, min(spent, default=0))


def run_pyjobshop(instance: Instance, seconds: float) -> Run | None:
    model = pyjobshop_model(read_plant(instance))
    if model is None:
        return None
    result = model.solve(time_limit=seconds, display=False, num_workers=max(CORES, LEAST_WORKERS))
    return Run(instance, result.objective, result.lower_bound, result.runtime)


def cells(one: Run | None) -> str:
    if one is None:
        return "| |"
    cost = f"{one.cost:,.0f}" if math.isfinite(one.cost) else "none"
    return f"{cost} | {one.bound:,.0f} | {one.seconds:.2f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("sets", nargs="+")
    parser.add_argument("--each", type=int, default=2, help="instances of a set, evenly spaced")
    parser.add_argument("--seconds", type=float, default=10)
    arguments = parser.parse_args()

    columns = (f"{name} | Bound | Seconds" for name in ("Cost", "CP-SAT's", "PyJobShop's"))
    print(f"| Instance | n | m | {' | '.join(columns)} |\n" + "|---" * 12 + "|")
    for chosen in arguments.sets:
        every = instances(arguments.folder, chosen)
        for k in range(arguments.each):
            one = every[(2 * k + 1) * len(every) // (2 * arguments.each)]
            runs = (
                run(one, algorithm="exact", threads=CORES, stop={"seconds": arguments.seconds}),
                run_cp_sat(one, arguments.seconds),
                run_pyjobshop(one, arguments.seconds),
            )
            row = " | ".join(map(cells, runs))
            print(f"| {one.name} | {one.n} | {one.machines} | {row} |", flush=True)


if __name__ == "__main__":
    main()
