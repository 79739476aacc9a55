"""Frames as plain columns. Neither pandas nor Polars is imported."""

import os
from collections.abc import Iterable, Mapping
from datetime import date, time, timedelta
from pathlib import Path
from typing import Any, Protocol

import numpy as np


class Frame(Protocol):
    @property
    def columns(self) -> Any: ...


Table = Frame | Mapping[str, Any] | os.PathLike[str] | str


def is_time(value: object) -> bool:
    return isinstance(value, date | time | timedelta | np.datetime64 | np.timedelta64)


def is_table(value: object) -> bool:
    return isinstance(value, Mapping) or hasattr(type(value), "columns")


def is_one_value(value: object) -> bool:
    return value is not None and (isinstance(value, str) or not isinstance(value, Iterable))


def is_side_table(value: object) -> bool:
    """A string counts if it has a file's extension, so that a lone name is still refused."""
    is_path = isinstance(value, str) and bool(Path(value).suffix)
    return is_path or isinstance(value, os.PathLike) or is_table(value)


def table_of(table: Any) -> str | dict[str, list[Any]]:
    """As an entry of a config's instance.tables."""
    return os.fspath(table) if isinstance(table, str | os.PathLike) else columns_of(table)


def plain_cells(column: Iterable[Any]) -> list[Any]:
    if getattr(column, "dtype", None) == np.float32:
        column = np.asarray(column)  # pandas would widen 0.1 to 0.10000000149.
    return [_plain(value) for value in column]


def _plain(value: Any) -> Any:
    """None for what is missing. A missing cell makes its column floats, so 7.0 is 7 again."""
    if isinstance(value, np.datetime64 | np.timedelta64):
        value = value.astype(f"{value.dtype.char}8[us]").item()
    if isinstance(value, list | tuple | np.ndarray):
        return plain_cells(value)
    if value is None or type(value).__name__ == "NAType" or value != value:
        return None
    return int(value) if isinstance(value, float) and value.is_integer() else value


def columns_of(table: Any) -> dict[str, list[Any]]:
    """From a pandas or Polars frame, or a mapping of names to columns."""
    if hasattr(type(table), "collect"):  # A lazy frame.
        table = table.collect()
    # An index that has a name or holds text is likely the jobs' ids.
    index = None if isinstance(table, Mapping) else getattr(table, "index", None)
    if index is not None and (any(index.names) or index.dtype.kind not in "iu"):
        table = table.reset_index(allow_duplicates=True)
    names = list(table if isinstance(table, Mapping) else table.columns)
    if len(set(map(str, names))) < len(names):
        raise ValueError(f"the columns need different names: {names}")
    return {str(name): plain_cells(table[name]) for name in names}
