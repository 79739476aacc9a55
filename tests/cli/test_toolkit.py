"""How the scripts choose a CUDA toolkit, with stand-ins for the driver, nvcc and pip."""

import os
import shutil
import subprocess

import pytest

PIP = """[ "$3" = --version ] && exit
while [ "$1" != --target ]; do shift; done
mkdir -p "$2/nvidia/cu13/bin"
printf '#!/bin/sh\\necho release 13.0\\n' > "$2/nvidia/cu13/bin/nvcc"
chmod +x "$2/nvidia/cu13/bin/nvcc"
"""
WRONG_COMPILER = 'echo release 12.0; [ "$1" = --version ]'


@pytest.mark.parametrize(
    ("driver", "nvcc", "chosen", "words"),
    [
        (None, "echo release 12.2", "bin/nvcc", ""),
        (None, "exit 1", "", ""),
        ("550.54.15", "echo release 12.5", "bin/nvcc", ""),
        ("580.65.06", "echo release 12.5", "bin/nvcc", ""),
        ("580.65.06", "exit 1", ".deps/cuda/nvidia/cu13/bin/nvcc", "fetching CUDA 13"),
        ("580.65.06", "echo release 11.8", ".deps/cuda/nvidia/cu13/bin/nvcc", "fetching"),
        ("580.65.06", WRONG_COMPILER, ".deps/cuda/nvidia/cu13/bin/nvcc", "fetching"),
        ("550.54.15", "exit 1", "", "its driver runs CUDA 12"),
        ("550.54.15", "echo release 13.0", "bin/nvcc", "its driver runs CUDA 12"),
    ],
)
def test_the_toolkit_suits_the_driver(tmp_path, root, driver, nvcc, chosen, words):
    shutil.copytree(root / "tools", tmp_path / "tools")
    script = tmp_path / "tools/cuda_toolkit.sh"
    script.write_text(script.read_text().replace("/usr/local/cuda", "/nowhere"))
    (tmp_path / "bin").mkdir()
    smi = f"echo {driver}" if driver else "exit 9"
    for name, text in {"nvidia-smi": smi, "nvcc": nvcc, "python3": PIP}.items():
        (tmp_path / "bin" / name).write_text(f"#!/bin/sh\n{text}\n")
        (tmp_path / "bin" / name).chmod(0o755)

    def choose():
        command = ["bash", "-euc", "source tools/setup.sh; choose_nvcc"]
        env = {"PATH": f"{tmp_path}/bin:{os.defpath}"}
        return subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)

    first, second = choose(), choose()
    assert first.stdout.strip() == (str(tmp_path / chosen) if chosen else "")
    assert words in first.stderr
    assert bool(first.stderr) == bool(words)
    assert second.stdout == first.stdout
    assert "fetching" not in second.stderr


@pytest.mark.parametrize(("version", "cards"), [("12.6", "75;80;90"), ("12.8", "75;80;90;100;120")])
def test_cards_are_those_that_the_toolkit_knows(root, version, cards):
    command = ["cmake", f"-DVERSION={version}", "-P", root / "cmake/cuda_cards.cmake"]
    assert subprocess.run(command, capture_output=True, text=True).stderr.strip() == cards
