"""The algorithm "memetic" through the program."""

import json
import os

import pytest

SMALL = {"population": 6, "generations": 6, "islands": 2, "migration_interval": 2}


@pytest.fixture(params=["paper", "identical", "plant"])
def keys(request, root):
    instance = {
        "paper": {},
        "identical": {
            "instance": {"file": str(root / "examples/due_dates.csv")},
            "h": None,
            "machines": 3,
        },
        "plant": {"instance": {"file": str(root / "examples/plant.json")}, "h": None},
    }
    return {"algorithm": "memetic", "ga": SMALL, **instance[request.param]}


def test_one_digest_on_any_threads_and_ranks_and_through_a_checkpoint(mega, ranks, keys):
    config = mega.config(n=30, **keys)
    mega(*config, "--set=ga.generations=3", "--set=output.checkpoint=c")
    results = [
        mega.json(*config, "--set=threads=1"),
        mega.json(*config, "--set=threads=3", "--resume", "c"),
        mega.json(*config, "--set=stop.seconds=1000000"),
        ranks(2).json(*config),
    ]
    assert (
        len({(one["population_digest"], one["cost"], one["evaluations"]) for one in results}) == 1
    )


def test_a_checkpoint_of_another_algorithm_is_refused(mega):
    config = mega.config(ga=SMALL)
    for writer, reader in ("mega", "memetic"), ("memetic", "mega"):
        mega(*config, f"--set=algorithm={writer}", f"--set=output.checkpoint={writer}")
        error = mega(*config, f"--set=algorithm={reader}", "--resume", writer, code=2).stderr
        assert "another algorithm" in error


def test_a_sweep_compares_it_with_the_others(mega):
    sweep = {"algorithm": ["exact", "mega", "memetic"]}
    runs = mega.json(*mega.config(ga={"generations": 20, "population": 3}, sweep=sweep))["runs"]
    exact, paper, memetic = (run["cost"] for run in runs)
    assert exact == memetic < paper


def test_it_says_what_it_does_not_use_and_cannot_do(mega):
    config = mega.config(
        algorithm="memetic", ga={"generations": 1, "v_shape": False}, backend="auto"
    )
    done = mega(*config)
    assert "does not use ga.v_shape" in done.stderr
    assert "so small a population is faster on the CPU" in done.stdout
    assert "at least 2" in mega(*config, "--set=ga.population=1", code=2).stderr


def test_a_checkpoint_of_the_gpu_goes_on_on_the_cpu(mega, simulator):
    ga = {"population": 2, "generations": 2}
    config = mega.config(n=8, algorithm="memetic", ga=ga)
    whole = mega.json(*config)
    saving = *config, "--set=output.checkpoint=run.ckpt"
    part = simulator.json(
        *saving, "--set=backend=cuda", "--set=ga.generations=1", "--set=validate=all"
    )
    assert part["backend"] == "cuda"
    assert (
        mega.json(*config, "--resume=run.ckpt")["population_digest"] == whole["population_digest"]
    )


def test_a_fault_of_the_gpu_leaves_the_answer_of_solve_with_a_warning(simulator):
    jobs = [
        {"p": 1 + j % 9, "alpha": 1, "beta": 3, "due": 3 * j, "family": j % 2} for j in range(60)
    ]
    setups = {"families": [0, 1], "time": [[0, 5], [5, 0]]}
    (simulator.folder / "plant.json").write_text(json.dumps({"jobs": jobs, "setups": setups}))
    arguments = "solve", "plant.json", "--seconds=2", "--set=threads=1", "--json"
    done = simulator(*arguments, env=os.environ | {"MEGA_SIM_FAULT": "0"})
    assert "the GPU failed after" in done.stderr
    assert json.loads(done.stdout)["cost"] > 0


def test_a_time_limit_lifts_the_default_generations(mega):
    result = mega.json(*mega.config(algorithm="memetic", stop={"seconds": 0.2}))
    assert (result["stop_reason"], result["config"]["ga"]["generations"]) == ("seconds", 2**32 - 1)
