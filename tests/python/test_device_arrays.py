"""Evaluator.evaluate_on_device, on the simulator."""

import ctypes
import sys
import weakref
from types import SimpleNamespace

import mega_gpu
import numpy as np
import pytest
import simulated_arrays as gpu

JOBS = mega_gpu.benchmark(10, 1)
ROWS = np.random.default_rng(1).random((37, 10)).argsort(axis=1)
EXPECTED = mega_gpu.Evaluator(*JOBS, h=0.6, backend="reference")(ROWS)
PRODUCERS = [gpu.DLPackArray, gpu.OldDLPackArray, gpu.InterfaceArray]


@pytest.fixture
def evaluator():
    return mega_gpu.Evaluator(*JOBS, h=0.6)


def assert_expected(result, read=gpu.from_dlpack, expected=EXPECTED):
    for array, wanted in zip(result, expected, strict=True):
        np.testing.assert_array_equal(read(array), wanted)


@pytest.mark.parametrize("producer", PRODUCERS)
@pytest.mark.parametrize("read", [gpu.from_dlpack, gpu.from_interface])
@pytest.mark.parametrize("dtype", ["u2", "i2", "i4", "u4", "i8"])
def test_producer_evaluator_and_consumer_each_have_their_own_stream(
    evaluator, producer, read, dtype
):
    result = evaluator.evaluate_on_device(producer(ROWS.astype(dtype)), stream=gpu.new_stream())
    assert_expected(result, read)
    assert read(result.sequences).dtype == dtype


@pytest.mark.parametrize("producer", PRODUCERS)
def test_it_does_not_wait(evaluator, producer):
    rows = producer(ROWS)
    uploaded = gpu.event_on(rows.stream)
    result = evaluator.evaluate_on_device(rows)
    assert evaluator.evaluate_on_device(rows, out=result, trusted=True) == result
    assert not gpu.is_reached(uploaded)
    evaluator.synchronize()
    assert gpu.is_reached(uploaded)


@pytest.mark.parametrize(
    "wrap",
    [
        int,
        lambda handle: SimpleNamespace(ptr=handle),
        lambda handle: SimpleNamespace(cuda_stream=handle),
        lambda handle: SimpleNamespace(handle=ctypes.c_void_p(handle)),
        lambda handle: SimpleNamespace(handle=np.uint64(handle)),
        lambda handle: SimpleNamespace(__cuda_stream__=lambda: (0, handle)),
    ],
)
def test_streams_as_libraries_give_them(evaluator, wrap):
    for handle in (0, 2, gpu.new_stream()):
        result = evaluator.evaluate_on_device(gpu.DLPackArray(ROWS), stream=wrap(handle))
        assert result.costs.__cuda_array_interface__["stream"] == (handle or gpu.LEGACY)
        assert_expected(result)


@pytest.mark.parametrize("producer", PRODUCERS)
def test_rows_live_until_the_kernel_has_run_and_no_longer(evaluator, producer):
    rows = producer(ROWS)
    alive = weakref.ref(rows)
    result = evaluator.evaluate_on_device(rows)
    del rows
    assert alive() is not None
    evaluator.synchronize()
    assert alive() is None
    assert_expected(result)


def test_a_capsule_outlives_its_result_and_the_evaluator():
    evaluator = mega_gpu.Evaluator(*JOBS, h=0.6)
    capsule = evaluator.evaluate_on_device(gpu.DLPackArray(ROWS)).costs.__dlpack__()
    del evaluator
    np.testing.assert_array_equal(gpu.read_capsule(capsule, gpu.LEGACY), EXPECTED.costs)


def test_the_producers_next_write_waits_for_the_kernel(evaluator):
    rows = gpu.InterfaceArray(ROWS)
    result = evaluator.evaluate_on_device(rows, stream=gpu.new_stream())
    rows.overwrite()
    assert_expected(result)


def test_a_result_that_is_written_again_makes_its_consumer_wait_again(evaluator):
    result = evaluator.evaluate_on_device(gpu.DLPackArray(ROWS[::-1].copy()))
    evaluator.evaluate_on_device(gpu.DLPackArray(ROWS), out=result, stream=gpu.new_stream())
    assert_expected(result)


@pytest.mark.parametrize("producer", PRODUCERS)
def test_into_the_callers_arrays_and_in_place(evaluator, producer):
    rows = producer(ROWS)
    out = producer(np.zeros(37, "i8")), producer(np.zeros(37, "i8")), rows
    assert evaluator.evaluate_on_device(rows, out=out) == out
    assert_expected(out, lambda array: array.read(gpu.LEGACY))


@pytest.mark.parametrize("producer", [*PRODUCERS, gpu.TwoProtocolArray])
def test_the_owner_of_out_reads_it_after_the_kernel(evaluator, producer):
    out = [producer(np.zeros_like(array, "i8")) for array in EXPECTED]
    queued = gpu.event_on(out[0].stream)
    evaluator.evaluate_on_device(producer(ROWS), out=out, stream=gpu.new_stream())
    names_its_stream = issubclass(producer, gpu.InterfaceArray)
    assert gpu.is_reached(queued) != names_its_stream  # Only otherwise does the host wait.
    assert_expected(out, lambda array: array.read(array.stream))


def test_a_tensor_is_ordered_back_to_pytorchs_current_stream(evaluator, monkeypatch):
    current = gpu.new_stream()
    cuda = SimpleNamespace(current_stream=lambda _device: SimpleNamespace(cuda_stream=current))
    monkeypatch.setitem(sys.modules, "torch", SimpleNamespace(Tensor=gpu.DLPackArray, cuda=cuda))
    out = [gpu.DLPackArray(np.zeros_like(array, "i8")) for array in EXPECTED]
    queued = gpu.event_on(out[0].stream)
    evaluator.evaluate_on_device(gpu.DLPackArray(ROWS), out=out, stream=gpu.new_stream())
    assert not gpu.is_reached(queued)
    assert_expected(out, lambda array: array.read(current))


@pytest.mark.parametrize("reader", ["legacy", "named", "unnamed"])
def test_a_result_is_not_overwritten_while_a_consumer_still_reads(evaluator, reader):
    own = gpu.new_stream()
    result = evaluator.evaluate_on_device(gpu.DLPackArray(ROWS), stream=own)
    named = gpu.LEGACY if reader == "legacy" else gpu.new_stream()
    capsule = result.costs.__dlpack__(stream=named)
    reading = gpu.new_stream() if reader == "unnamed" else named
    gpu.call("cudaStreamWaitEvent", reading, gpu.event_on(named), 0)
    costs = gpu.queue_read(capsule, reading)
    evaluator.evaluate_on_device(gpu.DLPackArray(ROWS[::-1].copy()), out=result, stream=own)
    evaluator.synchronize(own)
    gpu.call("cudaStreamSynchronize", reading)
    np.testing.assert_array_equal(costs, EXPECTED.costs)

    rows = gpu.DLPackArray(ROWS)
    uploaded = gpu.event_on(rows.stream)
    evaluator.evaluate_on_device(rows, out=result, stream=own)
    assert not gpu.is_reached(uploaded)  # That consumer has let go.


@pytest.mark.parametrize("producer", PRODUCERS)
def test_arrays_on_a_card_that_is_not_the_current_one(evaluator, producer):
    with gpu.on_device(1):
        rows = producer(ROWS)
    result = mega_gpu.Evaluator(*JOBS, h=0.6, device=1).evaluate_on_device(rows)
    assert gpu.current_device() == 0
    with gpu.on_device(1):
        assert_expected(result)
    with pytest.raises(mega_gpu.InputError, match="on device 1, and the evaluator is on device 0"):
        evaluator.evaluate_on_device(result.sequences)


@pytest.mark.parametrize("producer", PRODUCERS)
@pytest.mark.parametrize("machines", [1, 3])
def test_a_call_inside_the_callers_graph(producer, machines):
    jobs = [column[: 11 - machines] for column in JOBS]
    evaluator = mega_gpu.Evaluator(*jobs, h=0.6, machines=machines)
    stream, rows, expected = gpu.new_stream(), producer(ROWS), evaluator(ROWS)
    result = evaluator.evaluate_on_device(producer(ROWS[::-1].copy()), stream=stream)
    gpu.call("cudaDeviceSynchronize")

    def queue():
        with pytest.raises(mega_gpu.InputError, match="give out="):
            evaluator.evaluate_on_device(rows, stream=stream)
        evaluator.evaluate_on_device(rows, out=result, stream=stream)

    gpu.call("cudaGraphLaunch", gpu.capture(stream, queue), stream)
    evaluator.synchronize(stream)
    assert_expected(result, expected=expected)
    assert_expected(evaluator.evaluate_on_device(rows), expected=expected)


def test_decimals_come_out_as_on_the_host():
    evaluator = mega_gpu.Evaluator([p / 10 for p in JOBS[0]], *JOBS[1:], due_date=7.25)
    result = evaluator.evaluate_on_device(gpu.DLPackArray(ROWS))
    assert (result.costs.dtype, evaluator.backend) == (np.float64, "cuda")
    assert_expected(result, expected=evaluator(ROWS))
    assert evaluator.backend == "cpu"


@pytest.mark.parametrize("dtype", ["u2", "i4", "i8"])
def test_due_dates_and_machines(dtype):
    jobs, due = [column[:8] for column in JOBS], [7.5 * job for job in range(8)]
    on_gpu, on_host = (
        mega_gpu.Evaluator(*jobs, due=due, machines=3, backend=name)
        for name in ("cuda", "reference")
    )
    result = on_gpu.evaluate_on_device(gpu.DLPackArray(ROWS.astype(dtype)))
    assert_expected(result, expected=on_host(ROWS))


def test_no_rows(evaluator):
    result = evaluator.evaluate_on_device(gpu.DLPackArray(ROWS[:0]))
    assert [gpu.from_dlpack(array).shape for array in result] == [(0,), (0,), (0, 10)]


@pytest.mark.parametrize("job", [3, -1, 10, 2**16 + 3])
def test_a_row_that_is_no_permutation_is_reported_once(evaluator, job):
    rows = ROWS.copy()
    rows[5] = [0, 1, 2, 3, job, 5, 6, 7, 8, 9]
    result = evaluator.evaluate_on_device(gpu.DLPackArray(rows))
    with pytest.raises(mega_gpu.InputError, match="row 5 is not a permutation"):
        evaluator.synchronize()
    evaluator.synchronize()
    assert gpu.from_dlpack(result.costs)[5] == np.iinfo(np.int64).max


@pytest.mark.parametrize("producer", [gpu.DLPackArray, gpu.InterfaceArray])
def test_refusals(evaluator, producer):
    def refuses(error, message, rows, **arguments):
        with pytest.raises(error, match=message):
            evaluator.evaluate_on_device(rows, **arguments)

    bad, rows, numbers = mega_gpu.InputError, producer(ROWS), np.zeros(37, "i8")
    costs = producer(numbers)
    refuses(bad, "must be on the GPU", ROWS)
    refuses(TypeError, "must have __dlpack__", ROWS.tolist())
    refuses(TypeError, "not float64", producer(ROWS.astype(float)))
    refuses(TypeError, "not int8", producer(ROWS.astype("i1")))
    refuses(bad, r"not \(10, 37\)", producer(ROWS.T.copy()))
    refuses(bad, "C order", producer(np.asfortranarray(ROWS)))
    refuses(TypeError, "neither a CUDA stream", rows, stream="default")
    refuses(bad, "read-only", rows, out=(costs, producer(numbers, read_only=True), rows))
    refuses(bad, r"starts must be int64 of shape \(37,\)", rows, out=(costs, rows, rows))
    refuses(bad, "out.costs and out.starts overlap", rows, out=(costs, costs, rows))
    assert_expected(evaluator.evaluate_on_device(producer(ROWS, read_only=True)))


def test_a_result_refuses_what_dlpack_lets_it(evaluator):
    costs = evaluator.evaluate_on_device(gpu.DLPackArray(ROWS)).costs
    for request in ({"copy": True}, {"dl_device": (1, 0)}):
        with pytest.raises(BufferError):
            costs.__dlpack__(**request)
    with pytest.raises(ValueError, match="stream 0"):
        costs.__dlpack__(stream=0)
