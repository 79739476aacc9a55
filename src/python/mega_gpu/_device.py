"""Arrays in a GPU's memory, exchanged through DLPack and the CUDA Array Interface."""

import math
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
        else:
            handle = getattr(stream, "cuda_stream", getattr(stream, "ptr", stream))
        if handle is None:
            handle = 0
        if isinstance(handle, bool) or not isinstance(handle, int) or handle < 0:
            raise TypeError(f"{stream!r} is neither a CUDA stream nor its handle")
        return Stream(handle or _LEGACY_STREAM, stream)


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
        if stream != _NO_ORDERING and self._written is not None:
            self._written.precede(Stream.of(stream).handle)
        # Every consumer takes the unversioned capsule, whatever its max_version.
        return self._memory.capsule(self.shape, self.dtype.kind, self.dtype.itemsize)

    @property
    def __cuda_array_interface__(self) -> dict[str, Any]:
        return {
            "version": 3,
            "shape": self.shape,
            "typestr": self.dtype.str,
            "data": (self._memory.address, False),
            "strides": None,
            "stream": self._stream.handle,
        }


class Borrowed:
    """A caller's array in C order. Work queued on `stream` from now on sees its contents."""

    def __init__(self, array: Any, name: str, device: int, stream: Stream, writable: bool) -> None:
        self.name = name
        self._array = array
        self._stream = stream
        self._producer_stream: int | None = None
        strides: list[int] | None
        if hasattr(array, "__dlpack__"):
            strides = self._from_dlpack(writable)
        elif hasattr(array, "__cuda_array_interface__"):
            strides = self._from_interface(device, writable)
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

    def hand_back(self, done: "_core.Event", written: bool) -> None:
        """Makes what the array's owner queues next run after `done`, where its stream is known."""
        if self._producer_stream is not None:
            done.precede(self._producer_stream)
        if written and isinstance(self._array, DeviceArray):
            self._array._stream, self._array._written = self._stream, done

    def _from_dlpack(self, writable: bool) -> list[int]:
        array, handle = self._array, self._stream.handle
        if array.__dlpack_device__()[0] not in (_DLPACK_CUDA, _DLPACK_CUDA_MANAGED):
            raise _core.InputError(f"{self.name} must be on the GPU; evaluate() takes host arrays")
        try:
            capsule = array.__dlpack__(stream=handle, max_version=(1, 0))
        except TypeError:  # A producer from before DLPack 1.0.
            capsule = array.__dlpack__(stream=handle)
        self._tensor = tensor = _core.Tensor(capsule, writable)
        self.address: int = tensor.address
        self.shape: tuple[int, ...] = tuple(tensor.shape)
        self.dtype: np.dtype[Any] = np.dtype(tensor.dtype)
        return [stride * self.dtype.itemsize for stride in tensor.strides]

    def _from_interface(self, device: int, writable: bool) -> list[int] | None:
        interface = self._array.__cuda_array_interface__
        self.address, read_only = interface["data"]
        self.shape = tuple(interface["shape"])
        self.dtype = np.dtype(interface["typestr"])
        if interface.get("mask") is not None:
            raise _core.InputError(f"{self.name} must have no mask")
        if writable and read_only:
            raise _core.InputError("an array to be written is read-only")
        producer = interface.get("stream")
        if producer == 0:
            raise _core.InputError(f"{self.name} names stream 0, which its interface forbids")
        if producer not in (None, self._stream.handle):
            self._producer_stream = producer
            _core.Event(device, producer).precede(self._stream.handle)
        strides: list[int] | None = interface.get("strides")
        return strides

    def _is_dense(self, strides: list[int]) -> bool:
        # The stride of an axis of one item is never used, so producers leave anything there.
        return 0 in self.shape or all(
            size == 1 or stride == math.prod(self.shape[axis + 1 :]) * self.dtype.itemsize
            for axis, (size, stride) in enumerate(zip(self.shape, strides, strict=True))
        )
