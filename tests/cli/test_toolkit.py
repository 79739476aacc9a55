"""How the scripts choose a CUDA toolkit and build, with stand-ins for the driver and the tools."""

import os
import pty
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


@pytest.mark.parametrize(
    ("smi", "cards"),
    [("exit 9", ""), ("echo 8.6; echo 8.6; echo 12.0", "86;120"), ("echo 6.1; echo 13.7", "")],
)
def test_a_native_build_has_the_cards_that_are_there_and_known(tmp_path, root, smi, cards):
    for name, text in {"nvidia-smi": smi, "nvcc": "printf 'sm_%s\\n' 61 75 86 120"}.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{text}\n")
        (tmp_path / name).chmod(0o755)
    command = [shutil.which("cmake"), "-DNVCC=nvcc", "-P", root / "cmake/cuda_cards.cmake"]
    done = subprocess.run(command, env={"PATH": str(tmp_path)}, capture_output=True, text=True)
    assert done.stderr.strip() == cards


def with_progress(root, build, **options):
    command = ["bash", "-euc", 'source tools/setup.sh; with_progress sh -c "$0"', build]
    env = os.environ | {"MEGA_PROGRESS_SECONDS": "1"}
    return subprocess.run(command, cwd=root, env=env, text=True, **options)


def test_a_log_gets_a_line_now_and_then_and_a_failed_builds_output(root):
    done = with_progress(root, "echo '[3/20] Building'; sleep 2", capture_output=True)
    assert (done.returncode, done.stdout) == (0, "")
    assert "building, 3 of 20 steps done" in done.stderr
    assert "Building" not in done.stderr
    failed = with_progress(root, "echo 'a.cpp: error' >&2; printf end; exit 7", capture_output=True)
    assert failed.returncode == 7
    assert failed.stderr.endswith("a.cpp: error\nend\n")


def test_a_terminal_gets_one_line_that_is_kept_up_to_date(root):
    screen, terminal = pty.openpty()
    with_progress(root, "echo '[ 15%] Building'; sleep 3", stderr=terminal, check=True)
    shown = os.read(screen, 10_000).decode()
    assert "\r\033[Kmega_gpu set-up: building, 15% done" in shown
    assert "\n" not in shown
