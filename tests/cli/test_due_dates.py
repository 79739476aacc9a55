"""A due date for each job, release times and parallel machines, from the files to the outputs."""

import csv
import json
import os
import signal
import subprocess
import sys

import pytest

JOBS = """id,p,release,due_from,due,alpha,beta
<A>,4,,,10,1,5
=B,3,0,,11,2,1
C,5,3,4,6,1,2
D,2.5,0,7,9,3,3
"""


def configure(mega, jobs=JOBS, **keys):
    (mega.folder / "jobs.csv").write_text(jobs)
    return mega.config(**{"instance": {"file": "jobs.csv"}, "h": None, "machines": 2} | keys)


def generated(mega, **keys):
    flags = "--n", 14, "--due-dates", "--machines", 3, "--windows", "--releases"
    return configure(mega, mega("generate", *flags).stdout, machines=3, **keys)


def test_the_result_the_schedule_and_the_report(mega):
    config = configure(mega)
    outputs = "--result", "r.json", "--schedule", "plan.csv", "--report", "plan.html"
    assert "Machine 2" in mega(*config, *outputs).stdout
    result = mega.read("r.json")
    # C ends 2 late at best, and D ends 1 early to make room for <A>.
    assert (result["cost"], result["lower_bound"], result["due_date"]) == (7, 7, None)
    assert result["sequence"] == [entry["job"] for entry in result["schedule"]]
    assert result["start"] == result["schedule"][0]["start"]
    assert result["config"]["ga"]["mutation_rate"] == 0.3
    assert result["config"]["ga"]["population"] == 80

    rows = list(csv.DictReader((mega.folder / "plan.csv").read_text().splitlines()))
    assert {row["job"] for row in rows} == {"<A>", "'=B", "C", "D"}
    assert [int(row["machine"]) for row in rows] == [one["machine"] for one in result["schedule"]]
    page = (mega.folder / "plan.html").read_text()
    assert "Machine 2" in page
    assert "&lt;A&gt;" in page
    assert "<A>" not in page
    for name in ("r.json", "plan.csv"):
        assert mega.json("verify", *config, "--solution", name)["cost"] == 7


@pytest.mark.parametrize(
    ("entry", "code", "words"),
    [
        ("C,1,9.5,", 4, 'job "C" starts at 9.5 on machine 1, while job "<A>" is running'),
        ("C,2,2.75,", 4, 'job "C" starts at 2.75, before its release at 3'),
        ("C,2,20,24", 4, 'job "C" starts at 20 and takes 5, so it ends at 25'),
        ("C,3,20,", 2, "line 5, column 1: machine must be a whole number from 1 to 2"),
        ("D,2,20,", 2, 'job "D" is repeated\n  job "C" is missing'),
    ],
)
def test_verify_names_what_is_wrong(mega, entry, code, words):
    lines = ["job,machine,start,end", "<A>,1,6,10", "D,1,0,", "=B,2,8,", entry]
    (mega.folder / "plan.csv").write_text("\n".join(lines))
    assert words in mega("verify", *configure(mega), "--solution", "plan.csv", code=code).stderr


def test_rows_end_machines_with_numbers_beyond_the_jobs(mega):
    config = configure(mega, ga={"v_shape": False})
    for row in ("D <A> 5 C =B", "4 1 5 3 2", "3 0 4 2 1"):
        (mega.folder / "row.txt").write_text(row)
        (evaluated,) = mega.json("evaluate", *config, "--population", "row.txt")["rows"]
        assert evaluated == {"cost": 7, "start": 3, "sequence": ["D", "<A>", "5", "C", "=B"]}
        assert mega.json("verify", *config, "--solution", "row.txt")["cost"] == 7


def test_one_machine_and_one_date_is_the_papers_problem_however_it_is_spelled(mega):
    jobs = mega.json("generate", "--n", 12)["jobs"]
    plain = mega.json(*mega.config(instance={"jobs": jobs}, h=None, due_date=50))
    spelled = [job | {"due": 50, "due_from": 50, "release": 0} for job in jobs]
    result = mega.json(*mega.config(instance={"jobs": spelled}, h=None, machines=1))
    assert result["population_digest"] == plain["population_digest"]
    assert "schedule" not in result


def test_h_replaces_every_date_and_says_so(mega):
    result = mega.json(*configure(mega, h=0.9))
    assert result["due_date"] == 6  # floor(0.9 · 14.5 / 2)
    assert result["notes"][0] == "the due date 6 replaces every job's own date"


@pytest.mark.parametrize(
    ("old", "new", "keys", "words"),
    [
        (",7,9,", ",9.5,9,", {}, "line 5, column 9: due_from 9.5 is after the due date 9"),
        ("C,5,3", "C,5,-3", {}, 'line 4, column 5: the release time "-3" is not a time'),
        ("", "", {"ga": {"start_rule": "zero"}}, "start rules"),
        ("", "", {"machines": 4097}, "machines must be a whole number from 1 to 4096"),
    ],
)
def test_refusals(mega, old, new, keys, words):
    assert words in mega(*configure(mega, JOBS.replace(old, new), **keys), code=2).stderr


def test_a_checkpoint_goes_on_as_if_nothing_had_stopped(mega):
    whole = mega.json(*generated(mega, ga={"generations": 12}))
    mega(*generated(mega, ga={"generations": 5}, output={"checkpoint": "saved"}))
    config = generated(mega, ga={"generations": 12}, validate="all")
    resumed = mega.json(*config, "--resume", "saved")
    assert resumed["population_digest"] == whole["population_digest"]
    other = mega(*config, "--machines", 2, "--resume", "saved", code=2)
    assert "another instance" in other.stderr


def test_ranks_give_the_same_population(mega, ranks):
    config = generated(mega, ga={"generations": 9, "islands": 2, "migration_interval": 2})
    assert ranks(2).json(*config)["population_digest"] == mega.json(*config)["population_digest"]


def test_the_simulator_gives_the_same_population(mega, simulator):
    config = generated(mega, ga={"generations": 3, "population": 40})
    on_gpu = simulator.json(*config, "--set", "backend=cuda")
    assert on_gpu["population_digest"] == mega.json(*config)["population_digest"]


def test_a_sweep_over_machines_with_reference_values(mega):
    (mega.folder / "best.csv").write_text("file,machines,best\njobs.csv,2,7\n./jobs.csv,9,5\n")
    reference = {"file": "best.csv", "column": "best"}
    config = configure(mega, machines=None, sweep={"machines": [1, 2, 9]}, reference=reference)
    groups = mega.json(*config)["summary"]
    assert [(group["better"], group["equal"]) for group in groups] == [(0, 0), (0, 1), (1, 0)]


def test_weighted_tardiness_files(mega):
    numbers = [1 + (i * i) % 97 for i in range(125 * 120)]
    lines = [" ".join(map(str, numbers[i : i + 20])) for i in range(0, len(numbers), 20)]
    (mega.folder / "wt40.txt").write_text("\n".join(lines))
    p, weight, due = (numbers[120 + 40 * part :][:40] for part in range(3))
    jobs = [{"p": p[j], "alpha": 0, "beta": weight[j], "due": due[j]} for j in range(40)]

    def run(instance, **options):
        return mega(*mega.config(instance=instance, h=None, ga={"generations": 2}), **options)

    def result_of(instance):
        return mega.json(*mega.config(instance=instance, h=None, ga={"generations": 2}))

    from_file = result_of({"file": "wt40.txt", "k": 2})
    assert from_file["population_digest"] == result_of({"jobs": jobs})["population_digest"]
    assert "weighted tardiness" in from_file["notes"][0]
    (mega.folder / "wt40.txt").write_text("\n".join(lines[:-1]))
    assert "truncated" in run({"file": "wt40.txt"}, code=2).stderr


def test_the_shipped_example_is_what_its_config_says(mega, root):
    config = root / "configs/due_dates.json"
    command = config.read_text().split("mega_gpu ")[1].splitlines()[0].split()
    assert mega(*command).stdout == (root / "examples/due_dates.csv").read_text()
    result = mega.json("--config", config, "--set", "ga.generations=3")
    assert {entry["machine"] for entry in result["schedule"]} == {1, 2, 3}
    (mega.folder / "again.json").write_text(json.dumps(result["config"]))
    assert mega.json("--config", "again.json")["population_digest"] == result["population_digest"]


def test_solve_proves_the_best_schedule(mega):
    (mega.folder / "jobs.csv").write_text(JOBS)
    result = mega.json("solve", "jobs.csv", "--machines", 2)
    assert (result["cost"], result["lower_bound"], result["status"]) == (7, 7, "optimal")
    (mega.folder / "r.json").write_text(json.dumps(result))
    assert mega.json("verify", *configure(mega), "--solution", "r.json")["cost"] == 7


def test_a_proof_gives_the_same_schedule_on_any_number_of_threads(mega):
    results = [mega.json(*generated(mega, algorithm="exact", threads=count)) for count in (1, 3)]
    assert results[0]["status"] == "optimal"
    assert results[0]["schedule"] == results[1]["schedule"]


def test_ctrl_c_leaves_a_schedule_and_a_bound(mega):
    jobs = mega("generate", "--n", 2000, "--due-dates", "--machines", 5).stdout
    (mega.folder / "jobs.csv").write_text(jobs)
    process = mega.start("solve", "jobs.csv", "--machines", 5, "--json")
    assert process.stderr.readline().startswith("searching")
    process.send_signal(signal.SIGINT)
    result = json.loads(mega.finish(process, 130).stdout)
    assert (result["stop_reason"], len(result["schedule"])) == ("signal", 2000)
    assert result["lower_bound"] < result["cost"]


def test_a_sample_of_the_benchmarks_is_proven(mega, root):
    if "MEGA_BENCHMARK_DIR" not in os.environ:
        pytest.skip("MEGA_BENCHMARK_DIR names no folder of instances with due dates")
    script = root / "tools/exact_benchmark.py", os.environ["MEGA_BENCHMARK_DIR"]
    command = sys.executable, "-B", *script, "--parts", "small", "shop", "--every", "19"
    table = subprocess.check_output([*command, "--seconds", "200"], text=True)
    assert "| 25 of 25 |" in table
    assert "| 2 of 2 |" in table
