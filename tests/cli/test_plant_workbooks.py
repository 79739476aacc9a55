"""A plant from sheets and CSV files, and the plan that is handed out."""

import csv
import functools
import math
import random
import re
import shlex
import shutil

import openpyxl
import pytest
from plant_books import HOURS, MONDAY, paint_shop, rows_of, save

FAMILIES = "White", "Red"


class SmallPlant:
    """Five orders on two machines, with a search that shares nothing with the program."""

    def __init__(self, seed):
        draw = random.Random(seed)
        self.speed = {"Old": 1, "New": draw.choice([1, 2])}
        self.free = {"Old": 0, "New": draw.choice([0, 3])}
        start = draw.randint(7, 10)
        self.down = {"Old": (start, start + draw.randint(1, 4)), "New": (None, None)}
        pairs = [(a, b) for a in (*FAMILIES, "First") for b in FAMILIES]
        self.time = {(a, b): draw.randint(0, 3) * (a != b) for a, b in pairs}
        self.cost = {(a, b): draw.randint(0, 9) * (a not in (b, "First")) for a, b in pairs}
        self.orders = [
            {
                "Order": f"K{number}",
                "Duration (h)": 2 * draw.randint(1, 3),
                "Due (h)": draw.randint(2, 14),
                "Holding cost per hour": draw.randint(0, 3),
                "Late penalty per hour": draw.randint(1, 6),
                "Family": draw.choice(FAMILIES),
                "Machines": draw.choice([None, None, "Old", "New", "New, Old"]),
                "Status": None,
                "Fixed start (h)": None,
                "Must end by (h)": None,
            }
            for number in range(5)
        ]
        if seed % 2:
            self.orders[0] |= {"Status": "running", "Machines": "Old"}
        if seed % 3 == 0:
            self.orders[1] |= {"Fixed start (h)": draw.randint(13, 16), "Machines": "New"}
        self.orders[2] |= {"Must end by (h)": 12, "Machines": None}

    def sheets(self):
        def matrix(corner, entries, rows):
            return [[corner, *FAMILIES], *([a, *(entries[a, b] for b in FAMILIES)] for a in rows)]

        return {
            "Orders": [list(self.orders[0]), *(list(order.values()) for order in self.orders)],
            "Machines": [
                ["Machine", "Speed", "Available from (h)", "Down from (h)", "Down until (h)"],
                *([m, self.speed[m], self.free[m], *self.down[m]] for m in self.speed),
            ],
            "Changeovers": matrix("From / to (h)", self.time, (*FAMILIES, "First")),
            "Changeover_costs": matrix("From / to (€)", self.cost, FAMILIES),
        }

    def optimum(self):
        @functools.cache
        def rest(machine, left, now, family):
            """The least cost of the orders that are left, on this machine and any after it."""
            if not left:
                return 0
            best = rest("New", left, self.free["New"], "First") if machine == "Old" else math.inf
            down_from, down_until = self.down[machine]
            is_before = down_from is not None and now <= down_from
            if is_before:
                best = min(best, rest(machine, left, down_until, "First"))
            for k in left:
                order = self.orders[k]
                if machine not in (order["Machines"] or machine):
                    continue
                change = family, order["Family"]
                starts = range(now + self.time[change], 40)
                if order["Status"]:
                    starts = range(now, 1)
                for start in starts:
                    end = start + order["Duration (h)"] // self.speed[machine]
                    limit = min(order["Must end by (h)"] or 99, down_from if is_before else 99)
                    if end <= limit and order["Fixed start (h)"] in (None, start):
                        late = end - order["Due (h)"]
                        rate = "Late penalty" if late > 0 else "Holding cost"
                        own = self.cost[change] + abs(late) * order[f"{rate} per hour"]
                        best = min(best, own + rest(machine, left - {k}, end, order["Family"]))
            return best

        return rest("Old", frozenset(range(5)), 0, "First")


@pytest.mark.parametrize("seed", range(18))
def test_sheets_give_the_optimum_of_their_plant(mega, seed):
    plant = SmallPlant(seed)
    save(mega.folder / "plant.xlsx", **plant.sheets())
    run = mega("solve", "plant.xlsx", "-q", "--result", "r.json", "--schedule", "plan.xlsx")
    result = mega.read("r.json")
    assert (result["cost"], result["status"], run.stderr) == (plant.optimum(), "optimal", "")
    assert sorted(result["sequence"]) == [order["Order"] for order in plant.orders]
    for solution in ("r.json", "plan.xlsx"):
        assert mega.json("verify", "plant.xlsx", "--solution", solution)["cost"] == result["cost"]


def test_csv_files_stand_for_sheets(mega):
    plant = SmallPlant(3)
    for name, rows in plant.sheets().items():
        with (mega.folder / f"{name}.csv").open("w") as file:
            csv.writer(file).writerows(rows)
    tables = [f"--table={name}.csv" for name in ("Machines", "Changeovers", "Changeover_costs")]
    result = mega.json("solve", "Orders.csv", *tables)
    assert result["cost"] == plant.optimum()
    assert mega.json(*mega.config(**result["config"] | {"h": None}))["cost"] == plant.optimum()
    refusal = mega("solve", "Orders.csv", *tables, "--schedule", "Machines.csv", code=2)
    assert "Machines.csv" in refusal.stderr


def test_changeovers_as_a_list(mega):
    plant = SmallPlant(4)
    sheets = plant.sheets()
    del sheets["Changeover_costs"]
    sheets["Changeovers"] = [
        ["From", "To", "Time (h)", "Cost"],
        *([*pair, plant.time[pair], plant.cost[pair]] for pair in plant.time),
    ]
    save(mega.folder / "plant.xlsx", **sheets)
    assert mega.json("solve", "plant.xlsx")["cost"] == plant.optimum()


@pytest.mark.parametrize(
    ("sheet", "row", "column", "value", "words"),
    [
        ("Orders", 2, 6, "Newer", 'cell G3: there is no machine "Newer"'),
        ("Orders", 2, 5, "Green", '"Green"'),
        ("Machines", 1, 1, 0, 'sheet "Machines", cell B2: a speed is above 0'),
        ("Machines", 1, 4, 1, "a down time needs a start, and an end after that"),
        ("Changeovers", 1, 2, "long", 'sheet "Changeovers", cell C2'),
    ],
)
def test_a_bad_cell_is_refused_with_its_place(mega, sheet, row, column, value, words):
    sheets = SmallPlant(2).sheets()
    sheets[sheet][row][column] = value
    save(mega.folder / "plant.xlsx", **sheets)
    assert words in mega("solve", "plant.xlsx", code=2).stderr


def test_the_template_plans_as_it_comes_and_is_not_overwritten(mega):
    command = shlex.split(mega("template", "plant.xlsx").stdout.splitlines()[-1])
    run = mega(*command[1:], "--quiet")
    assert run.stderr == ""
    assert "proven optimal" in run.stdout
    assert 'fixed at their starts: "A-108"' in run.stdout
    assert "plant.xlsx" in mega("template", "plant.xlsx", code=2).stderr


def test_inspect_shows_every_sheet_and_column(mega):
    sheets = paint_shop(40)
    save(mega.folder / "plant.xlsx", **sheets, Glossary=[["Word", "Meaning"], ["WO", "An order"]])
    shown = mega("inspect", "plant.xlsx", *MONDAY).stdout
    assert all(f'sheet "{name}"' in shown for name in (*sheets, "Glossary"))
    assert all(f"  {header}  " in shown for rows in sheets.values() for header in rows[0])
    assert re.search(r"Duration \(min\) +p +minute +\d+ \| \d+", shown)
    assert "Cost " not in shown


def test_a_plan_of_400_orders_can_be_handed_out(mega):
    sheets = paint_shop(400)
    sheets["Orders"][1][4] = sheets["Machines"][2][2].replace(day=4, hour=6)  # Surely late.
    save(mega.folder / "plant.xlsx", **sheets)
    outputs = "--schedule", "plan.xlsx", "--report", "plan.html"
    result = mega.json("solve", "plant.xlsx", *MONDAY, *HOURS, "--seconds", 1, *outputs)
    book = openpyxl.load_workbook(mega.folder / "plan.xlsx")
    released = "position job start end earliness tardiness cost machine release due_from due offset"
    assert list(next(book["Schedule"].values))[:12] == released.split()
    customers = {row[0]: row[1] for row in sheets["Orders"][1:]}
    plan = rows_of(book["Schedule"])
    assert {row["job"]: row["Customer"] for row in plan} == customers
    assert "min" in book["Schedule"]["F2"].number_format
    for name, *_ in sheets["Machines"][1:]:
        own = [one for one in result["schedule"] if one["machine_name"] == name]
        listed = [row for row in rows_of(book[name]) if row["Order"] in customers]
        assert [(row["Order"], row["Set-up"] or 0) for row in listed] == [
            (one["job"], one["setup"]) for one in own
        ]
    late = {row["job"] for row in plan if row["tardiness"] > 0}
    assert "WO-0000" in late
    assert {row["Order"] for row in rows_of(book["Late orders"])} == late
    page = (mega.folder / "plan.html").read_text()
    assert page.index("Late orders") < page.index("<svg")
    labels = set(re.findall(r">([^<>]+)</text>", page))
    assert labels >= {*customers, "down"}


def test_text_stays_text(mega):
    formula, markup = '=HYPERLINK("x")', "<script>alert(1)</script>"
    machines = "=1+1", "<b>/x[1]'", "Notes"
    orders = [["Order", "Duration", "Due", "Machine", "Comment", "=A1"]]
    orders += [
        [name, 2, 1, m, formula, markup]
        for name, m in zip((formula, markup, "007"), machines, strict=True)
    ]
    save(mega.folder / "plant.xlsx", Orders=orders, Machines=[["Machine"], *zip(machines)])
    mega("solve", "plant.xlsx", "--schedule", "plan.xlsx", "--report", "plan.html")
    book = openpyxl.load_workbook(mega.folder / "plan.xlsx")
    assert len(book.sheetnames) == 6
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    late = rows_of(book["Late orders"])
    assert {(row["Order"], row["Comment"], row["=A1"]) for row in late} == {
        (name, formula, markup) for name in (formula, markup, "007")
    }
    page = (mega.folder / "plan.html").read_text()
    assert "<script" not in page
    assert "<b>/x" not in page


IN_THREE_UNITS = "White,0,900,15", "Red,1,0,20", "Black,1.5,2700,0"


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("machines", lambda lines: ["```csv", *lines, "```"]),
        ("machines", lambda lines: [",".join(line.split(",")[::-1]) for line in lines]),
        ("machines", lambda lines: ["Basics,,,Repairs,", *lines]),
        ("changeovers", lambda lines: ["Before,After,,", *lines]),
        ("changeovers", lambda lines: [lines[0], ",min,min,min", *lines[1:]]),
        ("changeovers", lambda _: [",White (h),Red (s),Black (min)", *IN_THREE_UNITS]),
        ("changeovers", lambda lines: [f"{lines[0]},Remark", *(f"{one},ok" for one in lines[1:])]),
    ],
)
def test_other_shapes_of_a_table(mega, root, name, change):
    shutil.copytree(root / "examples/paint_shop", mega.folder, dirs_exist_ok=True)
    command = "solve", "orders.csv", "--table=machines.csv", "--table=changeovers.csv", "--from"
    cost = mega.json(*command, "2027-01-04 08:00")["cost"]
    table = mega.folder / f"{name}.csv"
    table.write_text("\n".join(change(table.read_text().splitlines())) + "\n")
    assert mega.json(*command, "2027-01-04 08:00")["cost"] == cost
