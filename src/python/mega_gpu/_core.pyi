from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

version: str

class InputError(ValueError): ...
class UnavailableError(RuntimeError): ...
class ValidationError(RuntimeError): ...
class WriteError(OSError): ...

def run(
    config: Mapping[str, Any] | str, jobs: tuple[Iterable[Any], ...] | None, resume: str | None
) -> tuple[dict[str, Any], list[str], list[str]]: ...
def benchmark(n: int, k: int, /) -> list[list[int]]: ...

class Evaluator:
    n: int
    time_places: int
    rate_places: int
    backend: str
    device: str
    def __init__(self, config: Mapping[str, Any], jobs: tuple[Iterable[Any], ...], /) -> None: ...
    def evaluate(
        self,
        rows: NDArray[Any],
        sequences: NDArray[np.uint16],
        costs: NDArray[np.int64],
        starts: NDArray[np.int64],
    ) -> None: ...
