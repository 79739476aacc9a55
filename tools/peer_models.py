"""The problem as OR-Tools CP-SAT and PyJobShop take it, for compare_cp_sat.py."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

import pyjobshop
from ortools.sat.python import cp_model
from plant_files import Job, Plant

MOST_TIME_INDEXED_VARIABLES = 400_000
MOST_ARCS = 500_000


@dataclass(frozen=True)
class Hint:
    sequences: list[list[int]]
    ends: list[int]
    cost: float  # Infinite if it misses a latest end.


def allowed(job: Job) -> dict[int, int]:
    """Its duration on each machine that can run it."""
    return {m: p for m, p in enumerate(job.durations) if p is not None}


def setup_time(plant: Plant, m: int, before: int | None, job: int) -> int:
    machine = plant.machines[m]
    if not machine.time:
        return 0
    return machine.first[job] if before is None else machine.time[before][job]


def dispatch(plant: Plant, priority: Callable[[Job], float]) -> Hint:
    """Each job goes where it ends first, and is then put off while that is cheaper."""
    jobs = plant.jobs
    ends = [0] * len(jobs)
    sequences: list[list[int]] = [[] for _ in plant.machines]
    for j in sorted(range(len(jobs)), key=lambda j: priority(jobs[j])):
        options = []
        for m, p in allowed(jobs[j]).items():
            last = sequences[m][-1] if sequences[m] else None
            free = plant.machines[m].available_from if last is None else ends[last]
            options.append((max(free + setup_time(plant, m, last, j), jobs[j].release) + p, m))
        ends[j], m = min(options)
        sequences[m].append(j)
    cost = 0.0
    for m, sequence in enumerate(sequences):
        for j, after in reversed(list(zip(sequence, [*sequence[1:], None], strict=False))):
            wanted = min(jobs[j].due_from * (jobs[j].alpha > 0), jobs[j].latest_end or math.inf)
            if after is not None:
                start = ends[after] - allowed(jobs[after])[m]
                wanted = min(wanted, start - setup_time(plant, m, j, after))
                cost += plant.machines[m].cost[j][after] if plant.machines[m].cost else 0
            ends[j] = max(ends[j], int(wanted))
            cost += (
                jobs[j].cost(ends[j]) if ends[j] <= (jobs[j].latest_end or math.inf) else math.inf
            )
    return Hint(sequences, ends, cost)


def best_dispatch(plant: Plant) -> Hint:
    return min(
        dispatch(plant, lambda job: max(job.due, job.release + min(allowed(job).values()))),
        dispatch(plant, lambda job: -job.beta / min(allowed(job).values())),
        dispatch(plant, lambda job: job.latest_end or math.inf),
        key=lambda hint: hint.cost,
    )


def useful_ends(plant: Plant, hint: Hint) -> list[range]:
    """Where any machine can take over another's last job for nothing, they share the work."""
    jobs, machines = plant.jobs, plant.machines
    wait = max(max(job.release, job.due_from * (job.alpha > 0)) for job in jobs)
    wait = max(wait, *(machine.available_from for machine in machines))
    lengths = [
        max(
            p + max([*machines[m].first[j : j + 1], *(row[j] for row in machines[m].time), 0])
            for m, p in allowed(job).items()
        )
        for j, job in enumerate(jobs)
    ]
    shares = all(None not in job.durations for job in jobs) and not any(
        any(map(any, machine.cost)) for machine in machines
    )
    horizon = wait + max(lengths) + sum(lengths) // (len(machines) if shares else 1)
    return [
        range(
            job.release + min(allowed(job).values()),
            min(max(horizon, end), job.latest_end or horizon + end) + 1,
        )
        for job, end in zip(jobs, hint.ends, strict=True)
    ]


def interval_model(plant: Plant, windows: list[range], hint: Hint) -> cp_model.CpModel:
    """Identical machines are one cumulative constraint, which leaves them no symmetry."""
    model = cp_model.CpModel()
    ends, costs = [], []
    for job, window, hinted in zip(plant.jobs, windows, hint.ends, strict=True):
        ends.append(model.new_int_var(window[0], window[-1], ""))
        early = model.new_int_var(0, max(job.due_from - window[0], 0), "")
        tardy = model.new_int_var(0, max(window[-1] - job.due, 0), "")
        model.add(early >= job.due_from - ends[-1])
        model.add(tardy >= ends[-1] - job.due)
        model.add_hint(ends[-1], hinted)
        model.add_hint(early, max(job.due_from - hinted, 0))
        model.add_hint(tardy, max(hinted - job.due, 0))
        costs.append(job.alpha * early + job.beta * tardy)
    if plant.has_identical_machines:
        lengths = [allowed(job)[0] for job in plant.jobs]
        intervals = [
            model.new_fixed_size_interval_var(end - p, p, "")
            for end, p in zip(ends, lengths, strict=True)
        ]
        if len(plant.machines) == 1:
            model.add_no_overlap(intervals)
        else:
            model.add_cumulative(intervals, [1] * len(intervals), len(plant.machines))
    else:
        costs += add_machines(model, plant, ends, hint)
    model.minimize(sum(costs))
    return model


def add_machines(
    model: cp_model.CpModel, plant: Plant, ends: list[cp_model.IntVar], hint: Hint
) -> list[cp_model.LinearExpr]:
    """A machine with set-ups is a circuit through its jobs. Returns the set-ups' costs."""
    runs_on = [{m: model.new_bool_var("") for m in allowed(job)} for job in plant.jobs]
    for choices in runs_on:
        model.add_exactly_one(choices.values())
    costs = []
    depot = len(plant.jobs)
    for m, machine in enumerate(plant.machines):
        lengths = {j: allowed(job)[m] for j, job in enumerate(plant.jobs) if m in runs_on[j]}
        intervals = []
        for j, p in lengths.items():
            there = runs_on[j][m]
            model.add_hint(there, j in hint.sequences[m])
            earliest = max(plant.jobs[j].release, machine.available_from)
            model.add(ends[j] - p >= earliest).only_enforce_if(there)
            intervals.append(model.new_optional_fixed_size_interval_var(ends[j] - p, p, there, ""))
        model.add_no_overlap(intervals)
        if not machine.time:
            continue
        hinted = set(pairwise([depot, *hint.sequences[m], depot]))
        arcs = [(j, j, ~runs_on[j][m]) for j in lengths]
        for i in [*lengths, depot]:
            for j in [*lengths, depot]:
                if i == j != depot:
                    continue
                arc = model.new_bool_var("")
                model.add_hint(arc, (i, j) in hinted)
                arcs.append((i, j, arc))
                if j == depot:
                    continue
                free = machine.available_from if i == depot else ends[i]
                lag = setup_time(plant, m, None if i == depot else i, j) + lengths[j]
                model.add(ends[j] >= free + lag).only_enforce_if(arc)
                if i != depot and machine.cost[i][j]:
                    costs.append(machine.cost[i][j] * arc)
        model.add_circuit(arcs)
    return costs


def time_indexed_model(plant: Plant, windows: list[range], hint: Hint) -> cp_model.CpModel:
    """For machines without set-ups. The number of busy ones flows from each time to the next, which
    keeps it sparse. Identical machines are counted together."""
    model = cp_model.CpModel()
    pools = 1 if plant.has_identical_machines else len(plant.machines)
    pool_of = {j: m % pools for m, sequence in enumerate(hint.sequences) for j in sequence}
    changes: defaultdict[tuple[int, int], list[cp_model.LinearExpr]] = defaultdict(list)
    hinted: defaultdict[tuple[int, int], int] = defaultdict(int)
    costs = []
    for j, (job, window) in enumerate(zip(plant.jobs, windows, strict=True)):
        chosen = []
        for m, p in allowed(job).items():
            first = max(job.release, plant.machines[m].available_from) + p
            for end in range(first, window.stop) if m < pools else ():
                chosen.append(model.new_bool_var(""))
                is_hinted = (m, end) == (pool_of[j], hint.ends[j])
                model.add_hint(chosen[-1], is_hinted)
                costs.append(job.cost(end) * chosen[-1])
                for time, sign in (end - p, 1), (end, -1):
                    changes[m, time].append(sign * chosen[-1])
                    hinted[m, time] += sign * is_hinted
        model.add_exactly_one(chosen)
    before, hinted_busy = 0, 0
    for key in sorted(changes):  # Each pool ends with none busy.
        busy = model.new_int_var(0, len(plant.machines) // pools, "")
        model.add(busy == before + sum(changes[key]))
        hinted_busy += hinted[key]
        model.add_hint(busy, hinted_busy)
        before = busy
    model.minimize(sum(costs))
    return model


def arcs_of(plant: Plant) -> int:
    return sum(
        sum(m in allowed(job) for job in plant.jobs) ** 2
        for m, machine in enumerate(plant.machines)
        if machine.time
    )


def cp_sat_models(plant: Plant, hint: Hint) -> Iterator[cp_model.CpModel]:
    windows = useful_ends(plant, hint)
    if arcs_of(plant) <= MOST_ARCS:
        yield interval_model(plant, windows, hint)
    pools = 1 if plant.has_identical_machines else len(plant.machines)
    if not arcs_of(plant) and pools * sum(map(len, windows)) <= MOST_TIME_INDEXED_VARIABLES:
        yield time_indexed_model(plant, windows, hint)


def pyjobshop_model(plant: Plant) -> pyjobshop.Model | None:
    """None where it cannot state the problem. It has no due windows or set-up costs, and one weight
    for both of a job's rates."""
    ratios = {
        Fraction(job.alpha, job.alpha + job.beta) for job in plant.jobs if job.alpha + job.beta
    }
    has_windows = any(job.alpha and job.due_from != job.due for job in plant.jobs)
    has_costs = any(any(map(any, machine.cost)) for machine in plant.machines)
    if len(ratios) != 1 or has_windows or has_costs or arcs_of(plant) > MOST_ARCS:
        return None
    early, both = ratios.pop().as_integer_ratio()
    model = pyjobshop.Model()
    model.set_objective(weight_total_earliness=early, weight_total_tardiness=both - early)
    tasks = []
    for job in plant.jobs:
        limit = {} if job.latest_end is None else {"deadline": job.latest_end}
        weight = (job.alpha + job.beta) // both
        tasks.append(model.add_task(model.add_job(weight, job.release, due_date=job.due, **limit)))
    for m, machine in enumerate(plant.machines):
        resource = model.add_machine()
        own = [j for j, job in enumerate(plant.jobs) if m in allowed(job)]
        for j in own:
            model.add_mode(tasks[j], resource, allowed(plant.jobs[j])[m])
        for i, j in ((i, j) for i in own for j in own if machine.time and i != j):
            model.add_setup_time(resource, tasks[i], tasks[j], machine.time[i][j])
        if machine.available_from or any(machine.first):  # A task stands for the machine's start.
            start = model.add_task(latest_start=0)
            model.add_mode(start, resource, machine.available_from)
            for j in own:
                model.add_setup_time(resource, start, tasks[j], setup_time(plant, m, None, j))
    return model
