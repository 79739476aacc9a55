#!/usr/bin/env python3
"""Reports each kernel's resources from ptxas and its counts from the PTX simulator.

Usage: tools/kernel_report.py [--check] [BUILD_DIR]

It reads the PTX out of the built library, so the figures are those of the shipped code. With
--check it skips the simulator. It fails on a spill or too low an occupancy.
"""

import argparse
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
WARP = 32
REGISTERS_PER_PARTITION = 16384
LEAST_OCCUPANCY = 0.5
# A plant's rows would spill from the 64 registers that 50% allows. The memetic search has a block
# of one warp for each child, and up to 8 on a multiprocessor.
PLANT_OCCUPANCY = 0.25
LEAST_SINGLE_WARPS = 8
POLICIES = {"DueDates": "due dates", "IdenticalMachines": "identical machines", "Plant": "plant"}


@dataclass(frozen=True)
class Card:
    """What one multiprocessor holds, from the CUDA Programming Guide's table of capabilities."""

    name: str
    threads: int
    blocks: int
    shared_kib: int
    reserved_shared: int


CARDS = (
    Card("sm_75", 1024, 16, 64, 0),
    Card("sm_80", 2048, 32, 164, 1024),
    Card("sm_90", 2048, 32, 228, 1024),
    Card("sm_120", 1536, 24, 100, 1024),
)


@dataclass(frozen=True)
class Usage:
    registers: int
    shared: int
    spilled: int
    threads: int

    def occupancy(self, card: Card) -> float:
        warps = self.threads // WARP
        by_registers = 4 * (REGISTERS_PER_PARTITION // round_up(self.registers * WARP, 256))
        shared = round_up(self.shared + card.reserved_shared, 256)
        by_shared = card.shared_kib * 1024 // shared if shared else card.blocks
        blocks = min(card.blocks, card.threads // self.threads, by_registers // warps, by_shared)
        return blocks * self.threads / card.threads


def round_up(value: int, step: int) -> int:
    return -(-value // step) * step


def number(pattern: str, text: str, default: int = 0) -> int:
    match = re.search(pattern, text)
    return int(match[1]) if match else default


def output_of(*command: str | Path) -> str:
    done = subprocess.run(command, check=True, capture_output=True, text=True)
    return done.stdout + done.stderr


def readable(mangled: str) -> str:
    full = output_of("c++filt", mangled)
    name = re.split(r"[<(]", full)[0].split("::")[-1]
    variant = re.search(r"(\w+)Team, [\w:]*::(\w+)Job, (\w+)", full)
    if not variant:
        policy = re.search(r"(DueDates|IdenticalMachines|Plant)(<long>)?", full.split("(")[0])
        if not policy:
            return name
        return f"{name} ({POLICIES[policy[1]]}{', 64-bit' if policy[2] else ''})"
    where = "" if variant[3] == "true" else ", global"
    return f"{name} ({variant[1].lower()}, {variant[2].lower()}{where})"


def least_occupancy(name: str, usage: Usage, card: Card) -> float:
    if usage.threads == WARP:
        return LEAST_SINGLE_WARPS * WARP / card.threads
    return PLANT_OCCUPANCY if "(plant" in name else LEAST_OCCUPANCY


def assemble(ptxas: Path, ptx: str, card: Card) -> Iterator[tuple[str, Usage]]:
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "kernels.ptx")
        source.write_text(ptx)
        log = output_of(
            ptxas, "-v", "--fmad=false", f"-arch={card.name}", source, "-o", Path(folder, "out")
        )
    for entry in log.split("Compiling entry function '")[1:]:
        mangled = entry.split("'")[0]
        signature = ptx.split(f".entry {mangled}(")[1].split("{")[0]
        yield (
            mangled,
            Usage(
                registers=number(r"Used (\d+) registers", entry),
                shared=number(r"(\d+) bytes smem", entry),
                spilled=number(r"(\d+) bytes spill stores", entry),
                # Only the kernels of one thread state no bound, and occupancy means nothing there.
                threads=number(r"\.maxntid (\d+)", signature, default=128),
            ),
        )


def report_resources(build: Path) -> bool:
    cache = (build / "CMakeCache.txt").read_text()
    nvcc = re.findall(r"^(?:MEGA_NVCC|CMAKE_CUDA_COMPILER):\w+=(/.*)$", cache, re.MULTILINE)[0]
    ptxas = Path(nvcc).resolve().with_name("ptxas")
    library = (build / "kernels/libmega_kernels.a").read_bytes()
    modules = [text.decode() for text in re.findall(rb"\n\.version [^\0]*", library)]
    if not modules:
        sys.exit("the kernels' library holds no PTX")

    def on_card(card: Card) -> dict[str, Usage]:
        return dict(kernel for ptx in modules for kernel in assemble(ptxas, ptx, card))

    with ThreadPoolExecutor() as pool:
        usages = list(pool.map(on_card, CARDS))

    print(
        "Registers and theoretical occupancy, without dynamic shared memory. For a common due date,"
        " that is planned for each card to keep it at 50% or more.\n"
    )
    print(f"| kernel | shared bytes | {' | '.join(card.name for card in CARDS)} | spilled bytes |")
    print("|---" * (len(CARDS) + 3) + "|")
    passed = True
    for name, mangled in sorted((readable(m), m) for m in usages[0]):
        pairs = [(usage[mangled], card) for usage, card in zip(usages, CARDS, strict=True)]
        cells = " | ".join(f"{use.registers}, {use.occupancy(card):.0%}" for use, card in pairs)
        spilled = max(use.spilled for use, _ in pairs)
        print(f"| {name} | {pairs[0][0].shared} | {cells} | {spilled} |")
        passed &= spilled == 0 and all(
            use.occupancy(card) >= least_occupancy(name, use, card) for use, card in pairs
        )
    return passed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("build", nargs="?", type=Path, default=ROOT / "build")
    parser.add_argument("--check", action="store_true", help="only check the resources")
    arguments = parser.parse_args()
    if not (arguments.build / "bench_kernel_counts").exists():
        sys.exit("build with the CUDA toolkit first: tools/test.sh")
    passed = report_resources(arguments.build)
    if not arguments.check:
        print("\nIn the PTX simulator, for each individual (counts, not timings):\n")
        print(output_of(arguments.build / "bench_kernel_counts"), end="")
    if not passed:
        print("a kernel spills, or its occupancy is too low", file=sys.stderr)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
