#!/usr/bin/env python3
"""MEGA beside pymoo's permutation GA with a NumPy-vectorised cost.

Usage: tools/compare_pymoo.py [--seconds 60] [--seeds 3]   (after: pip install . pymoo)

Both get one thread, the same instances and seeds, and the optimum as the cost at which to stop.
pymoo gets MEGA's whole evaluation, V-shape sort included, and runs in three set-ups: its own
documented one, that without its costly search for duplicates, and that with MEGA's population.
"""

import argparse
import os
import statistics
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

os.environ["OMP_NUM_THREADS"] = "1"
sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "examples"))

import mega_gpu
import numpy as np
from numpy.typing import NDArray
from pymoo_evaluator import Scheduling, permutation_ga

Matrix = NDArray[Any]
H = 0.6


class NumpyCost:
    """Algorithm 1, the V-shape sort, Algorithm 1 and the cost, with no loop over individuals."""

    def __init__(self, p: Matrix, alpha: Matrix, beta: Matrix, due: int) -> None:
        self.p, self.alpha, self.beta, self.due = p, alpha, beta, due
        self.early_rank = np.argsort(np.argsort(-p / alpha, kind="stable"))
        self.tardy_rank = np.argsort(np.argsort(p / beta, kind="stable")) + len(p) + 1

    def completions(self, rows: Matrix) -> Matrix:
        ends = self.p[rows].cumsum(axis=1)
        median = ((self.alpha + self.beta)[rows].cumsum(axis=1) >= self.beta.sum()).argmax(axis=1)
        starts = np.maximum(self.due - ends[np.arange(len(rows)), median], 0)
        return np.asarray(ends + starts[:, None])

    def __call__(self, rows: Matrix) -> Matrix:
        ends = self.completions(rows)
        later = np.where(ends - self.p[rows] < self.due, len(self.p), self.tardy_rank[rows])
        keys = np.where(ends <= self.due, self.early_rank[rows], later)
        rows = np.take_along_axis(rows, keys.argsort(axis=1), axis=1)
        late = self.completions(rows) - self.due
        return np.asarray((np.where(late > 0, self.beta[rows], -self.alpha[rows]) * late).sum(1))


@dataclass(frozen=True)
class Run:
    cost: float
    children: int
    seconds: float


def run_pymoo(ga: Any, problem: Scheduling, optimum: float, seed: int, seconds: float) -> Run:
    began = time.perf_counter()
    ga.setup(problem, termination=("n_gen", 10**9), seed=seed)
    best = np.inf
    while best > optimum and time.perf_counter() - began < seconds:
        ga.next()
        best = ga.opt[0].F[0]
    return Run(best, ga.evaluator.n_eval, time.perf_counter() - began)


def run_mega(n: int, optimum: float, seed: int, seconds: float) -> Run:
    began = time.perf_counter()
    result = mega_gpu.run(
        {
            "instance": {"benchmark": {"n": n, "k": 1}},
            "h": H,
            "backend": "cpu",
            "threads": 1,
            "seed": seed,
            "stop": {"cost": optimum, "seconds": seconds},
        }
    )
    return Run(result.cost, 50 * n * (result["generations"] + 1), time.perf_counter() - began)


def print_row(n: int, name: str, runs: list[Run], optimum: float) -> None:
    rate = sum(run.children for run in runs) / sum(run.seconds for run in runs)
    hits = [run.seconds for run in runs if run.cost == optimum]
    took = f"{statistics.median(hits):.3g}" if hits else "-"
    excess = statistics.mean(run.cost / optimum - 1 for run in runs)
    cells = (n, name, f"{rate:,.0f}", f"{len(hits)} of {len(runs)}", took, f"{excess:.3%}")
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def compare(n: int, seeds: range, seconds: float) -> None:
    jobs = mega_gpu.benchmark(n, 1)
    proof = mega_gpu.solve(*jobs, h=H)
    cost = NumpyCost(*jobs, proof["due_date"])
    sample = np.random.default_rng(1).random((100, n)).argsort(axis=1)
    np.testing.assert_array_equal(cost(sample), mega_gpu.Evaluator(*jobs, h=H)(sample).costs)

    print_row(n, "MEGA", [run_mega(n, proof.cost, seed, seconds) for seed in seeds], proof.cost)
    for size, unique in ((100, True), (100, False), (50 * n, False)):
        runs = [
            run_pymoo(
                permutation_ga(size, eliminate_duplicates=unique),
                Scheduling(n, cost),
                proof.cost,
                seed,
                seconds,
            )
            for seed in seeds
        ]
        print_row(n, f"pymoo, {size}{', no duplicates' * unique}", runs, proof.cost)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seconds", type=float, default=60, help="the limit for each run")
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    print(
        "| n | solver, population | children a second | at the optimum | median s | mean excess |"
    )
    print("|---|---|---|---|---|---|")
    for n in (50, 200):
        compare(n, range(1, arguments.seeds + 1), arguments.seconds)


if __name__ == "__main__":
    main()
