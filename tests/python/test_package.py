"""The package: runs from configs and arrays, and the evaluator."""

import doctest
import json
import os
import re
import runpy
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from pathlib import Path

import mega_gpu
import numpy as np
import pytest

JOBS = mega_gpu.benchmark(10, 1)
ROWS = np.random.default_rng(1).random((300, 10)).argsort(axis=1)


def test_pip_builds_with_a_nanobind_that_reads_versioned_capsules():
    project = (Path(__file__).parents[2] / "pyproject.toml").read_text()
    least = re.search(r'"nanobind>=([\d.]+)', project)[1]
    assert tuple(map(int, least.split("."))) >= (2, 10, 1)


def test_the_docstring_is_true():
    assert doctest.testmod(mega_gpu) == (0, 2)


@pytest.mark.parametrize("algorithm", ["exact", "mega"])
def test_solve(algorithm):
    result = mega_gpu.solve(*JOBS, due_date=69, algorithm=algorithm, seed=2)
    assert (result.cost, result.start, result["config"]["seed"]) == (841, 1, 2)
    assert result.sequence == [4, 2, 3, 7, 9, 6, 5, 8, 1, 10]


def test_decimals_are_exact():
    p = np.array([0.1, 0.2], np.float32)
    assert mega_gpu.solve(p, [1, 1], [Decimal("0.5"), 3], due_date=0.2).cost == 0.05
    assert mega_gpu.Evaluator(p, [1, 1], [0.5, 3], 0.2)([[1, 0]]).costs.tolist() == [0.05]
    assert mega_gpu.solve([90], [1], [1], h=0.7)["due_date"] == 63


def test_run_takes_a_file_or_a_mapping(tmp_path):
    config = {
        "instance": {"benchmark": {"n": 10}},
        "algorithm": "exact",
        "sweep": {"h": [0.2, 0.4]},
    }
    (tmp_path / "run.json").write_text(json.dumps(config))
    for source in (config, tmp_path / "run.json"):
        assert [run["cost"] for run in mega_gpu.run(source)["runs"]] == [1936, 1025]


def test_errors_are_ordinary_exceptions():
    with pytest.raises(ValueError, match="job 2: p is negative"):
        mega_gpu.solve([1, -1], [1, 1], [1, 1], h=1)
    with pytest.raises(ValueError, match="equally long"):
        mega_gpu.solve([1, 1], [1], [1, 1], h=1)
    with pytest.raises(ValueError, match="finite"):
        mega_gpu.solve([1], [np.nan], [1], h=1)
    with pytest.raises(ValueError, match='did you mean "seed"'):
        mega_gpu.solve(*JOBS, h=1, sede=1)
    with pytest.raises(RuntimeError, match="cuda"):
        mega_gpu.Evaluator(*JOBS, h=1, backend="cuda", device=99)
    with pytest.raises(OSError, match="No space") as failure:
        mega_gpu.solve(*JOBS, h=0.2, output={"result": "/dev/full"})
    assert failure.value.result.cost == 1936


@pytest.mark.parametrize("backend", ["cpu", "reference", "auto"])
def test_evaluator_agrees_with_the_definition_for_any_layout(backend):
    p, alpha, beta = JOBS
    evaluator = mega_gpu.Evaluator(*JOBS, due_date=69, backend=backend)
    given = ROWS.copy()
    costs, starts, sequences = evaluator(given)
    late = starts[:, None] + p[sequences].cumsum(axis=1) - 69
    assert (
        costs == np.where(late > 0, beta[sequences] * late, -alpha[sequences] * late).sum(1)
    ).all()
    assert (given == ROWS).all()
    frozen = ROWS.astype(np.uint16)
    frozen.flags.writeable = False
    for rows in (
        frozen,
        ROWS.astype(">i4"),
        ROWS.astype(">u2"),
        np.asfortranarray(ROWS),
        ROWS.tolist(),
    ):
        assert (evaluator(rows).sequences == sequences).all()
    assert evaluator(ROWS[:0]).costs.shape == (0,)
    with ThreadPoolExecutor(4) as pool:
        assert all((one.costs == costs).all() for one in pool.map(evaluator, [ROWS] * 20))


def test_evaluator_refuses_bad_arrays():
    evaluator = mega_gpu.Evaluator(*JOBS, h=0.6, backend="reference")
    for shape in (ROWS[0], ROWS[:, :9], ROWS[None]):
        with pytest.raises(ValueError, match="shape"):
            evaluator(shape)
    with pytest.raises(TypeError, match="integers"):
        evaluator(ROWS.astype(float))
    for wrong in (ROWS[-1, 0], -1, 10, 65_536 + ROWS[-1, -1]):
        rows = np.tile(ROWS, (400, 1))  # More than one slice.
        rows[-1, -1] = wrong
        with pytest.raises(ValueError, match="row 119999 is not a permutation"):
            evaluator(rows)


def test_ctrl_c_ends_a_run_and_other_threads_go_on_meanwhile(tmp_path):
    def interrupt_once_running():
        while not (tmp_path / "c").exists():
            pass
        os.kill(os.getpid(), signal.SIGINT)

    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt_once_running, daemon=True).start()
    output = {"checkpoint": tmp_path / "c", "result": tmp_path / "r.json"}
    with pytest.raises(KeyboardInterrupt):
        mega_gpu.solve(*JOBS, h=0.6, algorithm="mega", ga={"generations": 10**9}, output=output)
    assert json.loads((tmp_path / "r.json").read_text())["stop_reason"] == "signal"


def test_the_pymoo_example(capsys):
    runpy.run_path(Path(__file__).parents[2] / "examples/pymoo_evaluator.py", run_name="__main__")
    found, optimum = (
        int(line.split()[i].rstrip(","))
        for line, i in zip(capsys.readouterr().out.splitlines()[-2:], (2, 3), strict=True)
    )
    assert optimum == 2986
    assert optimum <= found < 1.05 * optimum


def test_a_checkpoint_kept_aside_is_a_warning(tmp_path):
    (tmp_path / "c").write_text("earlier work")
    with pytest.warns(UserWarning, match=r"kept as .*c\.1"):
        mega_gpu.solve([1], [1], [1], 1, algorithm="mega", output={"checkpoint": tmp_path / "c"})


def test_device_arrays_need_the_cuda_back_end():
    with pytest.raises(mega_gpu.UnavailableError, match="need the cuda back end"):
        mega_gpu.Evaluator(*JOBS, h=0.2, backend="cpu").evaluate_on_device(ROWS)


def test_due_dates_and_machines():
    jobs, dates = ([4, 3, 5], [1, 2, 1], [5, 1, 2]), {"due": [10, 11, 6], "release": [0, 0, 3]}
    result = mega_gpu.solve(*jobs, **dates, machines=3, algorithm="mega")
    assert (result.cost, [one["end"] for one in result["schedule"]]) == (4, [8, 10, 11])
    assert mega_gpu.run(result["config"])["population_digest"] == result["population_digest"]
    costs, starts, _ = mega_gpu.Evaluator(*jobs, **dates, machines=3)([[0, 1, 4, 3, 2]])
    assert (costs[0], starts[0]) == (6, 3)
    with pytest.raises(mega_gpu.InputError, match="due must be as long as p"):
        mega_gpu.Evaluator(*jobs, due=[1])
