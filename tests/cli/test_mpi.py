import os
import shutil
import signal
import subprocess

import pytest
from conftest import BUILD, Program
from test_sweeps import FREED, GRID, STUCK, digests

ISLANDS = {"population": 203, "generations": 12, "islands": 3, "migration_interval": 4}


@pytest.fixture
def mpich(tmp_path):
    """mpich(program) runs two ranks under MPICH's launcher, over shared memory and loopback."""
    if not (BUILD / "libmega_mpich.so").exists():
        pytest.skip("built without MPICH beside Open MPI")
    launcher = ["mpiexec.mpich", "-hosts", "127.0.0.1", "-genv", "UCX_TLS", "self,sm", "-n", 2]
    return lambda program=BUILD / "mega_gpu": Program(tmp_path, [*launcher, program])


def test_ranks_join_under_mpich(mega, mpich):
    config = mega.config(sweep=GRID)
    assert digests(mpich().json(*config)) == digests(mega.json(*config))
    config = mega.config(n=30, ga=ISLANDS)
    assert mpich().json(*config)["population_digest"] == mega.json(*config)["population_digest"]


@pytest.mark.parametrize(
    ("plugins", "words"), [([], "built without MPI"), (["libmega_mpi.so"], "cannot join")]
)
def test_a_launcher_without_its_plugin_is_refused(mega, mpich, plugins, words):
    for name in ("mega_gpu", *plugins):
        shutil.copy(BUILD / name, mega.folder)
    alone = os.environ | {"OMPI_MCA_ess_singleton_isolated": "1", "OMPI_MCA_btl": "self"}
    done = mpich(mega.folder / "mega_gpu")(*mega.config(), "--result", "r", code=3, env=alone)
    assert words in done.stderr
    assert not (mega.folder / "r").exists()


def test_an_mpi_that_forbids_threads_is_refused(mega, ranks):
    single = {"LD_PRELOAD": str(BUILD / "libmpi_without_threads.so")}
    done = ranks(2)(*mega.config(sweep=GRID), code=3, env=os.environ | single)
    assert "MPI_THREAD_FUNNELED" in done.stderr


def test_tasks_that_slurm_started_without_mpi_are_told_so(mega):
    done = mega(*mega.config(), "--quiet", env=os.environ | {"SLURM_STEP_NUM_TASKS": "4"})
    assert "each of srun's 4 tasks" in done.stderr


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
