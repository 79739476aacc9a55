#!/usr/bin/env python3
"""Runs clang-tidy on all C++ and CUDA sources, a folder at a time. tools/lint.sh calls it.

Parsing GoogleTest, JSON and CUB once for each folder instead of each file is what keeps it quick.
"""

import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# Each has a main() or an entry point of its own, is an alternative to a neighbour, or includes
# itself.
BY_ITSELF = ("benchmarks/", "tests/fuzz/", "tests/parity/simulator.cpp", "row_engine.cpp")
# As tests/CMakeLists.txt compiles them together.
TEST_PROGRAMS = {
    "solver": ("model", "timing", "ga", "search", "exact", "solver", "system"),
    "file": ("io", "experiment"),
}
NEEDS_CUDA = ("kernel", "sim/runtime", "sim/fatbin", "python/device", "device_arrays")


def output_of(*command: str) -> list[str]:
    return subprocess.check_output(command, cwd=ROOT, text=True).split()


def find_cuda() -> Path | None:
    nvcc = shutil.which("nvcc") or shutil.which("/usr/local/cuda/bin/nvcc")
    return Path(nvcc).parent.parent if nvcc else None


def compiler_flags(cuda: Path | None) -> list[str]:
    own = [f"-I{ROOT / folder}" for folder in ("include", "src", "tests", "kernels")]
    foreign = [
        *output_of("mpicxx", "--showme:incdirs"),
        *output_of(sys.executable, "-m", "nanobind", "--include_dir"),
        sysconfig.get_path("include"),
        *([str(cuda / "include"), str(cuda / "include/cccl")] if cuda else []),
    ]
    texts = ("MEGA_VERSION", "MEGA_SOURCE_DIR", "MEGA_PLUGIN_FROM_PROGRAM")
    return [
        "-std=c++20",
        *own,
        *(["-DMEGA_WITH_CUDA"] if cuda else []),
        *(f"-isystem{folder}" for folder in foreign),
        *(f'-D{name}=""' for name in texts),
        *("-DHWY_WANT_AVX3_DL", "-DHWY_BROKEN_EMU128=0", "-DOMPI_SKIP_MPICXX"),
    ]


def units(with_cuda: bool) -> list[list[Path]]:
    groups = defaultdict(list)
    listing = ("git", "ls-files", "--cached", "--others", "--exclude-standard", "*.cpp", "*.cu")
    for name in output_of(*listing):
        path = ROOT / name
        needs_cuda = any(part in name for part in NEEDS_CUDA)
        if with_cuda or not needs_cuda:
            alone = any(part in name for part in BY_ITSELF)
            top, folder, *_ = Path(name).parts
            program = next((k for k, folders in TEST_PROGRAMS.items() if folder in folders), "")
            if top == "tests":
                group = program or str(path.parent)
            else:
                group = f"{top}/{folder}" if top == "src" else top
            groups[name if alone else f"{group}{path.suffix}"].append(path)
    return sorted(groups.values(), key=lambda paths: -sum(path.stat().st_size for path in paths))


def tidy(paths: list[Path], flags: list[str], cuda: Path | None) -> bool:
    suffix = paths[0].suffix
    if suffix == ".cu":
        flags = [*flags, f"--cuda-path={cuda}", "--cuda-host-only", "-Wno-unknown-cuda-version"]
        flags += ["--cuda-gpu-arch=sm_75", "-nocudalib"]
    with tempfile.NamedTemporaryFile("w", suffix=suffix) as unit:
        for path in paths:
            print(f'#include "{path}"  // NOLINT(bugprone-suspicious-include)', file=unit)
        unit.flush()
        command = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", unit.name]
        done = subprocess.run([*command, "--", *flags], capture_output=True, text=True)
    if done.returncode != 0:
        print(done.stdout or done.stderr, flush=True)
    return done.returncode == 0


def main() -> int:
    cuda = find_cuda()
    if cuda is None:
        print("no CUDA toolkit: clang-tidy leaves the kernels out", file=sys.stderr)
    flags = compiler_flags(cuda)
    only = sys.argv[1] if len(sys.argv) > 1 else ""
    chosen = [paths for paths in units(cuda is not None) if only in str(paths[0])]
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        verdicts = list(pool.map(lambda paths: tidy(paths, flags, cuda), chosen))
    return 0 if verdicts and all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
