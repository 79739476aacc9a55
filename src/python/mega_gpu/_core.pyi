from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

version: str

class InputError(ValueError): ...
class UnavailableError(RuntimeError): ...
class ValidationError(RuntimeError): ...
class WriteError(OSError): ...

class Answer:
    def rows(self) -> list[dict[str, Any]]: ...
    def chart(self) -> str: ...

def run(
    config: Mapping[str, Any] | str,
    jobs: tuple[Iterable[Any] | None, ...] | None,
    resume: str | None,
    progress: Callable[[dict[str, Any]], object] | None,
) -> tuple[dict[str, Any], Answer | None, list[str], list[str]]: ...
def benchmark(n: int, k: int, /) -> list[list[int]]: ...

class Evaluator:
    n: int
    time_places: int
    rate_places: int
    least_with_miss: int
    notes: list[str]
    backend: str
    device: str
    def __init__(
        self, config: Mapping[str, Any], jobs: tuple[Iterable[Any] | None, ...] | None, /
    ) -> None: ...
    def evaluate(
        self,
        rows: NDArray[Any],
        sequences: NDArray[np.uint16],
        costs: NDArray[np.int64],
        starts: NDArray[np.int64],
    ) -> None: ...
    def require_gpu(self) -> None: ...
    def evaluate_on_device(
        self,
        count: int,
        rows: int,
        sequences: int,
        number_bytes: int,
        costs: int,
        starts: int,
        trusted: bool,
        stream: int,
    ) -> None: ...
    def synchronize(self, stream: int, /) -> None: ...

# Only a build with the CUDA toolkit has the rest.

def is_capturing(device: int, stream: int, /) -> bool: ...
def wait_for_device(device: int, /) -> None: ...

class DeviceScope:
    def __init__(self, device: int, /) -> None: ...
    def __enter__(self) -> None: ...
    def __exit__(self, *exception: object) -> None: ...

class Memory:
    address: int
    def __init__(self, device: int, size: int, /) -> None: ...
    def capsule(
        self, owner: object, shape: tuple[int, ...], kind: str, item_bytes: int, /
    ) -> object: ...

class Event:
    def __init__(self, device: int, stream: int, /) -> None: ...
    def precede(self, stream: int, /) -> None: ...
    def reached(self) -> bool: ...
    def wait(self) -> None: ...

class Tensor:
    address: int
    dtype: str
    shape: list[int]
    strides: list[int]
    def __init__(self, capsule: object, writable: bool, /) -> None: ...
