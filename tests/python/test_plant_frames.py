"""The sheets of a plant, as frames."""

from pathlib import Path

import mega_gpu
import pandas as pd
import polars as pl
import pytest

pytestmark = pytest.mark.filterwarnings("ignore::mega_gpu.InputWarning")

INPUTS = Path(__file__).parents[1] / "data/inputs"
ORDERS = {"Order": ["A", "B"], "Item": ["Nut", "Bolt"], "Qty": [2, 3], "Due (h)": [1, 1]}
ITEMS = {"Item": ["Nut", "Bolt"], "Hours per piece": [2, 2], "Family": ["Brass", "Steel"]}
MACHINES = {"Machine": ["Lathe"], "Speed": [2]}
SETUPS = {"From / to (h)": ["Brass", "Steel"], "Brass": [0, 1], "Steel": [5, 0]}


@pytest.mark.parametrize("frame", [dict, pd.DataFrame, pl.DataFrame])
def test_frames_stand_for_sheets(frame):
    tables = {"machines": frame(MACHINES), "setups": frame(SETUPS), "items": frame(ITEMS)}
    result = mega_gpu.solve(frame(ORDERS), alpha=0, beta=10, **tables)
    # B ends at 3, and A after a changeover at 6.
    assert (result.cost, result.sequence) == (70, ["B", "A"])
    assert mega_gpu.run(result["config"]).cost == 70


def test_priorities_and_headers():
    priorities = {"High": 3, "Normal": 2, "Low": 1}
    assert mega_gpu.solve(INPUTS / "priority.csv", priorities=priorities).cost == 32
    columns = {"p": "Booked load", "due": "Wanted for"}
    assert mega_gpu.solve(INPUTS / "wide_export.xlsx", columns=columns).cost == 28


def test_a_previous_plan(tmp_path):
    (tmp_path / "plan.csv").write_text("job,start,machine\nA,0,2\n")
    jobs = {"id": ["A", "B"], "p": [2, 2], "due": [2, 2]}
    result = mega_gpu.solve(jobs, machines=2, previous=tmp_path / "plan.csv")
    assert {row["job"]: row["machine"] for row in result.schedule} == {"A": 2, "B": 1}
    assert result["changes"]["new"] == ["B"]
