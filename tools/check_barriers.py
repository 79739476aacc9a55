#!/usr/bin/env python3
"""Removes each barrier and each stream wait of kernels/ in turn, and expects the tests to notice.

Usage: tools/check_barriers.py [PART_OF_A_PLACE]

It works on a copy of the tree in build-barriers/, and builds once for each removal, which is too
slow for CI. Run it after changing a kernel.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
COPY = ROOT / "build-barriers/source"
BUILD = ROOT / "build-barriers/build"
WAIT = re.compile(
    r"((?:RowType::)?\bTeam::sync|(?<![\w:])sync|__syncthreads|__syncwarp|\w[\w.()>-]*wait)\(\);"
)
HANG_SECONDS = 300


def build() -> None:
    command = ["cmake", "--build", str(BUILD), "--target", "parity_tests_sim"]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)


def failure() -> str | None:
    """What the simulator's tests say first, if they fail."""
    command = [str(BUILD / "parity_tests_sim"), "--gtest_brief=1", "--gtest_fail_fast"]
    try:
        done = subprocess.run(command, capture_output=True, errors="replace", timeout=HANG_SECONDS)
    except subprocess.TimeoutExpired:
        return "a hang"
    if done.returncode == 0:
        return None
    fault = re.search(r'(?:description "|what\(\): +)([^:"(]*)', done.stdout + done.stderr)
    return fault[1].strip() if fault else "a wrong result"


def main() -> int:
    ignored = shutil.ignore_patterns("build*", ".*")
    shutil.rmtree(COPY, ignore_errors=True)
    shutil.copytree(ROOT, COPY, ignore=ignored)
    options = ["-G", "Ninja", "-DMEGA_CUDA_CARDS=native", "-DMEGA_CLI=OFF"]
    subprocess.run(["cmake", "-S", COPY, "-B", BUILD, *options], check=True, capture_output=True)
    for path in (COPY / "kernels").rglob("*"):
        os.utime(path)  # An interrupted run may have left objects of a changed kernel.
    build()
    if cause := failure():
        sys.exit(f"the tests fail with nothing removed: {cause}")

    verdicts = []
    for path in sorted((COPY / "kernels").rglob("*.[ch]*")):
        original = path.read_text()
        for call in WAIT.finditer(original):
            line = original.count("\n", 0, call.start()) + 1
            place = f"{path.relative_to(COPY)}:{line}"
            if len(sys.argv) > 1 and sys.argv[1] not in place:
                continue
            path.write_text(original[: call.start()] + "{}" + original[call.end() :])
            build()
            cause = failure()
            path.write_text(original)
            print(f"{place}: {f'caught by {cause}' if cause else 'NOT CAUGHT'}", flush=True)
            verdicts.append(cause is not None)
    print(f"{sum(verdicts)} of {len(verdicts)} removals were caught")
    return 0 if verdicts and all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
