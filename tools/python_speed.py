#!/usr/bin/env python3
"""The Python Evaluator's speed at n = 200 as a share of the C++ one's, taking turns on one thread.

Usage: tools/python_speed.py   (after: tools/test.sh and pip install .)
"""

import statistics
import subprocess
import timeit
from pathlib import Path
from typing import Any

import mega_gpu
import numpy as np
from numpy.typing import NDArray

BENCHMARK = Path(__file__).resolve().parent.parent / "build/bench_throughput"
N = 200


def cpp_nanoseconds() -> float:
    only = f"--benchmark_filter=n={N}/check_and_evaluate/cpu/"
    command = [str(BENCHMARK), only, "--benchmark_repetitions=1"]
    table = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    return float(table.splitlines()[-1].split("|")[2])


def python_nanoseconds(evaluator: mega_gpu.Evaluator, rows: NDArray[Any]) -> float:
    return 1e9 * timeit.timeit(lambda: evaluator(rows), number=100) / (100 * len(rows))


def main() -> None:
    evaluator = mega_gpu.Evaluator(*mega_gpu.benchmark(N, 1), h=0.6, backend="cpu", threads=1)
    permutations = np.random.default_rng(1).random((50 * N, N)).argsort(axis=1)
    for kind in (np.uint16, np.int64):
        rows = permutations.astype(kind)
        shares = [cpp_nanoseconds() / python_nanoseconds(evaluator, rows) for _ in range(15)]
        print(f"rows of {rows.dtype}: {statistics.median(shares):.0%} of the C++ speed")


if __name__ == "__main__":
    main()
