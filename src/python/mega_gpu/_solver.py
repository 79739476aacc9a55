"""Whole runs."""

import functools
import os
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date, timedelta
from typing import Any, Literal, ParamSpec, cast

import numpy as np
from numpy.typing import NDArray

from mega_gpu import _core
from mega_gpu._jobs import jobs_of
from mega_gpu._plant import Machines, Setups
from mega_gpu._result import Progress, Result
from mega_gpu._tables import Table, is_one_value, is_side_table, is_table, table_of
from mega_gpu._types import InputWarning, Number

Arguments = ParamSpec("Arguments")


def run(
    config: Mapping[str, Any] | str | os.PathLike[str],
    *,
    resume: str | os.PathLike[str] | None = None,
    progress: Callable[[Progress], object] | None = None,
) -> Result:
    """Does what `mega_gpu --config` does: one run or a sweep, with its outputs.

    `config` is a file's path, or a mapping whose paths are relative to the working directory.
    `progress` is called on this thread with the latest news, up to 20 times a second. Ctrl-C, or an
    exception from `progress`, ends the run and is raised once the outputs are written. If an output
    cannot be written, the WriteError carries the answer as its `result`.
    """
    source = config if isinstance(config, Mapping) else os.fspath(config)
    return _run(source, None, None if resume is None else os.fspath(resume), progress)


def _run(
    config: Mapping[str, Any] | str,
    jobs: tuple[Iterable[Number] | None, ...] | None,
    resume: str | None,
    progress: Callable[[Progress], object] | None,
    stacklevel: int = 3,
) -> Result:
    report = None if progress is None else lambda news: progress(Progress(**news))
    values, answer, write_errors, messages = _core.run(config, jobs, resume, report)
    result = Result(values)
    result._answer = answer
    notes = dict.fromkeys(note for one in result.runs for note in one.get("notes", ()))
    for note in notes:
        warnings.warn(note, InputWarning, stacklevel=stacklevel)
    for message in messages:
        if not message.endswith(tuple(notes)):
            warnings.warn(message, stacklevel=stacklevel)
    if write_errors:
        error = _core.WriteError("; ".join(write_errors))
        error.__dict__["result"] = result
        raise error
    return result


def _rates_by_name(solver: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Refuses solve("jobs.csv", 180), which means a due date more often than an earliness rate."""

    @functools.wraps(solver)
    def checked(*args: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        has_bare_rate = any(map(is_one_value, args[1:3]))
        if has_bare_rate and (isinstance(args[0], str | os.PathLike) or is_table(args[0])):
            raise TypeError("beside a file or a frame, give alpha=, beta= and due_date= by name")
        return solver(*args, **keywords)

    return checked


@_rates_by_name
def solve(
    p: Any,
    alpha: Iterable[Number] | Number | str | None = None,
    beta: Iterable[Number] | Number | str | None = None,
    due_date: Number | str | date | timedelta | None = None,
    *,
    h: Number | None = None,
    due: Iterable[Any] | None = None,
    due_from: Iterable[Any] | None = None,
    release: Iterable[Any] | None = None,
    latest_end: Iterable[Any] | None = None,
    family: Iterable[str | int] | None = None,
    machines: Machines | Table | None = None,
    setups: Setups | Table | None = None,
    items: Table | None = None,
    priorities: Mapping[str | int, Number] | None = None,
    previous: str | os.PathLike[str] | None = None,
    columns: str | Sequence[str] | Mapping[str, str] | None = None,
    sheet: str | int | None = None,
    unit: str | None = None,
    algorithm: Literal["exact", "mega", "memetic"] = "exact",
    seconds: float | None = 60,
    progress: Callable[[Progress], object] | None = None,
    **config: Any,
) -> Result:
    """Schedules the jobs of a file, a frame or arrays.

    `p` is a file's path, a pandas or Polars frame, a mapping of columns or a list of dicts. These
    are read as the program reads them, with `columns`, `sheet` and `unit` for its flags. Or it is
    the processing times, beside the rates `alpha` and `beta` and each job's own `due`, `due_from`
    and `release`. Those jobs are numbered from 1. What is assumed on the way is an InputWarning.

    Where machines differ, `p` is a matrix or a frame with a row for each job and a column for each
    machine, and None, NaN or infinity where that is barred. `machines` is a count, or a list of
    names or `Machine`s. `setups` go by each job's `family`. A `latest_end` is hard: check the
    result's `status`.

    Beside a file or a frame of jobs, `machines`, `setups` and `items` may each be a frame or a
    path, in the shape of those sheets of `mega_gpu template`. `alpha` and `beta` are then one rate
    each, for the jobs that have none, and `priorities` gives a tardiness cost for each priority.
    `columns` may map roles to headers. `previous` is the file of a plan to start from.

    `due_date` gives all jobs one date, and so does `h`, for floor(h · sum(p) / machines). Decimals
    are taken as they print, and rounded only if the limits need it. `seconds` is the time limit,
    and `progress` is as for run(). Any other keyword is a key of the config, such as `threads=1`
    or `calendar={"from": "2026-12-18 08:00"}`.
    """
    rates = {"alpha": alpha, "beta": beta}
    for_all = {name: rate for name, rate in rates.items() if is_one_value(rate)}
    tables = [table_of(one) for one in (machines, setups, items) if is_side_table(one)]
    if items is not None and not is_side_table(items):
        raise TypeError(f"items is a frame or a path, not {type(items).__name__}")
    instance, arrays, machine_count = jobs_of(
        None if is_side_table(machines) else cast(Machines | None, machines),
        None if is_side_table(setups) else cast(Setups | None, setups),
        p=p,
        **{name: rate for name, rate in rates.items() if name not in for_all},
        due=due,
        due_from=due_from,
        release=release,
        latest_end=latest_end,
        family=family,
    )
    if isinstance(columns, Mapping):
        columns = [f"{role}={header}" for role, header in columns.items()]
    if priorities is not None:
        instance["priorities"] = {str(word): rate for word, rate in priorities.items()}
    instance |= for_all | {"tables": tables or None}
    instance |= {"columns": columns, "sheet": None if sheet is None else str(sheet), "unit": unit}
    config |= {
        "instance": instance | dict(config.get("instance") or {}),
        "due_date": due_date,
        "h": h,
        "previous": previous,
        "machines": machine_count,
        "algorithm": algorithm,
        "stop": {"seconds": seconds, **(config.get("stop") or {})},
    }
    return _run(config, arrays, None, progress, stacklevel=4)


def benchmark(n: int, k: int = 1) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.int64]]:
    """p, alpha and beta of Biskup and Feldmann's job set number k of size n."""
    p, alpha, beta = np.array(_core.benchmark(n, k), dtype=np.int64)
    return p, alpha, beta
