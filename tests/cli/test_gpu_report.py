"""tools/gpu_report.sh, with the simulator in the place of a card."""

import os
import re

import pytest
from conftest import BUILD, Program

QUICK = "--benchmark_filter=n=10/", "--benchmark_repetitions=1", "--benchmark_min_time=0.001"
# Notes its options, and runs the quickest of the tests that it was given.
SANITIZER = """#!/bin/sh
echo "$1 $2 $3 $4" >> "$0.log"
shift 4
case $2 in *.CostsPast*) ;; *) exit 1 ;; esac
"$1" "--gtest_filter=*.CostsPast*/simulated_gpu" && exit "${FINDINGS:-0}"
"""


@pytest.fixture
def report(tmp_path, root):
    for name in ("mega_gpu", "parity_tests", "bench_throughput", "bench_search"):
        if not (BUILD / f"{name}_sim").exists():
            pytest.skip("built without the CUDA toolkit")
        (tmp_path / name).symlink_to(BUILD / f"{name}_sim")
    script = Program(tmp_path, [root / "tools/gpu_report.sh", *QUICK])
    own = {"MEGA_PROGRAMS": str(tmp_path), "PATH": f"{tmp_path}:{os.environ['PATH']}"}
    own["MEGA_SEARCH"] = "0.01 8"
    return lambda code=0, **more: script(code=code, env=os.environ | own | more).stdout


def write_script(path, text):
    path.unlink(missing_ok=True)
    path.write_text(text)
    path.chmod(0o755)


def test_a_good_card_passes_and_is_measured(report, tmp_path):
    write_script(tmp_path / "compute-sanitizer", SANITIZER)
    # The simulator's own tests have run the long ones.
    quick = f'"{BUILD}/parity_tests_sim" "$1-*WholeRuns*:*Large*:*EveryStop*" --gtest_brief=1'
    write_script(tmp_path / "parity_tests", f"#!/bin/sh\nexec {quick}\n")
    text = report()
    assert int(re.search(r"Parity on the GPU: passed\*\*, (\d+) tests", text)[1]) >= 15
    tools = "memcheck", "racecheck", "synccheck"
    assert all(f"compute-sanitizer {tool}: passed" in text for tool in tools)
    calls = (tmp_path / "compute-sanitizer.log").read_text().splitlines()
    assert calls == [f"--tool {tool} --error-exitcode 1" for tool in tools]
    for row in ("evaluate/cuda", "generation/cuda"):
        assert re.search(rf"\| n=10/{row} \| [1-9]", text)
    assert re.search(r"evaluate/cuda_kernel_alone \| [1-9].*% of the card's bandwidth", text)
    assert re.search(r"\| with set-ups \| 8 \| 4 \| \d+ on \d+ \| \d+ \([-+][\d.]+%\) \|", text)


def test_a_failure_of_parity_is_the_verdict(report):
    assert "Parity on the GPU: FAILED" in report(code=4, MEGA_SIM_MEMORY="1")


@pytest.mark.parametrize("said", ["[  PASSED  ] 0 tests.", "[  PASSED  ] 1 test.\n[  SKIPPED ] 1"])
def test_tests_that_did_not_run_are_no_pass(report, tmp_path, said):
    write_script(tmp_path / "parity_tests", f"#!/bin/sh\necho '{said}'\n")
    assert "Parity on the GPU: FAILED" in report(code=4)


def test_a_finding_of_the_sanitizer_is_the_verdict(report, tmp_path):
    write_script(tmp_path / "parity_tests", "#!/bin/sh\necho '[  PASSED  ] 1 test.'\n")
    write_script(tmp_path / "compute-sanitizer", SANITIZER)
    assert "compute-sanitizer memcheck: FAILED" in report(code=4, FINDINGS="1")


def test_without_a_card_it_measures_the_cpu_and_exits_3(report):
    text = report(code=3, MEGA_SIM_DEVICES="0")
    assert "Parity on the GPU: not run" in text
    assert "n=10/evaluate/cpu" in text
    assert "/cuda" not in text
    assert re.search(r"\| with set-ups \| 8 \| 4 \| \d+ on \d+ \| not run", text)
