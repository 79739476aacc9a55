"""The programs as users run them. CTest sets MEGA_BUILD_DIR."""

import json
import os
import subprocess
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("MEGA_BUILD_DIR", ROOT / "build"))
PATIENCE = 300  # Seconds, after which a program counts as hung.


class Program:
    """Runs in a folder of its own. `config` writes run.json there."""

    def __init__(self, folder, command):
        self.folder = folder
        self.command = [str(word) for word in command]

    def config(self, n=10, **keys):
        base = {"instance": {"benchmark": {"n": n, "k": 1}}, "h": 0.6, "backend": "cpu"}
        (self.folder / "run.json").write_text(json.dumps(base | keys))
        return "--config", "run.json"

    def start(self, *arguments, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
        words = [*self.command, *map(str, arguments)]
        return subprocess.Popen(words, cwd=self.folder, text=True, **options)

    def __call__(self, *arguments, code=0, **options):
        return self.finish(self.start(*arguments, **options), code)

    def finish(self, process, code):
        try:
            out, err = process.communicate(timeout=PATIENCE)
        finally:
            process.kill()
        assert process.returncode == code, err
        return subprocess.CompletedProcess(process.args, code, out, err)

    def json(self, *arguments, **options):
        return json.loads(self(*arguments, "--json", **options).stdout)

    def read(self, name):
        return json.loads((self.folder / name).read_text())

    def wait_for(self, process, name, lines=0):
        """Until the running process has written the file, with this many lines."""
        path = self.folder / name
        deadline = time.monotonic() + PATIENCE
        while not (path.exists() and path.read_bytes().count(b"\n") >= lines):
            if time.monotonic() > deadline:
                process.kill()
            assert process.poll() is None, process.communicate()
            time.sleep(0.005)


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def inputs(root):
    return root / "tests/data/inputs"


@pytest.fixture
def mega(tmp_path):
    return Program(tmp_path, [BUILD / "mega_gpu"])


@pytest.fixture
def simulator(tmp_path):
    if not (BUILD / "mega_gpu_sim").exists():
        pytest.skip("built without the CUDA toolkit")
    return Program(tmp_path, [BUILD / "mega_gpu_sim"])


@pytest.fixture
def ranks(tmp_path):
    """ranks(3) runs the program under mpirun, over shared memory and loopback alone."""
    if not (BUILD / "libmega_mpi.so").exists():
        pytest.skip("built without MPI")
    local = "--mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo"
    launcher = f"mpirun --oversubscribe --allow-run-as-root {local} -n".split()
    return lambda count, name="mega_gpu": Program(tmp_path, [*launcher, count, BUILD / name])
