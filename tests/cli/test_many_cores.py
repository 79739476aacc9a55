"""The program under MEGA_CORES, and ga.stretches."""

import os
import re
import resource
import signal

import pytest

CORES = [3, 4, 8, 16, 64]


def on(cores):
    return {"env": os.environ | {"MEGA_CORES": str(cores)}}


def within(mega, megabytes):
    if re.search(b"__[at]san_init", (mega.folder / mega.command[0]).read_bytes()):
        pytest.skip("the sanitizers need their address space")
    most = megabytes * 10**6
    return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_AS, (most, most))}


@pytest.fixture
def in_stretches(mega):
    rows = "".join(f"{10 + j * 7 % 50},2,5,{j * 37 % 1000}\n" for j in range(120))
    (mega.folder / "jobs.csv").write_text("p,alpha,beta,due\n" + rows)
    ga = {"population": 5, "generations": 3, "islands": 2, "migration_interval": 2, "stretches": 5}
    instance = {"file": "jobs.csv"}
    return mega.config(algorithm="memetic", instance=instance, h=None, machines=4, ga=ga)


def test_stretches_have_one_digest_on_any_cores_and_through_a_checkpoint(mega, in_stretches):
    mega(*in_stretches, "--set=ga.generations=1", "--set=output.checkpoint=c", **on(16))
    results = [mega.json(*in_stretches, **on(cores)) for cores in (1, 3, 16)]
    results.append(mega.json(*in_stretches, "--resume=c", **on(4)))
    assert len({(one["population_digest"], one["evaluations"]) for one in results}) == 1
    error = mega(*in_stretches, "--set=ga.stretches=4", "--resume=c", code=2).stderr
    assert "another ga.stretches" in error


def test_stretches_have_one_digest_on_any_ranks(mega, ranks, in_stretches):
    alone, shared = mega.json(*in_stretches), ranks(2).json(*in_stretches, **on(8))
    assert alone["population_digest"] == shared["population_digest"]


def test_a_signal_ends_a_generation_of_very_many_stretches(mega, in_stretches):
    endless = "--set=ga.stretches=65536", "--set=output.checkpoint=c", "--set=output.result=r.json"
    process = mega.start(*in_stretches, *endless, **on(4))
    mega.wait_for(process, "c")
    process.send_signal(signal.SIGINT)
    mega.finish(process, 130)
    assert mega.read("r.json")["generations"] == 0


def test_it_says_where_stretches_are_not_used(mega, simulator, in_stretches):
    assert "uses ga.stretches" in mega(*in_stretches, "--set=algorithm=mega").stderr
    assert "from 1 to 65536" in mega(*in_stretches, "--set=ga.stretches=0", code=2).stderr
    assert "ga.stretches = 1" in simulator(*in_stretches, "--set=backend=cuda", code=3).stderr
    result = simulator.json(*in_stretches, "--set=backend=auto")
    assert (result["backend"], "ga.stretches" in result["backend_note"]) == ("cpu", True)


def test_a_wrong_number_of_cores_is_refused(mega):
    error = mega(*mega.config(), code=2, **on("lots")).stderr
    assert 'MEGA_CORES must be a whole number from 1 to 256, not "lots"' in error


@pytest.mark.parametrize("cores", CORES)
def test_a_sweep_gives_the_same_runs_side_by_side(mega, cores):
    sweep = {"algorithm": ["mega", "exact", "memetic"], "seed": list(range(1, 9))}
    config = mega.config(ga={"population": 3, "generations": 2}, sweep=sweep)
    one, many = (mega.json(*config, **on(count))["runs"] for count in (1, cores))
    for key in "cost", "population_digest":
        assert [run.get(key) for run in many] == [run.get(key) for run in one]


@pytest.mark.parametrize("cores", CORES)
def test_the_population_advised_for_many_cores_runs(mega, cores):
    limited = on(cores) | within(mega, 600)
    config = mega.config(n=200, ga={"population": 1_000_000, "generations": 1})
    message = mega(*config, code=3, **limited).stderr
    advised = re.search(r"ulimit -v.*ga.population = (\d+) would fit", message)[1]
    assert int(advised) > 100_000
    assert mega.json(*config, f"--set=ga.population={advised}", **limited)["threads"] > 2


def test_solve_runs_on_many_cores_in_a_small_address_space(mega, in_stretches):
    arguments = *in_stretches, "--set=algorithm=exact", "--set=stop.seconds=0.5"
    assert 2 < mega.json(*arguments, **on(64), **within(mega, 600))["threads"] < 64


def test_a_sweep_runs_no_more_at_once_than_the_memory_holds(mega):
    ga = {"population": 700_000, "generations": 0}
    config = mega.config(ga=ga, sweep={"seed": list(range(1, 7))})
    assert len(mega.json(*config, **on(64), **within(mega, 600))["runs"]) == 6
