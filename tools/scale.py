#!/usr/bin/env python3
"""Time and peak memory of MEGA on the CPU at n = 200, with populations of 100,000 and 1,000,000.

Usage: tools/scale.py   (after: tools/run.sh)
"""

import json
import os
import statistics
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
N = 200
GENERATIONS = 20
SIZES = (100_000, 1_000_000)


def measure(population: int) -> tuple[float, int]:
    """Seconds and peak bytes."""
    command = [str(ROOT / "build/mega_gpu"), "--config", str(ROOT / "configs/run.json")]
    for setting in ("backend=cpu", f"ga.population={population}", f"ga.generations={GENERATIONS}"):
        command += ["--set", setting]
    with subprocess.Popen([*command, "--json", "--quiet"], stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        result = json.load(process.stdout)
        peak_kib = os.wait4(process.pid, 0)[2].ru_maxrss
    return result["seconds"]["total"], 1024 * peak_kib


def main() -> None:
    rounds = [[measure(size) for size in SIZES] for _ in range(5)]
    print("| population | seconds | ns a child | peak MB | allowed MB |\n|---|---|---|---|---|")
    for size, runs in zip(SIZES, zip(*rounds, strict=True), strict=True):
        seconds = statistics.median(seconds for seconds, _ in runs)
        each = 1e9 * seconds / (size * (GENERATIONS + 1))
        peak = max(peak for _, peak in runs) / 1e6
        allowed = (1.3 * 4 * N + 100) * size / 1e6 + 50
        print(f"| {size:,} | {seconds:.2f} | {each:.0f} | {peak:.0f} | {allowed:.0f} |")


if __name__ == "__main__":
    main()
