"""Machines that differ, set-ups and latest ends, as arrays and frames."""

import mega_gpu
import numpy as np
import pandas as pd
import polars as pl
import pytest
from mega_gpu import Machine, Setups

RATES = [1, 2], [5, 6]
JOBS = {"due": [8, 7], "family": ["White", "Black"], "latest_end": [20, None]}
TIME, COST = [[0, 1], [5, 0]], [[0, 10], [80, 0]]
NAMES = ["White", "Black"]
SETUPS = Setups(TIME, COST, [0, 1], NAMES)


@pytest.mark.parametrize(
    "p",
    [
        [[6, None], 4],
        np.array([[6, np.nan], [4, 4]]),
        np.array([[6, np.inf], [4, 4]]),
        pd.DataFrame({"M1": [6, 4], "M2": [None, 4]}),
        pl.DataFrame({"M1": [6, 4], "M2": [None, 4]}),
    ],
)
def test_durations_are_a_matrix(p):
    machines = ["M1", Machine("M2", available_from=3)]
    result = mega_gpu.solve(p, *RATES, **JOBS, machines=machines, setups=SETUPS)
    assert result.cost == 6
    rows = [
        (row["job"], row["machine_name"], row["setup"], row["latest_end"])
        for row in result.schedule
    ]
    assert rows == [(1, "M1", 0, 20), (2, "M2", 1, None)]
    assert mega_gpu.run(result["config"]).cost == 6


@pytest.mark.parametrize(
    "setups",
    [
        Setups(np.array(TIME), np.array(COST, float), np.array([0, 1]), NAMES),
        Setups(
            pd.DataFrame(TIME, NAMES, NAMES).iloc[::-1],
            pd.DataFrame(COST, NAMES, NAMES).iloc[:, ::-1],
            pd.Series({"Black": 1, "White": 0}),
        ),
        Setups(pl.DataFrame(TIME, NAMES, orient="row"), COST, {"Black": 1, "White": 0}),
    ],
)
def test_set_ups_are_arrays_or_frames(setups):
    assert mega_gpu.solve([6, 4], *RATES, **JOBS, setups=setups).cost == 36


def test_set_ups_by_job_and_for_one_machine():
    machines = [Machine(setups=Setups(pd.DataFrame(TIME), COST))]
    assert mega_gpu.solve([6, 4], *RATES, due=[8, 7], machines=machines).cost == 36


def test_a_frame_of_jobs_takes_a_plant_beside_it():
    frame = pd.DataFrame({"p": [[6, None], [4, 4]], "alpha": RATES[0], "beta": RATES[1]} | JOBS)
    assert mega_gpu.solve(frame, machines=["a", Machine(available_from=3)], setups=SETUPS).cost == 6


def test_latest_ends_that_conflict_give_a_status_and_a_warning():
    with pytest.warns(UserWarning, match="no schedule can meet"):
        result = mega_gpu.solve([6, 4], *RATES, due=[8, 7], latest_end=[9, 9])
    assert (result.status, result["conflict"], result.gap) == ("infeasible", [1, 2], None)


def test_the_evaluator_ranks_misses_last():
    jobs = JOBS | {"latest_end": [14, np.inf]}
    evaluator = mega_gpu.Evaluator(
        [[6, None], [4, 4]], *RATES, **jobs, setups=SETUPS, v_shape=False
    )
    fine, late, barred = evaluator([[0, 2, 1], [1, 0, 2], [2, 0, 1]]).costs
    assert fine == 0
    assert evaluator.least_with_miss <= late < barred


def test_refusals():
    def refuses(error, words, p=(6, 4), **arguments):
        with pytest.raises(error, match=words):
            mega_gpu.solve(p, *RATES, **(JOBS | {"setups": SETUPS} | arguments))

    refuses(
        ValueError, "row 2 of setups.time needs 2", setups=Setups([[0, 1], [5]], families=NAMES)
    )
    refuses(
        ValueError, "lack the families", setups=Setups(pd.DataFrame(TIME, ["White", "Red"], NAMES))
    )
    refuses(ValueError, "job 2: no machine", p=[[6, 6], [None, None]])
    refuses(
        ValueError, "another order", p=pd.DataFrame({"a": [6, 4], "b": [6, 4]}), machines=["b", "a"]
    )
    refuses(ValueError, "describes 2 machines", p=[[6, 6], [4, 5]], machines=3)
    refuses(TypeError, "mega_gpu.Setups", setups=TIME)
