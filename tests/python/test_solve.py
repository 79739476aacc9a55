"""`solve` on files, frames and arrays, and what its result offers."""

import pickle
import re
import threading
import warnings
from datetime import date, datetime, timedelta
from pathlib import Path

import mega_gpu
import numpy as np
import pandas as pd
import polars as pl
import pytest

pytestmark = pytest.mark.filterwarnings("ignore::mega_gpu.InputWarning")

ROOT = Path(__file__).parents[2]
INPUTS = ROOT / "tests/data/inputs"
CALENDAR = {"from": datetime(2026, 12, 18, 14), "hours": "Mon-Fri 08:00-16:00"}
WEEK = {
    "Work order": ["00417", "00418", "00419", "00420", "00421"],
    "Run time": [timedelta(minutes=m) for m in (90, 30, 45, 120, 60)],
    "Delivery date": [
        datetime(2026, 12, *when)
        for when in ((18, 15, 40), (21, 12, 40), (18, 14, 50), (21, 11, 0), (21, 9, 20))
    ],
    "Holding cost (€/h)": [60, 120, 180, 60, 240],
    "Late penalty (€/h)": [240.0, 360.0, 120.0, 300.0, 180.0],
}


@pytest.mark.parametrize(
    "jobs",
    [
        INPUTS / "week.xlsx",
        str(INPUTS / "week.xlsx"),
        WEEK,
        pd.DataFrame(WEEK),
        pd.DataFrame(WEEK).set_index("Work order"),
        pd.DataFrame(WEEK).to_dict("records"),
        pl.DataFrame(WEEK),
        pl.DataFrame(WEEK).lazy(),
    ],
)
def test_a_file_or_a_frame_gives_a_dated_plan(jobs):
    result = mega_gpu.solve(jobs, calendar=CALENDAR)
    assert (result.cost, result.sequence[:2]) == (250, ["00419", "00417"])
    assert pd.DataFrame(result.schedule)["end"][1] == pd.Timestamp("2026-12-21 08:15")
    assert pl.DataFrame(result.schedule)["cost"].sum() == 250


def test_the_common_due_date_has_rows_too():
    result = mega_gpu.solve(pd.read_csv(INPUTS / "total_then_average_rows.csv"), due_date=180)
    assert "schedule" not in result
    assert [row["job"] for row in result.schedule] == result.sequence
    assert sum(row["cost"] for row in result.schedule) == result.cost == 1020
    assert mega_gpu.solve([3], [1], [1], 5).schedule[0]["job"] == 1


def test_missing_cells():
    frame = pd.DataFrame({"id": [7, 8], "p": [2, 3], "due": [9, 4], "release": [np.nan, 2]})
    for jobs in (frame, frame.convert_dtypes(), pl.DataFrame(frame.to_dict("list"))):
        result = mega_gpu.solve(jobs)
        assert (result.cost, result.sequence) == (1, [8, 7])
    with pytest.raises(mega_gpu.InputError, match="job 1: p is missing"):
        mega_gpu.solve(frame, columns=["id", "-", "due", "p"])


def test_arrays_may_hold_dates_and_lack_rates():
    due = np.array(["2026-12-18", "2026-12-21"], "datetime64[D]")
    result = mega_gpu.solve([3, 1], beta=[2, 1], due=due, unit="h", calendar=CALENDAR)
    assert result.cost == 2
    assert mega_gpu.solve([3], [1], [2], date(2026, 12, 18), unit="h", calendar=CALENDAR).cost == 2


def test_random_floats_are_rounded_with_a_warning():
    p, alpha, beta, due = np.random.default_rng(1).random((4, 12))
    for dates in ({"h": 1}, {"due": 5 * due, "machines": 2}):
        with pytest.warns(mega_gpu.InputWarning, match="rounded to fit the limits"):
            result = mega_gpu.solve(p, alpha, beta, **dates)
        wanted = dates.get("due", np.full(12, result["due_date"]))
        late = np.array([row["end"] - wanted[row["job"] - 1] for row in result.schedule])
        order = np.array(result.sequence) - 1
        cost = np.where(late > 0, beta[order] * late, -alpha[order] * late).sum()
        assert (result.cost, result.status) == (pytest.approx(cost, abs=1e-6), "optimal")


def test_each_note_is_one_warning_at_the_callers_line():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = mega_gpu.solve(INPUTS / "machine_column.csv", due_date=180)
    assert [str(one.message) for one in caught] == result["notes"] != []
    assert caught[0].filename == __file__


def test_wrong_calls_say_what_is_wrong():
    assert mega_gpu.solve([1], [1], [1], 1, stop=None).cost == 0
    for second in 180, [180]:
        with pytest.raises(TypeError, match="due_date= by name"):
            mega_gpu.solve(INPUTS / "clean.csv", second)
    with pytest.raises(TypeError, match="not int"):
        mega_gpu.solve(5)
    sweep = mega_gpu.solve(*mega_gpu.benchmark(10), sweep={"h": [0.2, 0.4]})
    assert [run.cost for run in sweep.runs] == [1936, 1025]
    assert repr(sweep) == "Result(sweep of 2 runs, complete=True)"
    with pytest.raises(AttributeError, match="a sweep has no cost"):
        _ = sweep.cost


def test_a_result_is_short_has_a_chart_and_can_be_pickled():
    result = mega_gpu.solve({"id": ["<b>", "B"], "p": [1, 2], "due": [1, 2]})
    copy = pickle.loads(pickle.dumps(result))
    assert (copy, copy.schedule) == (result, result.schedule)
    assert repr(copy).startswith("Result(n=2, cost=1, lower_bound=1, status='optimal'")
    assert "<svg" in copy._repr_html_()
    assert "<b>" not in copy._repr_html_()


def test_progress_comes_on_this_thread_and_may_end_the_run(tmp_path):
    seen = []

    def enough(progress):
        seen.append((threading.get_ident(), progress))
        if len(seen) == 2:
            raise TimeoutError

    endless = {"ga": {"generations": 10**9}, "output": {"result": tmp_path / "r.json"}}
    with pytest.raises(TimeoutError):
        mega_gpu.solve(*mega_gpu.benchmark(10), h=0.2, algorithm="mega", progress=enough, **endless)
    (thread, first), (_, second) = seen
    assert thread == threading.get_ident()
    assert first.generation < second.generation
    assert second.lower_bound <= 1936 <= second.cost
    assert (tmp_path / "r.json").exists()

    seen.clear()
    mega_gpu.solve(*mega_gpu.benchmark(10), sweep={"h": [0.2, 0.4]}, progress=seen.append)
    assert (seen[-1].runs_done, seen[-1].runs) == (2, 2)


@pytest.mark.parametrize("page", ["planner-guide.md", "researcher-guide.md"])
def test_the_guides_python_runs(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)
    names = {}
    exec("".join(blocks), names)
    assert names["result"].status == "optimal"
