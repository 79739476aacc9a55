#!/usr/bin/env python3
"""Checks that includes point one way, as docs/architecture.md draws it, and the folders' sizes."""

import re
import sys
from collections import Counter
from pathlib import Path, PurePath

ROOT = Path(__file__).resolve().parent.parent
# A folder that is not listed belongs to the one that holds it.
USES = {
    "model": [],
    "system": [],
    "timing": ["model"],
    "ga": ["timing", "system"],
    "search": ["timing", "system"],
    "exact/common_due_date": ["model"],
    "exact/general/relaxations": ["search"],
    "exact/general/proofs": ["exact/general/relaxations"],
    "exact/general/plants": ["exact/general/proofs"],
    "exact/general": ["exact/general/plants"],
    "backends": ["ga", "search"],
    "kernels": ["backends"],
    "solver": ["backends", "exact/common_due_date", "exact/general"],
    "io/text": ["model"],
    "io/calendar": ["io/text"],
    "io/workbook": ["io/calendar"],
    "io/input/tables": ["io/calendar"],
    "io/input/review": ["io/input/tables"],
    "io/input/jobs": ["io/input/review", "io/workbook"],
    "io/input/scaling": ["io/input/jobs", "ga"],
    "io/input": ["io/input/scaling"],
    "io/config": ["io/input", "solver"],
    "io/output": ["io/config"],
    "io/checkpoint": ["io/input"],
    "experiment": ["io/output", "io/checkpoint"],
    "mpi": ["experiment"],
    "cli": ["experiment"],
    "python": ["experiment"],
}
MOST_TOP_FOLDERS = 14
MOST_FILES = 32


def reachable(layer: str) -> set[str]:
    return {layer}.union(*map(reachable, USES[layer]))


def layer_of(name: PurePath) -> str | None:
    return next((str(folder) for folder in name.parents if str(folder) in USES), None)


def main() -> int:
    source = ROOT / "src"
    names = {path: path.relative_to(source) for path in source.rglob("*.[ch]pp")}
    names |= {path: path.relative_to(ROOT) for path in (ROOT / "kernels").rglob("*.[ch]*")}
    faults = []
    for path, name in names.items():
        layer = layer_of(name)
        if layer is None:
            faults.append(f"{name} is in no layer")
            continue
        for target in re.findall(r'^#include "(.+)"', path.read_text(), re.MULTILINE):
            if layer_of(PurePath(target)) not in {None, *reachable(layer)}:
                faults.append(f"{name} may not include {target}")
    sizes = Counter(name.parent for name in names.values())
    faults += [f"{folder} has {size} files" for folder, size in sizes.items() if size > MOST_FILES]
    if sum(path.is_dir() for path in source.iterdir()) > MOST_TOP_FOLDERS:
        faults.append(f"src has more than {MOST_TOP_FOLDERS} folders")
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
