import csv
import json
import os
import signal
import statistics

import pytest

GRID = {"h": [0.2, 0.8], "instance.benchmark.k": [1, 2], "seed": [1, 2]}
# The first three end at once; the last runs until it is stopped, or its config is changed.
STUCK = {"seed, ga.generations": [[1, 5], [2, 5], [3, 5], [4, 1_000_000_000]]}
FREED = '--set=sweep={"seed, ga.generations": [[1, 5], [2, 5], [3, 5], [4, 5]]}'


def digests(result):
    return [run["population_digest"] for run in result["runs"]]


def test_runs_come_in_grid_order_and_equal_single_runs(mega):
    result = mega.json(*mega.config(sweep=GRID))
    configs = [run["config"] for run in result["runs"]]
    assert [(c["h"], c["instance"]["benchmark"]["k"], c["seed"]) for c in configs] == [
        (h, k, seed) for h in (0.2, 0.8) for k in (1, 2) for seed in (1, 2)
    ]
    (mega.folder / "one.json").write_text(json.dumps(configs[5]))
    assert mega.json("--config", "one.json")["population_digest"] == digests(result)[5]


def test_the_summary_groups_and_compares(mega):
    (mega.folder / "known.csv").write_text(
        "n,k,h,best\n10,1,0.20,2000\n10,2,0.2,1042\n10,1,0.8,800\n10,2,0.8,\n"
    )
    output = {"result": "r.json", "summary": "s.csv", "report": "r.html"}
    reference = {"file": "known.csv", "column": "best"}
    done = mega(*mega.config(algorithm="exact", sweep=GRID, output=output, reference=reference))
    tight, loose = mega.read("r.json")["summary"]
    expected = {"h": 0.2, "runs": 4, "mean_cost": 1489, "best_cost": 1042, "share_proven": 1}
    assert tight | expected | {"better": 2, "equal": 2, "worse": 0} == tight
    assert tight["stdev_cost"] == pytest.approx(statistics.stdev([1936, 1936, 1042, 1042]))
    assert tight["mean_improvement_percent"] == pytest.approx(3.2 / 2)
    assert (loose["worse"], loose["mean_improvement_percent"]) == (2, -2.25)

    rows = list(csv.DictReader((mega.folder / "s.csv").read_text().splitlines()))
    assert {key: float(value) for key, value in rows[0].items()} == tight
    assert "1489.0" in done.stdout
    assert "8 of 8 runs done" in done.stderr
    page = (mega.folder / "r.html").read_text()
    assert page.count("<svg") == 3
    assert "unfinished" not in page
    assert mega.read("r.json")["complete"]
    assert not (mega.folder / "r.json.checkpoint").exists()


def test_every_run_is_checked_before_the_first_starts(mega):
    config = mega.config(ga={"generations": 1_000_000_000}, sweep={"ga.islands": [1, 0]})
    assert "ga.islands must be" in mega(*config, code=2).stderr


@pytest.mark.parametrize(("stop", "code"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_an_interrupted_sweep_repeats_no_finished_run(mega, stop, code):
    config = mega.config(sweep=STUCK, output={"result": "r.json"})
    process = mega.start(*config)
    mega.wait_for(process, "r.json.checkpoint", lines=4)
    process.send_signal(stop)
    mega.finish(process, code)
    lines = (mega.folder / "r.json.checkpoint").read_text().splitlines()[1:]
    saved = [json.loads(line[34:]) for line in lines]
    if stop == signal.SIGINT:
        assert not mega.read("r.json")["complete"]

    assert "3 of 4 runs are done" in mega(*config, FREED).stderr
    result = mega.read("r.json")
    assert all(run in result["runs"] for run in saved)  # To the microsecond.
    assert digests(result) == digests(mega.json(*config, FREED))


def test_a_checkpoint_of_another_sweep_is_refused(mega):
    mega(*mega.config(sweep=GRID, output={"checkpoint": "c"}))
    config = mega.config(n=11, sweep=GRID)
    assert "another sweep" in mega(*config, "--resume", "c", code=2).stderr


def test_a_run_that_cannot_start_is_found_before_the_first(mega):
    for sweep, code, words in [
        ({"instance.benchmark.n": [10, 20, 70_000]}, 2, "at most 65535 jobs"),
        ({"instance.benchmark.n, ga.population": [[9, 9], [60_000, 10**9]]}, 3, "would fit"),
        ({"backend, device": [["cpu", 0], ["cuda", 99]]}, 3, "cuda back end is unavailable"),
    ]:
        config = mega.config(ga={"generations": 1_000_000_000}, sweep=sweep)
        message = mega(*config, "--result", "r.json", code=code).stderr
        assert words in message
        assert "of the sweep" in message
        assert not (mega.folder / "r.json.checkpoint").exists()


def interrupt_after_three_runs(mega, config, checkpoint):
    process = mega.start(*config)
    mega.wait_for(process, checkpoint, lines=4)
    process.kill()
    mega.finish(process, -signal.SIGKILL)


@pytest.mark.parametrize(
    ("output", "checkpoint"), [({"result": "r"}, "r.checkpoint"), ({"checkpoint": "c"}, "c")]
)
def test_finishing_one_sweep_keeps_the_runs_of_another(mega, output, checkpoint):
    config = mega.config(sweep=STUCK, output=output)
    interrupt_after_three_runs(mega, config, checkpoint)
    for other in ('{"h": [0.1, 0.3]}', '{"seed, ga.generations": [[1, 5], [9, 5]]}'):
        for _ in range(2):
            assert "of another sweep" in mega(*config, f"--set=sweep={other}").stderr
    assert "3 of 4 runs are done" in mega(*config, FREED).stderr
    assert (mega.folder / checkpoint).exists() == (checkpoint == "c")


def test_two_sweeps_cannot_write_one_checkpoint_at_once(mega):
    config = mega.config(sweep=STUCK, output={"result": "r"})
    process = mega.start(*config)
    try:
        mega.wait_for(process, "r.checkpoint", lines=4)
        assert "another sweep is running" in mega(*config, FREED, code=2).stderr
    finally:
        process.kill()
    mega.finish(process, -signal.SIGKILL)


def test_resuming_into_another_checkpoint_keeps_its_runs(mega):
    mega(*mega.config(sweep=GRID, output={"checkpoint": "a"}))
    interrupt_after_three_runs(mega, mega.config(sweep=STUCK, output={"checkpoint": "b"}), "b")
    mega(*mega.config(sweep=GRID, output={"checkpoint": "b"}), "--resume", "a")
    assert "8 of 8 runs are done" in mega(*mega.config(sweep=GRID), "--resume", "b").stderr
    assert "3 of 4 runs are done" in mega(*mega.config(sweep=STUCK), FREED, "--resume", "b").stderr


def test_a_finished_sweep_runs_afresh_and_its_checkpoint_is_kept_aside(mega):
    config = mega.config(sweep=GRID, output={"checkpoint": "c"})
    mega(*config)
    first = (mega.folder / "c").read_bytes()
    message = mega(*config).stderr
    assert "c.1" in message
    assert "resuming" not in message
    assert (mega.folder / "c.1").read_bytes() == first


def test_other_hardware_repeats_no_run_unless_the_sweep_compares_it(mega):
    config = mega.config(sweep=STUCK, output={"result": "r"}, threads=2)
    interrupt_after_three_runs(mega, config, "r.checkpoint")
    moved = "--set=threads=1", "--set=backend=reference", "--set=device=1"
    assert "3 of 4 runs are done" in mega(*config, FREED, *moved).stderr

    mega(*mega.config(sweep={"backend": ["cpu"]}, output={"checkpoint": "c"}))
    both = mega.json(*mega.config(sweep={"backend": ["cpu", "reference"]}), "--resume", "c")
    assert [run["backend"] for run in both["runs"]] == ["cpu", "reference"]


def test_set_picks_one_size_of_the_papers_sweep(mega, root):
    config = "--config", root / "configs/paper.json", "--result", "r.json"
    mega(*config, "--set", "instance.benchmark.n=10")
    result = mega.read("r.json")
    runs = [(run["n"], run["config"]["stop"]["stall_generations"]) for run in result["runs"]]
    assert runs == [(10, 250)] * 40
    assert [row["equal"] for row in result["summary"]] == [10] * 4


@pytest.mark.parametrize(
    "search",
    [
        {"ga": {"generations": 1}},
        # Each run lasts until all workers have taken one.
        {"algorithm": "memetic", "threads": 1, "ga": {"population": 9}, "stop": {"seconds": 1}},
    ],
)
def test_a_sweep_uses_every_gpu_unless_device_is_given(simulator, search):
    three = os.environ | {"MEGA_SIM_DEVICES": "3"}
    config = simulator.config(backend="auto", sweep={"seed": [1, 2, 3]}, **search)

    def devices(*more):
        return {run["device"] for run in simulator.json(*config, *more, env=three)["runs"]}

    assert devices() == {"PTX simulator", "PTX simulator 1", "PTX simulator 2"}
    assert devices("--set=device=0") == {"PTX simulator"}
    three["MEGA_SIM_OCCUPIED"] = "0"
    assert devices() == {"PTX simulator 1", "PTX simulator 2"}
