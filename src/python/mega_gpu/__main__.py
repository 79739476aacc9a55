"""The `mega_gpu` command: the program that the package holds takes this process over."""

import os
import sys
from pathlib import Path
from typing import NoReturn

from mega_gpu import _core


def main() -> NoReturn:
    os.execv(Path(_core.__file__).parent / "bin/mega_gpu", ["mega_gpu", *sys.argv[1:]])


if __name__ == "__main__":
    main()
