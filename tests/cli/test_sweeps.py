import csv
import json
import os
import signal
import statistics
import subprocess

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


@pytest.mark.parametrize("count", [1, 2, 3])
def test_no_result_depends_on_the_number_of_ranks(mega, ranks, count):
    config = mega.config(sweep=GRID)
    assert digests(ranks(count).json(*config)) == digests(mega.json(*config))

    for islands in (1, 2, 5):
        ga = {"population": 203, "generations": 12, "islands": islands, "migration_interval": 4}
        config = mega.config(n=30, ga=ga, output={"checkpoint": "c"})
        alone = mega.json(*config)
        ranks(count)(*config, "--set", "ga.generations=6")
        together = ranks(count).json(*config, "--resume", "c")
        for key in ("population_digest", "sequence", "evaluations"):
            assert together[key] == alone[key]


def test_each_rank_takes_its_own_gpu(simulator, ranks):
    config = simulator.config(backend="cuda", ga={"generations": 3}, sweep={"seed": [*range(12)]})
    result = ranks(2, "mega_gpu_sim").json(*config, env=os.environ | {"MEGA_SIM_DEVICES": "2"})
    assert {run["device"] for run in result["runs"]} == {"PTX simulator", "PTX simulator 1"}


def rank_processes(launcher):
    children = subprocess.check_output(["ps", "-o", "pid=", "--ppid", str(launcher.pid)])
    return sorted(map(int, children.split()))


@pytest.mark.parametrize("lost", [0, 2])
def test_a_lost_rank_loses_no_finished_run(mega, ranks, lost):
    config = mega.config(sweep=STUCK, output={"checkpoint": "c"})
    process = ranks(3).start(*config)
    mega.wait_for(process, "c", lines=4)
    os.kill(rank_processes(process)[lost], signal.SIGKILL)
    mega.finish(process, 137)
    assert "3 of 4 runs are done" in ranks(2)(*config, FREED).stderr


def test_a_signal_to_any_rank_stops_all_islands_together(mega, ranks):
    ga = {"generations": 1_000_000_000, "islands": 3}
    config = mega.config(n=30, ga=ga, output={"checkpoint": "c", "result": "r.json"})
    process = ranks(3).start(*config)
    mega.wait_for(process, "c")
    os.kill(rank_processes(process)[2], signal.SIGTERM)
    mega.finish(process, 143)
    result = mega.read("r.json")
    replay = mega.json(*config, "--set", f"ga.generations={result['generations']}")
    assert replay["population_digest"] == result["population_digest"]


def test_an_error_on_any_rank_ends_the_job_with_its_code(mega, ranks):
    config = mega.config(sweep=GRID, output={"result": "absent/r.json"})
    assert "cannot write" in ranks(2)(*config, code=2).stderr
