"""Files whose columns mean more than they seem to. Right costs are from a separate exact search."""

import shlex

import pytest

FROM = '--from "2027-03-01 00:00"'


@pytest.mark.parametrize(
    ("name", "flags", "cost", "words"),
    [
        ("lateness_result.xlsx", "", 12, '"Tardiness" (worked out from the order of the rows)'),
        ("midnight_and_timed.xlsx", FROM, 0, "at 00:00 in 4 of 5 rows"),
        ("allowed_machines.csv", "--machines 2", 8, 'machines from "Allowed machines"'),
        ("job_state.csv", "", 220, 'running at time 0, and need no set-up: "K3"'),
        ("pieces_left.csv", "", 17, "only the pieces that are not done"),
        ("setup_twice.csv", "", 68, "holds the set-up already"),
        ("unit_column.csv", "--unit h", 68, '"UoM" gives the unit'),
        ("tool_change.csv", "", 132, 'after a job with another "Mould"'),
        ("hard_deadline.csv", "", 136, 'latest_end from "Must end by"'),
        ("order_steps.csv", "--machines 2", 6, 'Warning      the column "Operation"'),
        ("cents_per_hour.xlsx", "", 37.4025, "Cost         37.40 "),
        ("excel_digits.xlsx", "", 22.4, "Cost         22.40 "),
        ("time_per_lot.csv", "", 68, "the quantity multiplies"),
        ("date_and_time_columns.csv", FROM, 68, '"Due time" gives the time of day'),
        ("plant.xlsx", "", 28, '"Changeovers" gives the time'),
        ("machine_speeds.csv", "--machines 2", 16, 'p from "M1", "M2"'),
        ("times_on_other_sheet.xlsx", "", 68, '"Items" adds its columns'),
        ("pieces_per_hour.csv", "", 68, 'speed from "Pcs/hr"'),
        ("keyed_jobs.json", "", 68, '"K3" by 14'),
        ("minimal_package.xlsx", "", 68, '"K3" by 14 h'),
        ("erp_headers.csv", FROM, 68, 'due from "Confirmed delivery date"'),
        ("zero_duration.csv", "", 68, 'left out: line 4 ("K7") and line 9 ("K8")'),
        ("no_due_date.csv", "", 68, 'never early or late: "Stock"'),
        ("empty_result_column.xlsx", "", 28, '"Tardiness" (empty)'),
        ("aligned_text.txt", "", 28, 'p from "Run time (h)"'),
        ("glossary_sheet.xlsx", '--columns "due=Wanted for"', 28, 'the sheet "Open work"'),
        ("wide_export.xlsx", '--columns "p=Booked load,due=Wanted for"', 28, '"Dock"'),
        ("tardiness_only.csv", "--alpha 0", 6, "alpha is 0, and beta is 1"),
        ("priority.csv", '--priorities "High=3,Normal=2,Low=1"', 32, 'priority from "Priority"'),
    ],
)
def test_the_right_cost(mega, inputs, name, flags, cost, words):
    jobs = inputs / name, *shlex.split(flags)
    run = mega("solve", *jobs, "--quiet", "--result", "r.json", "--schedule", "plan.xlsx")
    result = mega.read("r.json")
    assert (result["cost"], result["status"]) == (cost, "optimal")
    assert words in run.stdout
    assert "rounded to" not in run.stdout
    for solution in ("r.json", "plan.xlsx"):
        assert mega.json("verify", *jobs, "--solution", solution)["cost"] == cost
    assert mega.json(*mega.config(**result["config"] | {"h": None, "output": {}}))["cost"] == cost


def solve(mega, text, *flags, **options):
    (mega.folder / "jobs.csv").write_text(text)
    return mega("solve", "jobs.csv", *flags, "--quiet", "--result", "r.json", **options)


def test_a_column_that_is_not_known_to_be_harmless_is_a_warning(mega):
    jobs = "Job,Duration,Due,Customer,Zone\nA,2,2,Ash,7\nB,3,2,Elm,4\n"
    warning = solve(mega, jobs).stderr
    assert '"Zone"' in warning
    assert "Customer" not in warning
    assert solve(mega, jobs, "--columns", "-=Zone").stderr == ""


def test_no_message_hides_a_column(mega):
    names = [f"Field {letter}" for letter in "ABCDEFGHIJKLMNOPQRSTUVWXYZ"]
    jobs = ",".join(["Job", "Due", *names]) + "\nA,1" + ",2" * 26 + "\nB,2" + ",3" * 26 + "\n"
    for message in (
        solve(mega, jobs, code=2).stderr,
        solve(mega, jobs, "--columns", "p=Load", code=2).stderr,
        solve(mega, jobs, "--columns", "p=Field A").stderr + '"Field A"',
    ):
        assert all(name in message for name in names)


def test_finished_and_cancelled_orders_are_left_out(mega):
    jobs = "Job,Duration,Due,Status\nA,9,1,Done\nB,3,3,\nC,9,1,cancelled\nD,2,5,Open\n"
    assert "finished and cancelled jobs are left out" in solve(mega, jobs).stdout
    assert mega.read("r.json")["sequence"] == ["B", "D"]


@pytest.mark.parametrize(
    "jobs",
    [
        "Job,Duration,Due,Fixed start\nA,2,2,4\nB,3,3,\n",
        "Job,Duration,Due,Start,Fixed\nA,2,2,4,yes\nB,3,3,,no\n",
        "Job,Duration,Due,Start,Status\nA,2,2,4,locked\nB,3,3,,open\n",
    ],
)
def test_a_fixed_order_keeps_its_start(mega, jobs):
    assert solve(mega, jobs).stderr == ""
    assert [(one["job"], one["start"]) for one in mega.read("r.json")["schedule"]] == [
        ("B", 0),
        ("A", 4),
    ]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--priorities", "High=3,Low=1"], '"Normal"'),
        (["--priorities", "High"], "--priorities"),
        (["--alpha", "-1"], "alpha"),
        (["--beta", "much"], '"much"'),
        (["--table", "none.csv"], "none.csv"),
        (["--previous", "none.xlsx"], "none.xlsx"),
    ],
)
def test_bad_flags_are_refused(mega, inputs, flags, words):
    assert words in mega("solve", inputs / "priority.csv", *flags, code=2).stderr


def test_verify_speaks_in_dates_and_knows_a_stale_end(mega, inputs):
    command = "verify", inputs / "verify_moved_jobs.csv", *shlex.split(FROM), "--solution"
    fault = mega(*command, inputs / "verify_moved_plan.csv", code=4).stderr
    assert "starts at 2027-03-02 02:00" in fault
    assert "2027-03-02 04:00, is stale" in fault
    cleared = (inputs / "verify_moved_plan.csv").read_text().replace(",2027-03-02 04:00", ",")
    (mega.folder / "plan.csv").write_text(cleared)
    assert mega.json(*command, "plan.csv")["cost"] == 234


def test_verify_names_every_fault(mega):
    solve(mega, "Job,Duration,Due,Release\nA,2,2,0\nB,3,5,0\nC,1,9,8\nD,1,9,0\n")
    (mega.folder / "plan.csv").write_text("job,start\nA,0\nB,1\nC,6\nE,20\n")
    faults = mega("verify", "jobs.csv", "--solution", "plan.csv", code=2).stderr
    assert all(f'"{job}"' in faults for job in "ABCDE")
