"""Machines that differ and set-ups, as keys of a config's instance."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

import numpy as np

from mega_gpu._tables import is_table, plain_cells
from mega_gpu._types import Number


@dataclass(frozen=True)
class Setups:
    """What a machine needs between two jobs. A row is the job before, and a column the job after.

    `time` and `cost` are square arrays or frames, and `first` is the time before a machine's first
    job. With `families`, they have an entry for each of those, and without, for each job. A frame
    whose columns have names gives the families itself, and its rows may be in any order.
    """

    time: Any = None
    cost: Any = None
    first: Any = None
    families: Sequence[str | int] | None = None


@dataclass(frozen=True)
class Machine:
    """Its own `setups` replace those that are given for all."""

    name: str | None = None
    available_from: Number | str | date | timedelta | None = None
    setups: Setups | None = None


Machines = int | Sequence[Machine | str]


def _is_frame(value: object) -> bool:
    return is_table(value) and not isinstance(value, Mapping)


def _has_names(value: Any) -> bool:
    return _is_frame(value) and list(value.columns) != list(range(len(value.columns)))


def _in_order(labels: Iterable[Any], families: list[Any], what: str) -> list[int]:
    places = {label: place for place, label in enumerate(labels)}
    if missing := [family for family in families if family not in places]:
        raise ValueError(f"{what} lack the families {missing}")
    return [places[family] for family in families]


def _rows(matrix: Any) -> list[list[Any]]:
    if _is_frame(matrix):
        return [
            list(row) for row in zip(*(plain_cells(matrix[c]) for c in matrix.columns), strict=True)
        ]
    if isinstance(matrix, np.ndarray) and matrix.dtype.kind in "iu":
        return list(matrix.tolist())
    return [plain_cells(row) for row in matrix]


def _square(matrix: Any, families: list[Any] | None, name: str) -> list[list[Any]] | None:
    if matrix is None:
        return None
    rows = _rows(matrix)
    if families is None or not _has_names(matrix):
        return rows
    # Rows without names are in the order of the columns.
    index = list(getattr(matrix, "index", ()))
    labels = matrix.columns if index in ([], list(range(len(rows)))) else index
    if len(labels) != len(rows):
        raise ValueError(f"setups.{name} has {len(rows)} rows and {len(labels)} columns")
    columns = _in_order(matrix.columns, families, f"the columns of setups.{name}")
    order = _in_order(labels, families, f"the rows of setups.{name}")
    return [[rows[row][column] for column in columns] for row in order]


def _setups_of(setups: Setups | None) -> dict[str, Any] | None:
    if setups is None:
        return None
    if not isinstance(setups, Setups):
        raise TypeError(f"setups must be a mega_gpu.Setups, not {type(setups).__name__}")
    named = (matrix.columns for matrix in (setups.time, setups.cost) if _has_names(matrix))
    given = next(named, None) if setups.families is None else setups.families
    families = None if given is None else list(given)
    first = setups.first
    if (
        families is not None
        and hasattr(first, "keys")
        and list(first.keys()) != list(range(len(first)))
    ):
        _in_order(first.keys(), families, "the entries of setups.first")
        first = [first[family] for family in families]
    return {
        "families": families,
        "time": _square(setups.time, families, "time"),
        "cost": _square(setups.cost, families, "cost"),
        "first": None if first is None else plain_cells(first),
    }


def _machine_of(machine: Machine | str) -> dict[str, Any]:
    if isinstance(machine, str):
        return {"name": machine}
    if not isinstance(machine, Machine):
        raise TypeError(f"a machine is a name or a mega_gpu.Machine, not {type(machine).__name__}")
    return {
        "name": machine.name,
        "available_from": plain_cells([machine.available_from])[0],
        "setups": _setups_of(machine.setups),
    }


def is_list(value: object) -> bool:
    return isinstance(value, list | tuple | np.ndarray)


def durations_of(p: Any) -> list[Any]:
    """Each job's duration, or its list of them with None for a barred machine."""

    def plain(row: Any) -> Any:
        return (
            [None if one == math.inf else one for one in plain_cells(row)] if is_list(row) else row
        )

    return [plain(row) for row in (_rows(p) if _is_frame(p) else p)]


def plant_of(p: Any, machines: Machines | None, setups: Setups | None) -> dict[str, Any]:
    """`p` is the durations as they were given. A frame of them names the machines."""
    names = [str(name) for name in p.columns] if _has_names(p) else None
    given = machines if isinstance(machines, Iterable) else names
    if isinstance(given, str):
        raise TypeError("machines is a number or a list, not a string")
    listed = None if given is None else [_machine_of(machine) for machine in given]
    if names and listed and len(names) == len(listed):
        for name, machine in zip(names, listed, strict=True):
            if machine["name"] not in (None, name):
                raise ValueError(
                    f"the columns of p are {names}, and machines has another order or name"
                )
            machine["name"] = name
    return {"machines": listed, "setups": _setups_of(setups)}
