"""Files as planners keep them. Each stands for a kind, and its right cost is by brute force."""

import shlex

import pytest

WEEK = '--from "2026-12-18 14:00" --hours "Mon-Fri 08:00-16:00"'
USUAL = "--due-date 180"


@pytest.mark.parametrize(
    ("name", "flags", "cost", "note"),
    [
        ("clean.csv", USUAL, 1020, None),
        ("clean.csv", "--unit min --due-date 3h", 1020, "converted to minutes: the due date"),
        ("units_minutes_and_cost_per_hour.csv", USUAL, 1020, "minutes: alpha and beta"),
        ("units_due_date_in_hours.csv", "", 1020, "converted to minutes: the due date"),
        ("total_then_average_rows.csv", USUAL, 1020, 'line 7 ("Total") and line 8 ("Average")'),
        ("total_row_on_top.csv", USUAL, 1020, 'line 2 ("Total")'),
        ("result_columns_read_as_rates.csv", USUAL, 1020, 'ignored: "Earliness (min)"'),
        ("commented_header_column_order.txt", USUAL, 1020, None),
        ("quantity_column.csv", USUAL, 3165, "the quantity multiplies"),
        ("setup_column.csv", USUAL, 1470, "set-up time is added"),
        ("release_column.csv", USUAL, 1230, None),
        ("per_job_due_time_column.csv", "", 250, None),
        ("due_window_columns.csv", "", 660, None),
        ("machine_column.csv", USUAL, 180, "the jobs name 2 machines"),
        ("machines_key.json", USUAL, 180, None),
        ("machines_key.json", f"{USUAL} --machines 1", 1020, "replaces the file's 2"),
        ("week.xlsx", WEEK, 250, 'row 9 ("Total")'),
        ("due_date_and_time.csv", '--from "2026-12-18 13:00" --unit min', 1020, "time 0 is"),
        ("duration_h_mm.csv", USUAL, 1020, "times are in minutes"),
        ("duration_with_unit.csv", USUAL, 1020, "times are in minutes"),
        ("float_noise_rate.csv", USUAL, 102, "0.6000000000000001 becomes 0.6"),
        ("spreadsheet_formula_decimals.csv", "--due-date 3", 18.44444, "by at most 3.3e-09"),
        ("header_german.csv", USUAL, 1020, None),
        ("header_w_E_w_T.csv", USUAL, 1020, None),
        ("transposed.csv", USUAL, 1020, "the jobs stand in columns"),
        ("json_column_lists.json", USUAL, 1020, None),
        ("comma_rows_ending_in_semicolon.csv", USUAL, 1020, "read as p, alpha, beta"),
        ("no_rates.csv", USUAL, 330, "both are taken as 1"),
        ("one_weight.csv", USUAL, 1290, 'alone, give --columns "beta=Weight"'),
        ("one_weight.csv", f"{USUAL} --columns beta=Weight", 900, "being early is free"),
        ("one_weight.csv", f"{USUAL} --columns id,p,beta", 900, "being early is free"),
        ("headerless_p_due_weight.txt", "--columns p,due,beta", 190, "being early is free"),
    ],
)
def test_the_right_cost_and_what_was_assumed(mega, inputs, name, flags, cost, note):
    jobs = inputs / name, *shlex.split(flags)
    outputs = "--result", "r.json", "--schedule", "plan.csv", "--report", "plan.html"
    run = mega("solve", *jobs, "--quiet", *outputs)
    result = mega.read("r.json")
    assert (result["cost"], result["status"]) == (pytest.approx(cost, abs=1e-5), "optimal")
    assert run.stderr == ""
    assert result["read"] in run.stdout
    if note is None:
        assert result["notes"] == []
    else:
        assert note in " ".join(result["notes"])
        assert note in run.stdout
        assert note.replace('"', "&quot;").replace("'", "&#39;") in (
            (mega.folder / "plan.html").read_text()
        )
    for solution in ("r.json", "plan.csv"):
        assert mega.json("verify", *jobs, "--solution", solution)["cost"] == result["cost"]


@pytest.mark.parametrize(
    ("name", "flags", "words"),
    [
        ("total_row_stale.csv", USUAL, 'are skipped: line 7 ("Total")'),
        ("commented_out_job.csv", USUAL, 'line 7 ("# Spindle")'),
        ("h_floors_due_date_to_zero.csv", "--h 0.8", "0.46, which is rounded down to 0"),
        ("clean.csv", "--due-date 20261218", "20261218 looks like a date"),
        ("due_date_as_yyyymmdd.csv", "", "20261218 looks like a date"),
    ],
)
def test_warnings_come_even_with_quiet(mega, inputs, name, flags, words):
    assert words in mega("solve", inputs / name, *flags.split(), "--quiet", "--json").stderr


@pytest.mark.parametrize(
    ("name", "flags", "words"),
    [
        ("flat_late_fee.csv", USUAL, "is a flat fee"),
        ("due_date_and_time.csv", '--from "2026-12-18 13:00"', "--unit min"),
        ("due_date_and_time.csv", "--unit min", "give it as --from"),
        ("key_value_job_file.txt", USUAL, "the format is unknown"),
        ("clean.csv", f"{USUAL} --schedule plan.ods", "use .xlsx or .csv"),
        ("clean.csv", f"{USUAL} --from 01/02/2027", '"01/02/2027" is ambiguous'),
        ("clean.csv", f"{USUAL} --closed 2027-01-01", "closed days need --from"),
        ("quantity_column.csv", f"{USUAL} --unit h", "the header has the durations in minutes"),
        ("week.xlsx", "--sheet Jobs", 'choose among "Read me" and "Orders"'),
    ],
)
def test_refusals(mega, inputs, name, flags, words):
    message = mega("solve", inputs / name, *shlex.split(flags), code=2).stderr
    assert words in message
    assert "truncated" not in message


def test_order_numbers_stay(mega, inputs):
    result = mega.json("solve", inputs / "order_no_replaced_by_row_number.csv", *USUAL.split())
    assert result["sequence"] == [2, 5, 4, 1, 3]


def test_standard_input(mega, inputs):
    with (inputs / "clean.csv").open() as jobs:
        assert mega.json("solve", "-", *USUAL.split(), stdin=jobs)["cost"] == 1020


def test_verify_takes_what_people_print(mega, inputs):
    command = "verify", inputs / "clean.csv", *USUAL.split(), "--solution"
    for name in ("verify_own_schedule.csv", "verify_python_list_of_names.txt"):
        assert mega.json(*command, inputs / name)["cost"] == 1020
    refusal = mega(*command, inputs / "verify_cost_h_start_prefix.txt", code=2)
    assert "8 values for 5 jobs" in refusal.stderr


def test_a_closed_day_moves_the_plan_and_its_config_runs_again(mega, inputs):
    flags = *shlex.split(WEEK), "--closed", "2026-12-21..2026-12-22"
    result = mega.json("solve", inputs / "week.xlsx", *flags)
    days = {entry["starts_at"][:10] for entry in result["schedule"]}
    assert days == {"2026-12-18", "2026-12-23"}
    assert mega.json(*mega.config(**result["config"] | {"h": None}))["cost"] == result["cost"]


def test_overdue_work_costs_from_its_date(mega):
    (mega.folder / "jobs.csv").write_text("id,p (h),due,beta\nA,2,2026-12-17,1\nB,1,2026-12-21,1\n")
    jobs = "jobs.csv", *shlex.split(WEEK)
    result = mega.json("solve", *jobs, "--schedule", "plan.csv")
    assert (result["cost"], result["start"]) == (6 + 2, 0)
    assert mega.json("verify", *jobs, "--solution", "plan.csv")["cost"] == 8


def test_repeating_decimals_are_exact_and_verify(mega):
    rows = "id,p (h),setup (min),a (/day),b (/day),due\nA,1,20,1,7,1\nB,1,10,1,5,2\n"
    (mega.folder / "jobs.csv").write_text(rows)
    for calendar in ((), ("--from", "2026-12-18 08:00")):
        outputs = "--result", "r.json", "--schedule", "plan.xlsx"
        result = mega.json("solve", "jobs.csv", *calendar, *outputs)
        assert result["cost"] == pytest.approx((7 / 3 + 5 / 2) / 24, abs=1e-9)
        for solution in ("r.json", "plan.xlsx"):
            verdict = mega.json("verify", "jobs.csv", *calendar, "--solution", solution)
            assert verdict["cost"] == result["cost"]


def test_verify_reads_a_plan_that_was_edited(mega, inputs):
    jobs = inputs / "week.xlsx", *shlex.split(WEEK)
    mega("solve", *jobs, "--schedule", "plan.csv")
    plan = (mega.folder / "plan.csv").read_text()
    last = "2026-12-21 12:10,2026-12-21 12:40"
    (mega.folder / "later.csv").write_text(plan.replace(last, "21.12.2026 12:20,"))
    assert mega.json("verify", *jobs, "--solution", "later.csv")["cost"] == 250 + 10 * 6
    (mega.folder / "night.csv").write_text(plan.replace(last, "2026-12-21 19:00,"))
    assert "outside working time" in mega("verify", *jobs, "--solution", "night.csv", code=4).stderr
