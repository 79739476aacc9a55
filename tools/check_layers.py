#!/usr/bin/env python3
"""Checks that includes point one way, as docs/architecture.md draws it."""

import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
USES = {
    "problem": [],
    "system": [],
    "ga": ["problem"],
    "exact": ["problem"],
    "dated": ["ga"],
    "local_search": ["dated"],
    "dated_exact": ["local_search"],
    "backends": ["dated", "system"],
    "kernels": ["backends"],
    "solver": ["backends", "exact", "dated_exact"],
    "text": ["problem"],
    "calendar": ["text"],
    "workbook": ["calendar"],
    "input": ["workbook", "dated"],
    "config": ["input", "solver"],
    "output": ["config"],
    "checkpoint": ["input"],
    "experiment": ["output", "checkpoint"],
    "mpi": ["experiment"],
    "cli": ["experiment"],
    "python": ["experiment"],
}


def reachable(layer: str) -> set[str]:
    return {layer}.union(*map(reachable, USES[layer]))


def main() -> int:
    faults = [
        f"{path.relative_to(ROOT)} may not include from {target}/"
        for folder in (
            *(path for path in (ROOT / "src").iterdir() if path.is_dir()),
            ROOT / "kernels",
        )
        for path in folder.rglob("*.[ch]*")
        for target in re.findall(r'^#include "(\w+)/', path.read_text(), re.MULTILINE)
        if target != "mega" and target not in reachable(folder.name)
    ]
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
