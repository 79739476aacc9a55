"""Another library's GPU arrays, written from the two protocols' texts, on the simulator's runtime.

The simulator runs queued work only when something waits for it, so a missing order between two
streams gives wrong data every time.
"""

import contextlib
import ctypes as c

import numpy as np
from mega_gpu import _core

runtime = c.CDLL(_core.__file__)
LEGACY = 1
KINDS = "iuf"


def call(name, *arguments):
    wide = [c.c_uint64(a) if isinstance(a, int) else a for a in arguments]
    assert getattr(runtime, name)(*wide) == 0


def made_by(name, *arguments):
    handle = c.c_uint64()
    call(name, c.byref(handle), *arguments)
    return handle.value


def new_stream():
    return made_by("cudaStreamCreateWithFlags", 1)


def current_device():
    return made_by("cudaGetDevice")


@contextlib.contextmanager
def on_device(device):
    before = current_device()
    call("cudaSetDevice", device)
    try:
        yield
    finally:
        call("cudaSetDevice", before)


def capture(stream, work):
    """A graph of what work() queues on the stream."""
    call("cudaStreamBeginCapture", stream, 0)
    graph = c.c_uint64()
    try:
        work()
    finally:
        call("cudaStreamEndCapture", stream, c.byref(graph))
    return made_by("cudaGraphInstantiateWithFlags", graph.value, 0)


def event_on(stream):
    event = made_by("cudaEventCreateWithFlags", 0)
    call("cudaEventRecord", event, stream)
    return event


def is_reached(event):
    reached = runtime.cudaEventQuery(c.c_uint64(event)) == 0
    runtime.cudaGetLastError()
    return reached


def download(address, shape, dtype, stream):
    host = np.empty(shape, dtype)
    call("cudaMemcpyAsync", host.ctypes.data, address, host.nbytes, 2, stream)
    call("cudaStreamSynchronize", stream)
    return host


class DLTensor(c.Structure):
    _fields_ = (
        ("data", c.c_uint64),
        ("device", c.c_int32 * 2),
        ("ndim", c.c_int32),
        ("code", c.c_uint8),
        ("bits", c.c_uint8),
        ("lanes", c.c_uint16),
        ("shape", c.POINTER(c.c_int64)),
        ("strides", c.POINTER(c.c_int64)),
        ("byte_offset", c.c_uint64),
    )


Deleter = c.CFUNCTYPE(None, c.c_void_p)


class Managed(c.Structure):
    _fields_ = (("tensor", DLTensor), ("context", c.c_void_p), ("deleter", Deleter))


class Versioned(c.Structure):
    _fields_ = (
        ("version", c.c_uint32 * 2),
        ("context", c.c_void_p),
        ("deleter", Deleter),
        ("flags", c.c_uint64),
        ("tensor", DLTensor),
    )


new_capsule = c.PYFUNCTYPE(c.py_object, c.c_void_p, c.c_char_p, c.c_void_p)(
    ("PyCapsule_New", c.pythonapi)
)
capsule_pointer = c.PYFUNCTYPE(c.c_void_p, c.py_object, c.c_char_p)(
    ("PyCapsule_GetPointer", c.pythonapi)
)
rename_capsule = c.PYFUNCTYPE(c.c_int, c.py_object, c.c_char_p)(("PyCapsule_SetName", c.pythonapi))
exported = {}  # By address, until the consumer calls the deleter.
forget = Deleter(lambda address: exported.pop(address) and None)


class Array:
    """Its upload is still queued on its own stream. Dropping it spoils its memory at once."""

    OFFSET = 64

    def __init__(self, host, read_only=False):
        self.host, self.read_only, self.stream = host, read_only, new_stream()
        self.device = current_device()
        self.address = made_by("cudaMalloc", host.nbytes + self.OFFSET) + self.OFFSET
        call("cudaMemcpyAsync", self.address, host.ctypes.data, host.nbytes, 1, self.stream)

    def overwrite(self):
        with on_device(self.device):
            call("cudaMemsetAsync", self.address, 0xFF, self.host.nbytes, self.stream)
            call("cudaStreamSynchronize", self.stream)

    __del__ = overwrite

    def read(self, stream):
        return download(self.address, self.host.shape, self.host.dtype, stream)


class InterfaceArray(Array):
    @property
    def __cuda_array_interface__(self):
        return {
            "version": 3,
            "shape": self.host.shape,
            "typestr": self.host.dtype.str,
            "data": (self.address, self.read_only),
            "strides": None if self.host.flags.c_contiguous else self.host.strides,
            "stream": self.stream,
        }


class DLPackArray(Array):
    def __dlpack_device__(self):
        return 2, self.device

    def __dlpack__(self, *, stream, max_version=None):
        assert stream != 0
        if current_device() != self.device:  # As PyTorch does.
            raise BufferError("the array is not on the current device")
        if stream != -1:
            call("cudaStreamWaitEvent", stream, event_on(self.stream), 0)
        host, numbers = self.host, c.c_int64 * self.host.ndim
        shape, strides = numbers(*host.shape), numbers(*(s // host.itemsize for s in host.strides))
        dtype = KINDS.index(host.dtype.kind), 8 * host.itemsize, 1
        base = self.address - self.OFFSET
        tensor = DLTensor(base, (2, self.device), host.ndim, *dtype, shape, strides, self.OFFSET)
        if max_version:
            managed = Versioned((1, 0), None, forget, self.read_only, tensor)
        else:
            managed = Managed(tensor, None, forget)
        exported[c.addressof(managed)] = self, managed, shape, strides
        name = b"dltensor_versioned" if max_version else b"dltensor"
        return new_capsule(c.addressof(managed), name, None)


class OldDLPackArray(DLPackArray):
    def __dlpack__(self, stream):
        return super().__dlpack__(stream=stream)


class TwoProtocolArray(DLPackArray, InterfaceArray):
    """As CuPy's."""


def queue_read(capsule, stream):
    """The host array is filled once the stream gets there. The capsule is let go at once."""
    managed = Managed.from_address(capsule_pointer(capsule, b"dltensor"))
    rename_capsule(capsule, b"used_dltensor")
    tensor = managed.tensor
    assert (*tensor.device, tensor.lanes) == (2, current_device(), 1)
    host = np.empty(tensor.shape[: tensor.ndim], f"{KINDS[tensor.code]}{tensor.bits // 8}")
    address = tensor.data + tensor.byte_offset
    call("cudaMemcpyAsync", host.ctypes.data, address, host.nbytes, 2, stream)
    managed.deleter(c.addressof(managed))
    return host


def read_capsule(capsule, stream):
    host = queue_read(capsule, stream)
    call("cudaStreamSynchronize", stream)
    return host


def from_dlpack(array):
    stream = new_stream()
    return read_capsule(array.__dlpack__(stream=stream, max_version=(1, 0)), stream)


def from_interface(array):
    interface = array.__cuda_array_interface__
    address, shape = interface["data"][0], interface["shape"]
    return download(address, shape, interface["typestr"], interface["stream"])
