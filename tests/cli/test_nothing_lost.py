import csv
import json
import os
import resource
import signal
from pathlib import Path

import pytest

ENDLESS = {"generations": 1_000_000_000}


@pytest.mark.parametrize(("stop", "code"), [(signal.SIGINT, 130), (signal.SIGTERM, 143)])
def test_a_signal_writes_the_best_so_far_and_the_run_can_be_replayed(mega, stop, code):
    config = mega.config(n=40, ga=ENDLESS, output={"result": "r.json", "checkpoint": "c"})
    process = mega.start(*config)
    mega.wait_for(process, "c")
    process.send_signal(stop)
    mega.finish(process, code)
    result = mega.read("r.json")
    assert result["stop_reason"] == "signal"
    mega("verify", *config, "--solution", "r.json")
    until_then = "--set", f"ga.generations={result['generations']}"
    assert mega.json(*config, *until_then, "--resume", "c")["evaluations"] == result["evaluations"]
    assert mega.json(*config, *until_then)["population_digest"] == result["population_digest"]


def test_a_killed_run_resumes_to_the_same_digest_and_history(mega):
    output = {"checkpoint": "c", "checkpoint_seconds": 0, "history": "h.csv"}
    config = mega.config(n=30, ga={"islands": 2, "migration_interval": 3} | ENDLESS, output=output)
    process = mega.start(*config)
    mega.wait_for(process, "c")
    first = (mega.folder / "c").read_bytes()
    while (mega.folder / "c").read_bytes() == first:
        assert process.poll() is None
    process.kill()
    mega.finish(process, -signal.SIGKILL)
    reached = mega.json(*config, "--set", "ga.generations=0", "--resume", "c")["generations"]
    assert reached > 0

    def history():
        rows = [line.split(",") for line in (mega.folder / "h.csv").read_text().splitlines()]
        return [row[:1] + row[2:] for row in rows]

    further = "--set", f"ga.generations={reached + 20}"
    resumed = mega.json(*config, *further, "--resume", "c"), history()
    unbroken = mega.json(*config, *further), history()
    for key in ("population_digest", "evaluations", "best_generation", "sequence"):
        assert resumed[0][key] == unbroken[0][key]
    assert resumed[1] == unbroken[1]


def test_a_signal_writes_the_answer_while_a_checkpoint_is_stuck(mega):
    os.mkfifo(mega.folder / "c")  # With no reader, it stands for a checkpoint that takes too long.
    config = mega.config(
        ga=ENDLESS, output={"result": "r.json", "schedule": "s", "checkpoint": "c"}
    )
    process = mega.start(*config)
    assert "generation 0" in process.stderr.readline()
    process.terminate()
    mega.wait_for(process, "s", lines=11)
    process.kill()
    mega.finish(process, -signal.SIGKILL)
    result = mega.read("r.json")
    assert (result["stop_reason"], result["population_digest"]) == ("signal", None)
    assert result["backend"] == "cpu"
    mega("verify", *config, "--solution", "r.json")


def test_a_signal_prints_the_answer_of_a_large_run_that_has_no_file_for_it(mega):
    process = mega.start(*mega.config(n=1000, ga=ENDLESS))
    assert "generation 0" in process.stderr.readline()
    process.terminate()
    early = mega.finish(process, 143).stderr
    assert len(early.split("Sequence")[1].splitlines()[0].split()) == 1000


def test_a_checkpoint_is_never_overwritten_unasked(mega):
    config = mega.config(output={"checkpoint": "c"})
    saved = []
    for generations in (5, 6, 7):
        done = mega(*config, "--quiet", "--set", f"ga.generations={generations}")
        assert (f"c.{len(saved)}" in done.stderr) == bool(saved)
        saved.append((mega.folder / "c").read_bytes())
    assert [(mega.folder / name).read_bytes() for name in ("c.1", "c.2", "c")] == saved

    assert "c.3" not in mega(*config, "--resume", "./c").stderr
    finished = (mega.folder / "c").read_bytes()
    assert "c.3" in mega(*config, "--resume", "c.1").stderr
    assert (mega.folder / "c.3").read_bytes() == finished


def test_a_resumed_history_is_whole_although_earlier_parts_wrote_none(mega):
    config = mega.config(output={"checkpoint": "c"})
    mega(*config, "--set", "ga.generations=3")
    mega(*config, "--set", "ga.generations=6", "--resume", "c")
    mega(*config, "--set", "ga.generations=9", "--resume", "c", "--set", "output.history=h")
    rows = csv.DictReader((mega.folder / "h").read_text().splitlines())
    assert [int(row["generation"]) for row in rows] == list(range(10))


def test_a_gap_in_a_released_checkpoints_history_is_reported(mega, root):
    stored = root / "tests/data/format1"
    arguments = "--config", stored / "run.json", "--resume", stored / "run.checkpoint", "--quiet"
    assert mega(*arguments).stderr == ""
    assert "has no history for" in mega(*arguments, "--report", "r.html").stderr


@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1", "link"])
@pytest.mark.parametrize("mode", ["w", "a"])
def test_an_output_on_standard_output_has_it_to_itself(mega, name, mode):
    (mega.folder / "link").symlink_to("/dev/stdout")

    def redirected(*arguments):
        (mega.folder / "file").write_text("earlier\n")
        with (mega.folder / "file").open(mode) as file:
            done = mega(*mega.config(), *arguments, stdout=file)
        text = (mega.folder / "file").read_text()
        assert text.startswith("earlier") == (mode == "a")
        return text.removeprefix("earlier\n"), done.stderr

    text, aside = redirected("--result", name)
    assert json.loads(text)["cost"] == 841
    assert "Cost         841" in aside
    assert json.loads(redirected("--result", name, "--json")[0])["cost"] == 841
    rows = list(csv.DictReader(redirected("--schedule", name)[0].splitlines()))
    assert sum(int(row["cost"]) for row in rows) == 841


def test_an_output_on_standard_error_is_not_mixed_with_progress(mega):
    assert json.loads(mega(*mega.config(), "--result", "/dev/stderr").stderr)["cost"] == 841


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("--result", "/dev/stdout", "--schedule", "/dev/fd/1"), "is also output.result"),
        (("--result", "/dev/stdout", "--schedule", "file"), "is also output.result"),
        (("--schedule", "/dev/stdout", "--json"), "--json"),
        (("--set", "output.checkpoint=/dev/stdout"), "a file of its own"),
        (("--result", "/dev/fd/90"), "cannot write"),
    ],
)
def test_outputs_that_would_mix_on_one_stream_are_refused(mega, arguments, words):
    with (mega.folder / "file").open("w") as file:
        assert words in mega(*mega.config(), *arguments, stdout=file, code=2).stderr


def test_checkpoints_move_between_back_ends(mega, simulator):
    config = mega.config(n=20, ga={"population": 90}, output={"checkpoint": "c"})
    mega(*config, "--set", "ga.generations=2")
    simulator(*config, "--set", "ga.generations=4", "--set", "backend=cuda", "--resume", "c")
    last = "--set", "ga.generations=6"
    moved = mega.json(*config, *last, "--set", "backend=reference", "--resume", "c")
    assert moved["population_digest"] == mega.json(*config, *last)["population_digest"]


def test_a_checkpoint_of_another_instance_is_refused_and_kept(mega):
    config = mega.config(output={"checkpoint": "c"})
    mega(*config)
    before = (mega.folder / "c").read_bytes()
    message = mega(*config, "--set", "h=0.4", "--resume", "c", code=2).stderr
    assert "c: the checkpoint is from a run with another instance" in message
    assert (mega.folder / "c").read_bytes() == before


def expect_the_stored_population(mega, stored, result):
    """From the result's own config, and from the checkpoint."""
    (mega.folder / "filled.json").write_text(json.dumps(result["config"]))
    for arguments in (
        ("--config", "filled.json"),
        ("--config", stored / "run.json", "--resume", stored / "run.checkpoint"),
    ):
        assert mega.json(*arguments)["population_digest"] == result["population_digest"]


def test_files_of_format_1_still_open(mega):
    stored = Path(__file__).parent.parent / "data/format1"
    result = json.loads((stored / "result.json").read_text())
    config = "--config", stored / "run.json"
    mega("verify", *config, "--solution", stored / "result.json")
    expect_the_stored_population(mega, stored, result)
    (mega.folder / "c").write_bytes((stored / "sweep.checkpoint").read_bytes())
    for hardware in ("backend=cpu", "backend=reference", "backend=null", "threads=1"):
        sweep = "--config", stored / "sweep.json", "--set", hardware
        assert "2 of 2 runs are done" in mega(*sweep, "--resume", "c").stderr


@pytest.mark.parametrize(
    ("folder", "swept"), [("format1_due_dates", "machines"), ("format1_plants", "seed")]
)
def test_later_files_of_format_1_still_open(mega, root, folder, swept):
    stored = root / "tests/data" / folder
    result = json.loads((stored / "result.json").read_text())
    config = "--config", stored / "run.json"
    for solution in ("result.json", "plan.csv", "plan.xlsx"):
        verdict = mega.json("verify", *config, "--solution", stored / solution)
        assert verdict["cost"] == result["cost"]
    expect_the_stored_population(mega, stored, result)
    (mega.folder / "c").write_bytes((stored / "sweep.checkpoint").read_bytes())
    sweep = *config, "--set", f"sweep.{swept}=[1, 2]", "--resume", "c"
    assert "2 of 2 runs are done" in mega(*sweep).stderr


def test_a_stored_template_and_plan_still_serve(mega, root):
    stored = root / "tests/data/format1_plants"
    week = "--from", "2027-01-04 08:00", "--hours", "Mon-Fri 08:00-16:00"
    assert mega.json("solve", stored / "template.xlsx", *week)["cost"] == 342.3
    again = "--config", stored / "run.json", "--set", "algorithm=exact"
    result = mega.json(*again, "--previous", stored / "plan.xlsx")
    assert result["changes"]["new"] == result["changes"]["other_machine"] == []


def test_outputs_are_checked_before_the_run(mega):
    message = mega(*mega.config(ga=ENDLESS, output={"report": "absent/r.html"}), code=2).stderr
    assert "output.report: cannot write" in message


def test_a_full_disk_is_an_error_and_the_whole_answer_is_printed(mega):
    config = mega.config(n=150, algorithm="exact", output={"result": "/dev/full", "history": "h"})
    done = mega(*config, code=2)
    assert "No space left" in done.stderr
    assert len(done.stdout.split("Sequence")[1].splitlines()[0].split()) == 150
    assert (mega.folder / "h").exists()


def test_a_failed_write_leaves_the_old_file_and_the_run_goes_on(mega):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500))

    (mega.folder / "r.json").write_text("old")
    config = mega.config(output={"result": "r.json", "checkpoint": "c"})
    assert mega.json(*config, preexec_fn=limit, code=2)["cost"] == 841
    assert (mega.folder / "r.json").read_text() == "old"
    assert sorted(path.name for path in mega.folder.iterdir()) == ["r.json", "run.json"]


def test_a_closed_pipe_is_an_error_and_the_answer_goes_to_standard_error(mega):
    reader, writer = os.pipe()
    os.close(reader)
    message = mega(*mega.config(), stdout=writer, code=2).stderr
    os.close(writer)
    assert "Broken pipe" in message
    assert '"cost": 841' in message
