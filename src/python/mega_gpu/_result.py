"""What a run gives back."""

from functools import cached_property
from typing import Any, Literal, NamedTuple, cast

from mega_gpu import _core

Status = Literal["optimal", "feasible", "infeasible", "no_schedule_found"]


class Progress(NamedTuple):
    """How far a run is. A sweep gives only `seconds`, `runs_done` and `runs`."""

    seconds: float
    cost: float | None = None
    lower_bound: float | None = None
    generation: int = 0
    runs_done: int = 0
    runs: int = 1


class Result(dict[str, Any]):
    """The result as the program writes it in JSON, with one run's main keys as attributes."""

    _answer: _core.Answer | None = None

    def _of_one_run(self, key: str) -> Any:
        if "runs" in self:
            raise AttributeError(f"a sweep has no {key}, but each of its .runs has")
        return self[key]

    @property
    def cost(self) -> float:
        """An int for integer input."""
        return cast(float, self._of_one_run("cost"))

    @property
    def start(self) -> float:
        """When the first job starts."""
        return cast(float, self._of_one_run("start"))

    @property
    def sequence(self) -> list[int | str]:
        """Job ids in order: the user's, else numbers from 1."""
        return cast(list[int | str], self._of_one_run("sequence"))

    @property
    def lower_bound(self) -> float:
        """No schedule costs less."""
        return cast(float, self._of_one_run("lower_bound"))

    @property
    def gap(self) -> float | None:
        """(cost − lower_bound) / cost, or None if latest ends are missed."""
        return cast(float | None, self._of_one_run("gap"))

    @property
    def status(self) -> Status:
        """It is "optimal" or "infeasible" only when that is proven.

        With "infeasible" or "no_schedule_found", the schedule is the nearest to the latest ends.
        """
        return cast(Status, self._of_one_run("status"))

    @property
    def runs(self) -> list["Result"]:
        """A sweep's finished runs, or else this one."""
        return [Result(run) for run in self["runs"]] if "runs" in self else [self]

    @cached_property
    def schedule(self) -> list[dict[str, Any]]:
        """The schedule file's rows, for `pandas.DataFrame` or `polars.DataFrame`.

        With a calendar, its times are datetimes.
        """
        if self._answer is None:
            raise AttributeError('a sweep keeps no schedule rows; use run(one["config"]).schedule')
        return self._answer.rows()

    @cached_property
    def _chart(self) -> str | None:
        return None if self._answer is None else self._answer.chart()

    def _repr_html_(self) -> str | None:
        return self._chart

    def __repr__(self) -> str:
        if "runs" in self:
            return f"Result(sweep of {len(self['runs'])} runs, complete={self['complete']})"
        keys = "n", "cost", "lower_bound", "status", "stop_reason"
        return f"Result({', '.join(f'{key}={self[key]!r}' for key in keys if key in self)})"

    def __getstate__(self) -> dict[str, Any]:
        """The compiled answer cannot be pickled, so a copy gets what is made of it."""
        made = {"schedule": self.schedule, "_chart": self._chart} if self._answer else {}
        return {key: value for key, value in vars(self).items() if key != "_answer"} | made
