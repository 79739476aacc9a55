"""Machines that differ, set-ups and latest ends, through the program."""

import copy
import csv
import json

import openpyxl
import pytest

TWO_JOBS = {
    "jobs": [
        {
            "id": "A",
            "p": [6, None],
            "alpha": 1,
            "beta": 5,
            "due": 8,
            "family": "White",
            "latest_end": 20,
        },
        {"id": "B", "p": 4, "alpha": 2, "beta": 6, "due": 7, "family": "Black"},
    ],
    "machines": [{"name": "Mixer 1"}, {"name": "Mixer 2", "available_from": 3}],
    "setups": {
        "families": ["White", "Black"],
        "first": [0, 1],
        "time": [[0, 1], [5, 0]],
        "cost": [[0, 10], [80, 0]],
    },
}


def changed(*changes):
    """Each change is a path of keys, and then a value. `...` deletes."""
    plant = copy.deepcopy(TWO_JOBS)
    for *path, key, value in changes:
        part = plant
        for step in path:
            part = part[step]
        if value is ...:
            del part[key]
        else:
            part[key] = value
    return plant


def write(mega, plant):
    (mega.folder / "plant.json").write_text(json.dumps(plant, indent=1))
    return "plant.json"


def rows_of(mega, name):
    return list(csv.DictReader((mega.folder / name).read_text().splitlines()))


def test_a_plant_reaches_every_output_and_verify_reads_them_back(mega):
    plant = write(mega, changed(("machines", 1, "name", "=<b>2")))
    outputs = "--result", "r.json", "--report", "r.html", "--schedule"
    assert "Mixer 1      A" in mega("solve", plant, *outputs, "plan.csv").stdout
    result = mega.read("r.json")
    assert (result["cost"], result["validated"], result["notes"]) == (6, True, [])
    assert result["schedule"][1] == {
        "job": "B",
        "machine": 2,
        "start": 4,
        "end": 8,
        "machine_name": "=<b>2",
        "setup": 1,
        "setup_cost": 0,
    }
    first, second = rows_of(mega, "plan.csv")
    assert (first["latest_end"], second["latest_end"]) == ("20", "")
    assert second["machine_name"] == "'=<b>2"
    assert "<b>2" not in (mega.folder / "r.html").read_text()
    mega("solve", plant, *outputs, "plan.xlsx")
    assert openpyxl.load_workbook(mega.folder / "plan.xlsx").active["L3"].data_type == "s"
    for solution in ("r.json", "plan.csv", "plan.xlsx"):
        assert mega.json("verify", plant, "--solution", solution)["cost"] == 6


@pytest.mark.parametrize(
    ("plan", "code", "words"),
    [
        ("A,Mixer 1,0\nB,Mixer 1,7", 0, "Cost   36"),
        ("A,1,0\nB,1,6", 4, 'set-up after job "A" lasts until 7'),
        ("A,2,9\nB,1,1", 4, "barred"),
        ("A,1,15\nB,2,4", 4, "passes its latest end, 20"),
        (
            "A,1,0\nB,Mixer 3,4",
            2,
            "line 3, column 1: machine must be a whole number from 1 to 2 or a",
        ),
    ],
)
def test_verify_checks_a_plan_of_ones_own(mega, plan, code, words):
    (mega.folder / "plan.csv").write_text(f"job,machine,start\n{plan}\n")
    done = mega("verify", write(mega, TWO_JOBS), "--solution", "plan.csv", code=code)
    assert words in done.stdout + done.stderr


@pytest.mark.parametrize("algorithm", ["exact", "mega", "memetic"])
def test_latest_ends_that_conflict_are_named_and_the_nearest_plan_is_written(mega, algorithm):
    plant = changed(("jobs", 0, "latest_end", 7), ("jobs", 1, "latest_end", 7))
    config = mega.config(instance=plant, h=None, algorithm=algorithm)
    done = mega(*config, "--json", "--schedule", "plan.csv", code=5)
    result = json.loads(done.stdout)
    assert (result["status"], result["conflict"], result["miss"]) == ("infeasible", ["A", "B"], 1)
    assert result["gap"] is None
    assert 'the jobs "A" and "B"' in done.stderr
    assert sum(int(row["miss"]) for row in rows_of(mega, "plan.csv")) == 1


def test_a_search_that_finds_no_schedule_claims_no_proof(mega):
    flags = "--due-dates", "--latest-ends", "--families", 4, "--machines", 2
    (mega.folder / "plant.json").write_text(mega("generate", "--n", 80, *flags).stdout)
    ga = {"generations": 0, "population": 2}
    config = mega.config(
        instance={"file": "plant.json"}, h=None, ga=ga, output={"history": "h.csv"}
    )
    assert mega.json(*config, code=5)["status"] == "no_schedule_found"
    assert [(row["best"], row["mean"]) for row in rows_of(mega, "h.csv")] == [("", "")]
    assert mega.json("solve", "plant.json", "--set", "stop.gap=1")["status"] == "feasible"


def test_a_sweep_leaves_runs_without_a_schedule_out_of_its_costs(mega):
    jobs = [TWO_JOBS["jobs"], changed(("jobs", 0, "latest_end", 2))["jobs"]]
    config = mega.config(
        instance=TWO_JOBS, h=None, sweep={"instance.jobs": jobs}, output={"checkpoint": "c"}
    )
    result = mega.json(*config, code=5)
    assert [(one["mean_cost"], one["without_schedule"]) for one in result["summary"]] == [
        (6, 0),
        (None, 1),
    ]
    assert mega.json(*config, "--resume", "c", code=5)["runs"] == result["runs"]


def test_evaluate_gives_a_miss_in_place_of_a_cost(mega):
    (mega.folder / "rows").write_text("A 3 B\nB A 3\n3 A B\n")
    config = mega.config(
        instance=changed(("jobs", 0, "latest_end", 14)), h=None, ga={"v_shape": False}
    )
    fine, late, barred = mega.json("evaluate", *config, "--population", "rows")["rows"]
    assert (fine["cost"], fine["miss"], late["cost"], late["miss"]) == (6, 0, None, 2)
    assert barred["miss"] > 14


def test_one_digest_on_every_back_end_and_through_a_checkpoint(mega, simulator, root):
    config = "--config", root / "configs/machines.json", "--set=ga.population=40"
    # So few generations find no schedule, and the rows' misses are compared too.
    ending = "--set=ga.generations=4"
    digests = {
        program.json(*config, f"--set=backend={backend}", ending, code=5)["population_digest"]
        for program, backend in ((mega, "reference"), (mega, "cpu"), (simulator, "cuda"))
    }
    mega(*config, "--set=ga.generations=2", f"--set=output.checkpoint={mega.folder}/c", code=5)
    digests.add(mega.json(*config, ending, "--resume", "c", code=5)["population_digest"])
    assert len(digests) == 1


@pytest.mark.parametrize(
    "change",
    [
        ("jobs", 0, "p", [7, None]),
        ("jobs", 0, "latest_end", 21),
        ("jobs", 0, "family", "Black"),
        ("machines", 1, "available_from", 4),
        ("setups", "first", [0, 2]),
        ("setups", "time", [[0, 2], [5, 0]]),
        ("setups", "cost", [[0, 11], [80, 0]]),
    ],
)
def test_a_checkpoint_knows_all_of_its_plant(mega, change):
    mega(*mega.config(instance=TWO_JOBS, h=None, output={"checkpoint": "c"}))
    other = mega.config(instance=changed(change), h=None)
    assert "instance" in mega(*other, "--resume", "c", code=2).stderr


ON_ONE = ("jobs", 1, "p", [4, None])


@pytest.mark.parametrize(
    ("changes", "cost"),
    [
        ([ON_ONE], 36),
        ([ON_ONE, ("setups", "cost", 0, 1, 0.125), ("setups", "time", 0, 1, 0.5)], 23.125),
        ([ON_ONE, ("setups", "cost", 0, 1, 0.1 + 0.2)], 26.3),
        (
            [
                ON_ONE,
                ("setups", "families", ...),
                ("jobs", 0, "family", ...),
                ("jobs", 1, "family", ...),
            ],
            36,
        ),
        ([ON_ONE, ("machines", ...)], 36),
        ([ON_ONE, ("machines", 0, "setups", {})], 16),
        ([("machines", 1, "setups", {"families": ["Black"], "first": [3]})], 18),
        ([("machines", 1, "setups", {"first": [0, 2]})], 12),
    ],
)
def test_ways_to_write_a_plant(mega, changes, cost):
    assert mega.json("solve", write(mega, changed(*changes)))["cost"] == cost


def test_columns_units_and_dates(mega):
    jobs = {key: [job.get(key) for job in TWO_JOBS["jobs"]] for key in TWO_JOBS["jobs"][0]}
    jobs["latest_end"][0] = "2027-01-04 07:00"
    plant = changed(
        ("jobs", jobs),
        ("machines", 1, "available_from", "2027-01-04 03:30"),
        ("setups", "first", [0, "90 min"]),
    )
    result = mega.json("solve", write(mega, plant), "--unit", "h", "--from", "2027-01-04")
    assert result["cost"] == 1 + 12
    assert result["schedule"][1]["starts_at"] == "2027-01-04 05:00"


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (
            ("setups", "time", 1, [5]),
            "row 2 of setups.time needs 2 numbers, one for each family, not 1",
        ),
        (("setups", "cost", [[0, 1]]), "setups.cost needs 2 rows"),
        (("setups", "time", 1, 0, -5), "a set-up time is negative: -5"),
        (("setups", "cost", 1, 0, None), "a set-up cost is not a plain number: null"),
        (("setups", "families", ["White", "White"]), 'the family "White" is listed twice'),
        (
            ("jobs", 1, "family", "Red"),
            'job 2: there is no family "Red"; the set-ups are for "White"',
        ),
        (("jobs", 1, "family", ...), "job 2: it has no family"),
        (("jobs", 0, "p", [None, None]), "job 1: no machine can run it"),
        (("jobs", 0, "p", [6, 1, 1]), "job 1: p needs 2 durations, one for each machine, not 3"),
        (("jobs", 0, "p", [6, 0]), "job 1: p is 0; a barred machine has null"),
        (("jobs", 0, "latest_end", "soon"), "the latest end"),
        (("machines", 1, "name", "Mixer 1"), 'two machines have the name "Mixer 1"'),
        (("machines", 1, "available_from", -1), "available_from is negative"),
        (("machines", {"A": 1}), "machines must be a whole number"),
    ],
)
def test_bad_input_names_its_place_and_cause(mega, change, words):
    error = mega("solve", write(mega, changed(change)), code=2).stderr
    assert words in error
    assert "plant.json, line " in error


def test_what_is_left_out_is_said(mega):
    plant = changed(("machines", 0, "speed", 2), ("setups", "times", []))
    warnings = mega("solve", write(mega, plant)).stderr
    assert '"speed" of a machine is not honoured' in warnings
    assert '"times" of setups is not honoured' in warnings
    assert "describes 2 machines" in mega("solve", "plant.json", "--machines", 3, code=2).stderr
    assert '"family"' in mega("solve", write(mega, changed(("setups", ...)))).stderr


def test_families_take_no_memory_by_jobs_and_matrices_by_job_have_a_limit(mega):
    flags = "--due-dates", "--families", 50, "--machines", 4
    plant = json.loads(mega("generate", "--n", 100_000, *flags).stdout)
    assert mega.json("solve", write(mega, plant), "--seconds", 0)["n"] == 100_000
    del plant["setups"]["families"]
    assert "at most 2048 jobs, not 100000" in mega("solve", write(mega, plant), code=2).stderr
