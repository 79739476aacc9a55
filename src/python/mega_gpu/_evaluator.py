"""The batch evaluator, for callers who bring their own search."""

from collections.abc import Iterable
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mega_gpu import _core
from mega_gpu._types import Backend, Number


class Evaluation(NamedTuple):
    """One entry for each row. Costs and starts are int64, or float64 for decimal input."""

    costs: NDArray[Any]
    starts: NDArray[Any]
    sequences: NDArray[np.uint16]


class Evaluator:
    """Evaluates a matrix of permutations in one call, without holding the GIL.

    The arguments mean what the config's keys of the same names do. Threads may share an Evaluator.
    """

    def __init__(
        self,
        p: Iterable[Number],
        alpha: Iterable[Number],
        beta: Iterable[Number],
        due_date: Number | None = None,
        *,
        h: Number | None = None,
        backend: Backend = "auto",
        threads: int = 0,
        device: int = 0,
        v_shape: bool = True,
        start_rule: Literal["algorithm1", "mean", "zero"] = "algorithm1",
    ) -> None:
        config = {
            "due_date": due_date,
            "h": h,
            "backend": backend,
            "threads": threads,
            "device": device,
            "ga": {"v_shape": v_shape, "start_rule": start_rule},
        }
        self._engine = _core.Evaluator(config, (p, alpha, beta))

    @property
    def backend(self) -> str:
        """What really runs: "cuda", "cpu" or "reference"."""
        return self._engine.backend

    @property
    def device(self) -> str:
        """The GPU's name, or the instruction set."""
        return self._engine.device

    def evaluate(self, permutations: ArrayLike) -> Evaluation:
        """Takes one row of job numbers, from 0, for each individual, and leaves them unchanged.

        Rows of uint16 or int64 in C order are read where they lie. Raises TypeError unless they
        are integers, and InputError, a ValueError, for a wrong shape or a row that is no
        permutation.
        """
        engine = self._engine
        rows = np.asarray(permutations)
        if rows.ndim != 2 or rows.shape[1] != engine.n:
            raise _core.InputError(f"expected a matrix of shape (m, {engine.n}), not {rows.shape}")
        if not np.issubdtype(rows.dtype, np.integer):
            raise TypeError(f"job numbers must be integers, not {rows.dtype}")
        rows = np.require(rows, np.uint16 if rows.dtype == np.uint16 else np.int64, ("C", "A"))

        sequences = np.empty(rows.shape, np.uint16)
        costs = np.empty(len(rows), np.int64)
        starts = np.empty(len(rows), np.int64)
        engine.evaluate(rows, sequences, costs, starts)
        cost_places = engine.time_places + engine.rate_places
        return Evaluation(
            costs / 10.0**cost_places if cost_places else costs,
            starts / 10.0**engine.time_places if engine.time_places else starts,
            sequences,
        )

    __call__ = evaluate
