import csv
import json
import os
import pty
import re
import resource

import pytest

PLANNER = "Job;Duration;Earliness;Tardiness\n=A1;1,5;0,25;2\n<b>;2;1;0,5\nC;0,5;3;3\n"


def test_result_has_every_key_and_its_config_runs_again(mega):
    result = mega.json(*mega.config())
    expected = {"format": 1, "n": 10, "due_date": 69, "cost": 841, "start": 1, "backend": "cpu"}
    expected |= {"stop_reason": "generations", "generations": 100, "validated": True}
    assert result | expected == result
    assert result["sequence"] == [4, 2, 3, 7, 9, 6, 5, 8, 1, 10]
    assert result["gap"] == (841 - result["lower_bound"]) / 841
    assert result["status"] == "feasible"
    assert 0 < result["seconds"]["evaluate"] < result["seconds"]["total"]
    (mega.folder / "again.json").write_text(json.dumps(result["config"]))
    assert mega.json("--config", "again.json")["population_digest"] == result["population_digest"]


def test_every_back_end_gives_one_digest(mega, simulator):
    config = mega.config(n=25, ga={"generations": 4}, validate="all")
    shuffled = os.environ | {"MEGA_SIM_SHUFFLE": "5"}
    results = [
        mega.json(*config, "--set", "backend=reference"),
        mega.json(*config, "--set", "threads=1"),
        mega.json(*config, "--set", "threads=2"),
        simulator.json(*config, "--set", "backend=auto", env=shuffled),
    ]
    assert len({result["population_digest"] for result in results}) == 1
    assert (results[3]["backend"], results[3]["device"]) == ("cuda", "PTX simulator")


def test_without_a_gpu_auto_says_why_and_cuda_exits_3(mega):
    hidden = os.environ | {"CUDA_VISIBLE_DEVICES": ""}
    cuda = mega.json("devices", env=hidden)[0]
    assert not cuda["available"]
    assert re.search(
        "no NVIDIA driver|sees no GPU|without the CUDA|driver supports", cuda["reason"]
    )
    assert cuda["reason"] in mega(*mega.config(backend="auto"), env=hidden).stdout
    assert cuda["reason"] in mega(*mega.config(backend="cuda"), env=hidden, code=3).stderr


def test_a_spreadsheet_gives_a_schedule_in_its_own_units(mega):
    (mega.folder / "jobs.csv").write_text(PLANNER, encoding="utf-16")
    outputs = "--schedule", "s.csv", "--report", "r.html", "--result", "r.json"
    assert "1.13 (proven optimal)" in mega("solve", "jobs.csv", "--due-date", 2, *outputs).stdout
    assert (mega.folder / "s.csv").read_text() == (
        "position,job,start,end,earliness,tardiness,cost\n"
        "1,'=A1,0,1.5,0.5,0,0.125\n2,C,1.5,2,0,0,0\n3,<b>,2,4,0,2,1\n"
    )
    assert "&lt;b&gt;" in (mega.folder / "r.html").read_text()
    result = mega.read("r.json")
    assert (result["sequence"], result["lower_bound"]) == (["=A1", "C", "<b>"], 1.125)
    assert result["config"]["stop"]["seconds"] == 60


def test_generate_feeds_solve(mega):
    for form in ([], ["--json"]):
        (mega.folder / "jobs").write_text(mega("generate", "--n", 10, "--k", 1, *form).stdout)
        assert mega.json("solve", "jobs", "--h", 0.2)["cost"] == 1936
    assert "k = 2" in mega("solve", "jobs", "--h", 0.2, "--k", 2, code=2).stderr


def test_history_has_a_row_for_each_generation(mega):
    mega(*mega.config(ga={"generations": 30}, output={"history": "h.csv"}))
    rows = list(csv.DictReader((mega.folder / "h.csv").read_text().splitlines()))
    assert list(rows[0]) == ["generation", "seconds", "best", "mean", "distinct"]
    assert [int(row["generation"]) for row in rows] == list(range(31))
    best = [int(row["best"]) for row in rows]
    assert best == sorted(best, reverse=True)
    assert all(float(row["mean"]) > int(row["best"]) for row in rows)


def test_verify_checks_results_and_bare_sequences(mega):
    config = mega.config(output={"result": "r.json"})
    mega(*config)
    assert "841 (as the file says)" in mega("verify", *config, "--solution", "r.json").stdout
    (mega.folder / "bad.json").write_text(json.dumps(mega.read("r.json") | {"cost": 840}))
    assert "gives 841" in mega("verify", *config, "--solution", "bad.json", code=4).stderr

    (mega.folder / "bare").write_text("3,1,2,6,8,5,4,7,0,9")
    assert "1 (no start time was given" in mega("verify", *config, "--solution", "bare").stdout
    assert mega.json("verify", *config, "--solution", "bare", "--start", 1.5)["cost"] == 842
    (mega.folder / "bare").write_text("1 2 3 4 5 6 7 8 9 9")
    message = mega("verify", *config, "--solution", "bare", code=2).stderr
    assert "job 9 is repeated and job 10 is missing" in message


def test_evaluate_prints_a_row_for_each_sequence(mega):
    (mega.folder / "rows").write_text("2 4 7 3 9 6 10 1 8 5\n3,1,2,6,8,5,4,7,0,9\n")
    arguments = "evaluate", *mega.config(validate="all"), "--population", "rows"
    assert mega(*arguments).stdout == "841,1,4 2 3 7 9 6 5 8 1 10\n" * 2
    assert [row["cost"] for row in mega.json(*arguments)["rows"]] == [841, 841]


def test_progress_is_live_on_a_terminal_plain_elsewhere_and_absent_when_quiet(mega):
    config = mega.config()
    assert mega(*config, "--quiet").stderr == ""
    assert re.fullmatch(r"(generation \d+ of 100: [^\r\n]*\n){1,8}", mega(*config).stderr)
    screen, terminal = pty.openpty()
    mega(*config, stderr=terminal)
    shown = os.read(screen, 10_000)
    os.close(screen)
    os.close(terminal)
    assert shown.startswith(b"\rgeneration")
    assert b"\n" not in shown


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((), "--config"),
        (("--config", "absent.json"), "absent.json: cannot open"),
        (("--config", "."), "a folder"),
        (("--config", "run.json", "--set", "seed"), "key=value"),
        (("--config", "run.json", "--set", "ga.islands=501"), "ga.islands"),
        (("--config", "run.json", "--set", "output.summary=s.csv"), "needs a sweep"),
        (("--config", "run.json", "--result", "run.json"), "is also the config"),
        (("--config", "run.json", "--resume", "run.json"), "not a checkpoint"),
        (("solve", "run.json", "--h", "half"), "h must be a number"),
        (("generate", "--n", "0"), "--n"),
        (("generate", "--n", "5", "--k", "-1"), "--k"),
        (("launch",), "launch"),
    ],
)
def test_bad_input_exits_2(mega, arguments, words):
    mega.config()
    done = mega(*arguments, code=2)
    assert words in done.stderr
    assert done.stdout == ""


def test_a_file_beyond_the_limits_is_refused(mega):
    with (mega.folder / "huge").open("wb") as huge:
        huge.truncate(1 << 40)
    assert "limit of 256 MiB" in mega("solve", "huge", "--h", 1, code=2).stderr


def test_the_population_advised_under_a_memory_limit_runs(mega):
    if b"__asan_init" in (mega.folder / mega.command[0]).read_bytes():
        pytest.skip("AddressSanitizer needs its address space")

    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (400_000_000, 400_000_000))

    config = mega.config(n=200, threads=2, ga={"population": 1_000_000, "generations": 1})
    message = mega(*config, preexec_fn=limit, code=3).stderr
    advised = re.search(r"ulimit -v.*ga.population = (\d+) would fit", message)[1]
    assert int(advised) > 100_000
    result = mega.json(*config, "--set", f"ga.population={advised}", preexec_fn=limit)
    assert result["generations"] == 1


def test_every_ready_config_runs(mega, root):
    quick = ["stop.seconds=0", "ga.population=20", "backend=cpu", "output=null"]
    for config in (root / "configs").glob("*.json"):
        # Random rows miss a plant's latest ends.
        code = 5 if config.stem == "machines" else 0
        settings = (f"--set={setting}" for setting in quick)
        result = mega.json("--config", config, *settings, code=code)
        assert all(run["validated"] for run in result.get("runs", [result]))
