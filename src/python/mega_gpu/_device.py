"""Arrays in a GPU's memory, exchanged through DLPack and the CUDA Array Interface."""

import math
import sys
import weakref
from dataclasses import dataclass
from typing import Any

import numpy as np

from mega_gpu import _core

_DLPACK_CUDA = 2
_DLPACK_CUDA_MANAGED = 13
# Both protocols call CUDA's legacy default stream 1, and forbid 0.
_LEGACY_STREAM = 1
_NO_ORDERING = -1


@dataclass(frozen=True)
class Stream:
    """A stream's handle, and the caller's object that keeps it valid."""

    handle: int
    owner: object = None

    @staticmethod
    def of(stream: Any) -> "Stream":
        """From None, a handle, or a stream of CuPy, PyTorch, Numba or cuda.core."""
        if hasattr(stream, "__cuda_stream__"):
            handle = stream.__cuda_stream__()[1]
        elif hasattr(stream, "handle"):  # Numba's, before it had that: from ctypes or cuda-python.
            handle = stream.handle.value if hasattr(stream.handle, "value") else int(stream.handle)
        else:
            handle = getattr(stream, "cuda_stream", getattr(stream, "ptr", stream))
        if handle is None:
            handle = 0
        if isinstance(handle, bool) or not isinstance(handle, int) or handle < 0:
            raise TypeError(f"{stream!r} is neither a CUDA stream nor its handle")
        return Stream(handle or _LEGACY_STREAM, stream)


@dataclass(eq=False)
class _Export:
    """A capsule's hold on a result's memory."""

    memory: "_core.Memory"


class DeviceArray:
    """A result on the GPU, which may still be on its way.

    `cupy.from_dlpack`, `torch.from_dlpack` and `jax.numpy.from_dlpack` take it without a copy, and
    make their own stream wait for it.
    """

    def __init__(self, device: int, shape: tuple[int, ...], dtype: np.dtype[Any]) -> None:
        self.shape = shape
        self.dtype = dtype
        self._device = device
        self._memory = _core.Memory(device, math.prod(shape) * dtype.itemsize)
        self._stream = Stream(_LEGACY_STREAM)
        self._written: _core.Event | None = None
        # The streams that consumers have named, each with the capsules that they still hold.
        self._readers: dict[int, weakref.WeakSet[_Export]] = {}

    def __repr__(self) -> str:
        return f"DeviceArray(shape={self.shape}, dtype={self.dtype}, device={self._device})"

    def __dlpack_device__(self) -> tuple[int, int]:
        return _DLPACK_CUDA, self._device

    def __dlpack__(
        self,
        *,
        stream: int | None = None,
        max_version: tuple[int, int] | None = None,
        dl_device: tuple[int, int] | None = None,
        copy: bool | None = None,
    ) -> object:
        if copy or (dl_device is not None and tuple(dl_device) != self.__dlpack_device__()):
            raise BufferError("a DeviceArray is not copied; take it on its GPU, and copy it there")
        if stream == 0:
            raise ValueError("DLPack forbids stream 0; the legacy default stream is 1")
        export = _Export(self._memory)
        if stream != _NO_ORDERING:
            self._before_reading(Stream.of(stream).handle).add(export)
        # Every consumer takes the unversioned capsule, whatever its max_version.
        return self._memory.capsule(export, self.shape, self.dtype.kind, self.dtype.itemsize)

    @property
    def __cuda_array_interface__(self) -> dict[str, Any]:
        self._readers.setdefault(self._stream.handle, weakref.WeakSet())
        return {
            "version": 3,
            "shape": self.shape,
            "typestr": self.dtype.str,
            "data": (self._memory.address, False),
            "strides": None,
            "stream": self._stream.handle,
        }

    def _before_reading(self, stream: int) -> "weakref.WeakSet[_Export]":
        if self._written is not None:
            self._written.precede(stream)
        return self._readers.setdefault(stream, weakref.WeakSet())

    def _before_writing(self, stream: int) -> None:
        others = self._readers.keys() - {stream}
        if others == {_LEGACY_STREAM}:
            _core.Event(self._device, _LEGACY_STREAM).precede(stream)
        elif others:
            # Such a stream may be gone by now, and JAX reads on other streams than it names.
            _core.wait_for_device(self._device)
        self._readers = {reader: held for reader, held in self._readers.items() if held}
        if self._written is not None:
            self._written.precede(stream)


def _current_stream_of(array: Any) -> int | None:
    """Where a DLPack array's library queues its next work. DLPack itself does not tell."""
    torch = sys.modules.get("torch")
    if torch is not None and isinstance(array, torch.Tensor):
        return Stream.of(torch.cuda.current_stream(array.device)).handle
    stream: int | None = getattr(array, "__cuda_array_interface__", {}).get("stream")
    return stream


class Borrowed:
    """A caller's array in C order. Work queued on `stream` from now on sees its contents.

    With no stream, nothing is ordered.
    """

    def __init__(
        self, array: Any, name: str, device: int, stream: Stream | None, writable: bool
    ) -> None:
        self.name = name
        self._array = array
        self._device = device
        self._stream = stream
        self._writable = writable
        self._owners_stream: int | None = None
        self._must_wait = False
        strides: list[int] | None = None
        if isinstance(array, DeviceArray):
            self._from_result(array)
        elif hasattr(array, "__dlpack__"):
            strides = self._from_dlpack()
        elif hasattr(array, "__cuda_array_interface__"):
            strides = self._from_interface()
        else:
            raise TypeError(f"{name} must have __dlpack__ or __cuda_array_interface__")
        if strides is not None and not self._is_dense(strides):
            raise _core.InputError(f"{name} must be contiguous and in C order")
        if self.address % self.dtype.itemsize != 0:
            raise _core.InputError(f"{name} must be aligned for {self.dtype}")

    @property
    def end(self) -> int:
        """The address behind its last byte."""
        return self.address + math.prod(self.shape) * self.dtype.itemsize

    def hand_back(self, done: "_core.Event") -> None:
        """Makes what the array's owner does next come after `done`."""
        assert self._stream is not None
        if self._owners_stream not in (None, self._stream.handle):
            done.precede(Stream.of(self._owners_stream).handle)
        if self._must_wait:
            done.wait()
        if self._writable and isinstance(self._array, DeviceArray):
            self._array._stream, self._array._written = self._stream, done

    def _require_on_device(self, kind: int, device: int) -> None:
        if kind not in (_DLPACK_CUDA, _DLPACK_CUDA_MANAGED):
            raise _core.InputError(f"{self.name} must be on the GPU; evaluate() takes host arrays")
        if kind == _DLPACK_CUDA and device != self._device:
            raise _core.InputError(
                f"{self.name} is on device {device}, and the evaluator is on device {self._device}"
            )

    def _from_result(self, array: DeviceArray) -> None:
        self._require_on_device(*array.__dlpack_device__())
        self.address: int = array._memory.address
        self.shape: tuple[int, ...] = array.shape
        self.dtype: np.dtype[Any] = array.dtype
        if self._stream is not None and self._writable:
            array._before_writing(self._stream.handle)
        elif self._stream is not None:
            array._before_reading(self._stream.handle)

    def _from_dlpack(self) -> list[int]:
        array = self._array
        handle = _NO_ORDERING if self._stream is None else self._stream.handle
        self._require_on_device(*array.__dlpack_device__())
        # A producer takes the stream for one of the current device.
        with _core.DeviceScope(self._device):
            try:
                capsule = array.__dlpack__(stream=handle, max_version=(1, 0))
            except TypeError:  # A producer from before DLPack 1.0.
                capsule = array.__dlpack__(stream=handle)
            self._owners_stream = _current_stream_of(array)
        self._must_wait = self._writable and self._owners_stream is None
        self._tensor = tensor = _core.Tensor(capsule, self._writable)
        self.address = tensor.address
        self.shape = tuple(tensor.shape)
        self.dtype = np.dtype(tensor.dtype)
        return [stride * self.dtype.itemsize for stride in tensor.strides]

    def _from_interface(self) -> list[int] | None:
        with _core.DeviceScope(self._device):
            interface = self._array.__cuda_array_interface__
        self.address, read_only = interface["data"]
        self.shape = tuple(interface["shape"])
        self.dtype = np.dtype(interface["typestr"])
        if interface.get("mask") is not None:
            raise _core.InputError(f"{self.name} must have no mask")
        if self._writable and read_only:
            raise _core.InputError("an array to be written is read-only")
        producer = interface.get("stream")
        if producer == 0:
            raise _core.InputError(f"{self.name} names stream 0, which its interface forbids")
        if self._stream is not None and producer not in (None, self._stream.handle):
            self._owners_stream = producer
            _core.Event(self._device, producer).precede(self._stream.handle)
        strides: list[int] | None = interface.get("strides")
        return strides

    def _is_dense(self, strides: list[int]) -> bool:
        # The stride of an axis of one item is never used, so producers leave anything there.
        return 0 in self.shape or all(
            size == 1 or stride == math.prod(self.shape[axis + 1 :]) * self.dtype.itemsize
            for axis, (size, stride) in enumerate(zip(self.shape, strides, strict=True))
        )
