"""Whole runs."""

import os
import warnings
from collections.abc import Iterable, Mapping
from typing import Any, Literal, cast

import numpy as np
from numpy.typing import NDArray

from mega_gpu import _core
from mega_gpu._types import Number


class Result(dict[str, Any]):
    """The result as the program writes it in JSON, with one run's main keys as attributes."""

    @property
    def cost(self) -> float:
        """An int for integer input."""
        return cast(float, self["cost"])

    @property
    def start(self) -> float:
        """When the first job starts."""
        return cast(float, self["start"])

    @property
    def sequence(self) -> list[int | str]:
        """Job ids in order: the user's, else numbers from 1."""
        return cast(list[int | str], self["sequence"])

    @property
    def lower_bound(self) -> float:
        """No schedule costs less."""
        return cast(float, self["lower_bound"])

    @property
    def gap(self) -> float:
        """(cost − lower_bound) / cost."""
        return cast(float, self["gap"])

    @property
    def status(self) -> Literal["optimal", "feasible"]:
        """It is "optimal" only when that is proven."""
        return cast(Literal["optimal", "feasible"], self["status"])


def run(
    config: Mapping[str, Any] | str | os.PathLike[str],
    *,
    resume: str | os.PathLike[str] | None = None,
) -> Result:
    """Does what `mega_gpu --config` does: one run or a sweep, with its outputs.

    `config` is a file's path, or a mapping whose paths are relative to the working directory.
    Ctrl-C ends the run, writes its outputs and raises KeyboardInterrupt. If an output cannot be
    written, the WriteError carries the answer as its `result`.
    """
    return _run(config if isinstance(config, Mapping) else os.fspath(config), None, resume)


def _run(
    config: Mapping[str, Any] | str,
    jobs: tuple[Iterable[Number] | None, ...] | None,
    resume: str | os.PathLike[str] | None,
) -> Result:
    checkpoint = None if resume is None else os.fspath(resume)
    values, write_errors, messages = _core.run(config, jobs, checkpoint)
    for message in messages:
        warnings.warn(message, stacklevel=3)
    result = Result(values)
    if write_errors:
        error = _core.WriteError("; ".join(write_errors))
        error.__dict__["result"] = result
        raise error
    return result


def solve(
    p: Iterable[Number],
    alpha: Iterable[Number],
    beta: Iterable[Number],
    due_date: Number | None = None,
    *,
    h: Number | None = None,
    due: Iterable[Number] | None = None,
    due_from: Iterable[Number] | None = None,
    release: Iterable[Number] | None = None,
    algorithm: Literal["exact", "mega"] = "exact",
    seconds: float | None = 60,
    **config: Any,
) -> Result:
    """Schedules jobs with these processing times, earliness rates and tardiness rates.

    Give `due_date`, or `h` for floor(h · sum(p)). Decimals are taken exactly as they print.
    `seconds` is the time limit, and any other keyword is a key of the config, such as `seed=2` or
    `ga={"population": 500}`. The result's sequence numbers the jobs from 1.

    `due`, `due_from` and `release` give each job its own dates, and `machines=3` more machines.
    The result of those problems has a "schedule".
    """
    stop = {"seconds": seconds, **config.get("stop", {})}
    config |= {"due_date": due_date, "h": h, "algorithm": algorithm, "stop": stop}
    return _run(config, (p, alpha, beta, due, due_from, release), None)


def benchmark(n: int, k: int = 1) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.int64]]:
    """p, alpha and beta of Biskup and Feldmann's job set number k of size n."""
    p, alpha, beta = np.array(_core.benchmark(n, k), dtype=np.int64)
    return p, alpha, beta
