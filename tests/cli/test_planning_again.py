"""--previous, with a later --from."""

from datetime import datetime

import pytest
from plant_books import HOURS, MONDAY, paint_shop, save

NOW = "2027-01-05 10:00"


def by_job(result):
    return {one["job"]: one for one in result["schedule"]}


@pytest.mark.parametrize("previous", ["plan.xlsx", "plan.csv", "r.json"])
def test_a_rush_order_leaves_what_has_begun(mega, previous):
    sheets = paint_shop(120)
    save(mega.folder / "plant.xlsx", **sheets)
    output = "--result" if previous == "r.json" else "--schedule"
    first = "plant.xlsx", *MONDAY, *HOURS, "--seconds", 0.5, output, previous
    before = by_job(mega.json("solve", *first))
    sheets["Orders"].append(["Rush", "Shop 1", "Red", 120, datetime(2027, 1, 5, 16), 1, 500])
    save(mega.folder / "plant.xlsx", **sheets)
    again = "plant.xlsx", "--from", NOW, *HOURS, "--previous", previous
    outputs = "--result", "again.json", "--schedule", "again.xlsx"
    summary = mega("solve", *again, "--seconds", 0.5, *outputs).stdout
    result = mega.read("again.json")
    after = by_job(result)

    left = {job: one for job, one in before.items() if one["ends_at"] > NOW}
    assert set(after) == {*left, "Rush"}
    running = [job for job, one in left.items() if one["starts_at"] < NOW]
    assert running
    for job in running:
        assert [after[job][key] for key in ("machine", "ends_at")] == [
            before[job][key] for key in ("machine", "ends_at")
        ]
    moved = {job for job in left if after[job]["machine"] != before[job]["machine"]}
    assert set(result["changes"]["other_machine"]) == moved
    assert result["changes"]["new"] == ["Rush"]
    assert 'Changed      1 new: "Rush"' in summary
    assert mega.json("verify", *again, "--solution", "again.xlsx")["cost"] == result["cost"]


@pytest.mark.parametrize(
    ("machines", "due", "moved", "cost"),
    [("1212", 4, 0, 0), ("2121", 4, 0, 0), ("2122", 9, 0, 0), ("2122", 4, 1, 0)],
)
def test_a_job_changes_machine_only_for_a_gain(mega, machines, due, moved, cost):
    rows = "".join(f"{job},2,{due},1\n" for job in "ABCD")
    (mega.folder / "jobs.csv").write_text("id,p,due,beta\n" + rows)
    plan = "".join(f"{'ABCD'[k]},{2 * k},{m}\n" for k, m in enumerate(machines))
    (mega.folder / "plan.csv").write_text("job,start,machine\n" + plan)
    result = mega.json("solve", "jobs.csv", "--machines", 2, "--previous", "plan.csv")
    assert (len(result["changes"]["other_machine"]), result["cost"]) == (moved, cost)


def test_the_set_up_goes_by_the_job_that_ran_last(mega):
    orders = [["Order", "Duration (h)", "Due date", "Late penalty per hour", "Family"]]
    orders += [[job, 2, datetime(2027, 1, 4, 8), 1, job] for job in ("Black", "White")]
    cleaning = [["From / to (h)", "Black", "White"], ["Black", 0, 3], ["White", 1, 0]]
    save(mega.folder / "plant.xlsx", Orders=orders, Changeovers=cleaning)
    plan = "job,start\nBlack,2027-01-04 06:00\nWhite,2027-01-04 20:00\n"
    (mega.folder / "plan.csv").write_text(plan)
    result = mega.json(
        "solve", "plant.xlsx", "--from", "2027-01-04 09:00", "--previous", "plan.csv"
    )
    assert [(one["job"], one["starts_at"]) for one in result["schedule"]] == [
        ("White", "2027-01-04 12:00")
    ]


def test_a_plan_of_other_jobs_is_refused(mega):
    (mega.folder / "jobs.csv").write_text("id,p,due\nA,2,2\nB,1,1\n")
    (mega.folder / "plan.csv").write_text("job,start\nX,0\n")
    assert (
        "none of these jobs" in mega("solve", "jobs.csv", "--previous", "plan.csv", code=2).stderr
    )
