"""pymoo's permutation GA, with mega_gpu's batch evaluator as its objective.

Usage: python examples/pymoo_evaluator.py   (after: pip install . pymoo)
"""

from collections.abc import Callable
from typing import Any

import mega_gpu
from numpy.typing import NDArray
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.problem import Problem
from pymoo.operators.crossover.ox import OrderCrossover
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.operators.sampling.rnd import PermutationRandomSampling
from pymoo.optimize import minimize


class Scheduling(Problem):  # type: ignore[misc]
    """Permutations of n jobs, priced a whole population at a time."""

    def __init__(self, n: int, costs_of: Callable[[NDArray[Any]], NDArray[Any]]) -> None:
        super().__init__(n_var=n, n_obj=1, xl=0, xu=n - 1, vtype=int)
        self.costs_of = costs_of

    def _evaluate(self, x: NDArray[Any], out: dict[str, Any], *_: Any, **__: Any) -> None:
        out["F"] = self.costs_of(x)


def permutation_ga(population: int, **options: Any) -> Any:
    return GA(
        pop_size=population,
        sampling=PermutationRandomSampling(),
        crossover=OrderCrossover(),
        mutation=InversionMutation(),
        **options,
    )


def main() -> None:
    jobs = mega_gpu.benchmark(20, 1)
    evaluator = mega_gpu.Evaluator(*jobs, h=0.6)
    problem = Scheduling(20, lambda x: evaluator(x).costs)
    found = minimize(problem, permutation_ga(100), ("n_gen", 60), seed=1)
    best = evaluator([found.X])
    print(f"pymoo found {best.costs[0]}, from time {best.starts[0]}: {best.sequences[0] + 1}")
    print(f"the optimum is {mega_gpu.solve(*jobs, h=0.6).cost}")


if __name__ == "__main__":
    main()
