"""Python values as the JSON of a config, with every number as it prints."""

import json
import numbers
import os
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any, Literal

import numpy as np

from mega_gpu._core import InputError

Number = int | float | Decimal | np.integer[Any] | np.floating[Any]
Backend = Literal["auto", "cuda", "cpu", "reference"]


def to_json(value: object) -> str:
    """Unlike json.dumps, keeps a Decimal's digits, and reads a float32 of 0.1 as 0.1."""
    if isinstance(value, bool | np.bool_):
        return json.dumps(bool(value))
    if isinstance(value, numbers.Integral):
        return str(value)
    if isinstance(value, float | Decimal | np.floating):
        if not Decimal(str(value)).is_finite():
            raise InputError(f"{value} is not a finite number")
        return str(value)
    if value is None or isinstance(value, str):
        return json.dumps(value)
    if isinstance(value, os.PathLike):
        return json.dumps(os.fspath(value))
    if isinstance(value, Mapping):
        entries = (f"{json.dumps(str(key))}: {to_json(item)}" for key, item in value.items())
        return "{" + ", ".join(entries) + "}"
    if isinstance(value, Iterable):
        return "[" + ", ".join(map(to_json, value)) + "]"
    raise TypeError(f"a config cannot hold a {type(value).__name__}")


def instance_of(
    p: Iterable[Number], alpha: Iterable[Number], beta: Iterable[Number]
) -> dict[str, object]:
    """The `instance` of a config."""
    columns = list(p), list(alpha), list(beta)
    lengths = [len(column) for column in columns]
    if len(set(lengths)) != 1:
        raise InputError(f"p, alpha and beta must be equally long, not {lengths}")
    return {"jobs": [{"p": a, "alpha": b, "beta": c} for a, b, c in zip(*columns, strict=True)]}
