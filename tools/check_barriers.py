#!/usr/bin/env python3
"""Leaves out each barrier and stream wait of kernels/ in turn, and expects the tests to notice.

Usage: tools/check_barriers.py [PART_OF_A_PLACE]

It builds a copy of the tree in build-barriers/, in which a number from the environment says which
one to leave out. That is too slow for CI. Run it after changing a kernel.
"""

import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
COPY = ROOT / "build-barriers/source"
BUILD = ROOT / "build-barriers/build"
WAIT = re.compile(r"((?:\w+::)+sync|(?<![\w:])sync|__syncthreads|__syncwarp|\w[\w.()>-]*wait)\(\);")
# The simulator gives %envreg0 the value of MEGA_SIM_ENVREG.
PRELUDE = """#ifndef LEFT_OUT
#include <cstdlib>
#ifdef __CUDA_ARCH__
#define LEFT_OUT [] { int k; asm("mov.u32 %0, %%envreg0;" : "=r"(k)); return k; }()
#else
#define LEFT_OUT std::atoi(std::getenv("MEGA_SIM_ENVREG"))
#endif
#endif
"""
# GoogleTest's filters for the tests that reach a folder's code. The remaining files get all.
TESTS = {
    "general": "*General*-",
    "memetic": "*Memetic*-",
    "common_due_date": "*-*General*:*Memetic*:",
}
# The numbered barriers take more instructions than these allow.
BUDGETS = "*WithinItsInstructions*"
HANG_SECONDS = 300


def number_waits() -> list[str]:
    """Makes each one depend on its number, from 1 on, and returns their places."""
    places: list[str] = []
    for path in sorted((COPY / "kernels").rglob("*.[ch]*")):
        # Every second piece is a call.
        pieces = WAIT.split(path.read_text())
        for i in range(1, len(pieces), 2):
            line = "".join(pieces[:i]).count("\n") + 1
            places.append(f"{path.relative_to(COPY)}:{line}")
            pieces[i] = f"{{ if (LEFT_OUT != {len(places)}) {pieces[i]}(); }}"
        if len(pieces) > 1:
            path.write_text(PRELUDE + "".join(pieces))
    return places


def failure(left_out: int, tests: str = "*-") -> str | None:
    """What the simulator's tests say first, if they fail."""
    options = ["--gtest_brief=1", "--gtest_fail_fast", f"--gtest_filter={tests}{BUDGETS}"]
    try:
        done = subprocess.run(
            [BUILD / "parity_tests_sim", *options],
            capture_output=True,
            errors="replace",
            timeout=HANG_SECONDS,
            env=os.environ | {"MEGA_SIM_ENVREG": str(left_out)},
        )
    except subprocess.TimeoutExpired:
        return "a hang"
    if done.returncode == 0:
        return None
    fault = re.search(r'(?:description "|what\(\): +)([^:"(]*)', done.stdout + done.stderr)
    return fault[1].strip() if fault else "a wrong result"


def is_caught(number: int, place: str) -> bool:
    cause = failure(number, TESTS.get(Path(place).parent.name, "*-"))
    print(f"{place}: {f'caught by {cause}' if cause else 'NOT CAUGHT'}", flush=True)
    return cause is not None


def main() -> int:
    shutil.rmtree(COPY, ignore_errors=True)
    shutil.copytree(ROOT, COPY, ignore=shutil.ignore_patterns("build*", ".*"))
    places = number_waits()
    options = [
        "-G",
        "Ninja",
        "-DMEGA_CUDA_CARDS=native",
        "-DMEGA_VECTOR_TARGETS=native",
        "-DMEGA_CLI=OFF",
    ]
    subprocess.run(["cmake", "-S", COPY, "-B", BUILD, *options], check=True, capture_output=True)
    subprocess.run(
        ["cmake", "--build", BUILD, "--target", "parity_tests_sim"],
        check=True,
        stdout=subprocess.DEVNULL,
    )

    part = sys.argv[1] if len(sys.argv) > 1 else ""
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        untouched = pool.submit(failure, 0)
        runs = [
            pool.submit(is_caught, number, place)
            for number, place in enumerate(places, 1)
            if part in place
        ]
    if cause := untouched.result():
        sys.exit(f"the tests fail with nothing left out: {cause}")
    verdicts = [run.result() for run in runs]
    print(f"{sum(verdicts)} of {len(verdicts)} were caught")
    return 0 if verdicts and all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
