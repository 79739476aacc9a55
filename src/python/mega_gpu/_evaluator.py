"""The batch evaluator, for callers who bring their own search."""

import itertools
import threading
import warnings
import weakref
from collections.abc import Iterable, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mega_gpu import _core
from mega_gpu._device import Borrowed, DeviceArray, Stream
from mega_gpu._jobs import jobs_of
from mega_gpu._plant import Machines, Setups
from mega_gpu._types import Backend, InputWarning, Number


class Evaluation(NamedTuple):
    """One entry for each row. Costs and starts are int64, or float64 for decimal input."""

    costs: NDArray[Any]
    starts: NDArray[Any]
    sequences: NDArray[np.uint16]


class DeviceEvaluation(NamedTuple):
    """An Evaluation on the GPU. Its sequences have the type of the rows that went in."""

    costs: Any
    starts: Any
    sequences: Any


class _InFlight:
    """Keeps arrays from being freed while a queued kernel has yet to use them."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._batches: list[tuple[_core.Event, Sequence[Borrowed]]] = []

    def add(self, done: "_core.Event", arrays: Sequence[Borrowed]) -> None:
        with self._lock:
            self._batches.append((done, arrays))

    def release_finished(self) -> None:
        with self._lock:
            self._batches = [batch for batch in self._batches if not batch[0].reached()]

    def wait(self) -> None:
        for done, _ in self._batches:
            done.wait()


class Evaluator:
    """Evaluates a matrix of permutations in one call, without holding the GIL.

    The arguments mean what those of solve() and the config's keys do. Threads may share an
    Evaluator. With m machines a row has n + m − 1 numbers, and those from n on end a machine's
    sequence.
    """

    def __init__(
        self,
        p: Iterable[Any],
        alpha: Iterable[Number],
        beta: Iterable[Number],
        due_date: Number | None = None,
        *,
        h: Number | None = None,
        due: Iterable[Number] | None = None,
        due_from: Iterable[Number] | None = None,
        release: Iterable[Number] | None = None,
        latest_end: Iterable[Number | None] | None = None,
        family: Iterable[str | int] | None = None,
        machines: Machines | None = None,
        setups: Setups | None = None,
        backend: Backend = "auto",
        threads: int = 0,
        device: int = 0,
        v_shape: bool = True,
        start_rule: Literal["algorithm1", "mean", "zero"] = "algorithm1",
    ) -> None:
        instance, arrays, machine_count = jobs_of(
            machines,
            setups,
            p=p,
            alpha=alpha,
            beta=beta,
            due=due,
            due_from=due_from,
            release=release,
            latest_end=latest_end,
            family=family,
        )
        config = {
            "instance": instance,
            "due_date": due_date,
            "h": h,
            "machines": machine_count,
            "backend": backend,
            "threads": threads,
            "device": device,
            "ga": {"v_shape": v_shape, "start_rule": start_rule},
        }
        self._engine = _core.Evaluator(config, arrays)
        for note in self._engine.notes:
            warnings.warn(note, InputWarning, stacklevel=2)
        self._gpu = device
        self._in_flight = _InFlight()
        self._in_graphs: list[Borrowed] = []  # A replay may come at any time.
        weakref.finalize(self, self._in_flight.wait)

    @property
    def least_with_miss(self) -> float:
        """A row that misses a latest end or uses a barred machine gets this or more as its cost.

        The nearer it misses, the less it gets. Every other row's cost is below this.
        """
        places = self._engine.time_places + self._engine.rate_places
        least = self._engine.least_with_miss
        return least / 10.0**places if places else least

    @property
    def backend(self) -> str:
        """What ran the last batch: "cuda", "cpu" or "reference"."""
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

    def evaluate_on_device(
        self,
        permutations: Any,
        *,
        stream: Any = None,
        out: Sequence[Any] | None = None,
        trusted: bool = False,
    ) -> DeviceEvaluation:
        """evaluate() for a matrix on the GPU, of 16-, 32- or 64-bit integers in C order.

        Queues one kernel on `stream`, by default the legacy default stream, and returns without a
        copy or a wait. `out` is three arrays to write to, such as an earlier result; its sequences
        may be `permutations`.

        A row that is no permutation gets a cost above any schedule's, and the next call or
        synchronize() after its kernel has run raises InputError. With `trusted`, such a row is
        undefined behaviour. Raises UnavailableError without a GPU.

        While `stream` is being captured into a graph, `out` is needed, and the caller orders each
        replay against other streams.
        """
        engine, gpu, queue = self._engine, self._gpu, Stream.of(stream)
        engine.require_gpu()
        # A capture forbids allocating, and querying or waiting for what lies outside it.
        capturing = _core.is_capturing(gpu, queue.handle)
        if capturing and out is None:
            raise _core.InputError("the stream is being captured into a graph, so give out=")
        if not capturing:
            self._in_flight.release_finished()
        ordered_on = None if capturing else queue
        rows = Borrowed(permutations, "permutations", gpu, ordered_on, writable=False)
        layouts = self._result_layouts(rows)
        if out is None:
            out = [DeviceArray(gpu, *layout) for layout in layouts]
        result = DeviceEvaluation(*out)
        targets = []
        for name, array, (shape, dtype) in zip(result._fields, result, layouts, strict=True):
            targets.append(Borrowed(array, f"out.{name}", gpu, ordered_on, writable=True))
            if (targets[-1].shape, targets[-1].dtype) != (shape, dtype):
                raise _core.InputError(f"out.{name} must be {dtype} of shape {shape}")
        costs, starts, sequences = targets
        arrays = [rows, *targets]
        _require_apart(targets if sequences.address == rows.address else arrays)

        engine.evaluate_on_device(
            count=rows.shape[0],
            rows=rows.address,
            sequences=sequences.address,
            number_bytes=rows.dtype.itemsize,
            costs=costs.address,
            starts=starts.address,
            trusted=trusted,
            stream=queue.handle,
        )
        if capturing:
            self._in_graphs += arrays
            return result
        done = _core.Event(gpu, queue.handle)
        self._in_flight.add(done, arrays)
        for array in arrays:
            array.hand_back(done)
        return result

    def synchronize(self, stream: Any = None) -> None:
        """Waits for `stream`, and raises InputError if a row on the GPU was no permutation."""
        try:
            self._engine.synchronize(Stream.of(stream).handle)
        finally:
            self._in_flight.release_finished()

    def _result_layouts(self, rows: Borrowed) -> list[tuple[tuple[int, ...], np.dtype[Any]]]:
        engine, dtype = self._engine, rows.dtype
        if len(rows.shape) != 2 or rows.shape[1] != engine.n:
            raise _core.InputError(f"expected a matrix of shape (m, {engine.n}), not {rows.shape}")
        if dtype.kind not in "iu" or dtype.itemsize == 1 or not dtype.isnative:
            raise TypeError(f"job numbers must be integers of 16, 32 or 64 bits, not {dtype}")
        if engine.n - 1 > np.iinfo(dtype).max:
            raise TypeError(f"{dtype} cannot number {engine.n} jobs")
        cost_places = engine.time_places + engine.rate_places
        return [
            (rows.shape[:1], np.dtype(np.float64 if cost_places else np.int64)),
            (rows.shape[:1], np.dtype(np.float64 if engine.time_places else np.int64)),
            (rows.shape, dtype),
        ]


def _require_apart(arrays: Sequence[Borrowed]) -> None:
    for one, other in itertools.combinations(arrays, 2):
        if one.address < other.end and other.address < one.end:
            raise _core.InputError(f"{one.name} and {other.name} overlap")
