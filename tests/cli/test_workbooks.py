"""Workbooks as several programs write them, and the one that the program writes."""

import os
import zipfile
from datetime import date, datetime, time, timedelta

import openpyxl
import pytest
import xlsxwriter
from openpyxl.utils.datetime import CALENDAR_MAC_1904

WEEK = "--from", "2026-12-18 14:00", "--hours", "Mon-Fri 08:00-16:00"
HEADER = ["Work order", "Run time", "Delivery date", "Holding cost (€/h)", "Late penalty (€/h)"]
ORDERS = [
    ["00417", timedelta(minutes=90), datetime(2026, 12, 18, 15, 40), 60, 240],
    ["00418", time(0, 30), datetime(2026, 12, 21, 12, 40), 120, 360],
    ["00419", timedelta(minutes=45), datetime(2026, 12, 18, 14, 50), 180, 120],
    ["00420", timedelta(hours=2), datetime(2026, 12, 21, 11, 0), 60, 300],
    ["00421", timedelta(hours=1), datetime(2026, 12, 21, 9, 20), 240, 180],
]
BEST = ["00419", "00417", "00421", "00420", "00418"]


def book_of(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


def solve(mega, book, *flags, **options):
    book.save(mega.folder / "jobs.xlsx")
    return mega("solve", "jobs.xlsx", *flags, "--quiet", "--result", "r.json", **options)


def expect_the_week(mega, path):
    result = mega.json("solve", path, *WEEK)
    assert (result["cost"], result["sequence"]) == (250, BEST)


@pytest.mark.parametrize("from_1904", [False, True])
@pytest.mark.parametrize("inline_text", [False, True])
def test_xlsxwriter(mega, from_1904, inline_text):
    options = {"date_1904": from_1904, "constant_memory": inline_text}
    with xlsxwriter.Workbook(mega.folder / "jobs.xlsx", options) as book:
        sheet = book.add_worksheet()
        codes = "00000", "[h]:mm", "d-mmm h:mm AM/PM"
        padded, duration, moment = (book.add_format({"num_format": code}) for code in codes)
        sheet.write_row(2, 1, HEADER)
        for row, (order, length, due, alpha, beta) in enumerate(ORDERS, 3):
            sheet.write(row, 1, int(order), padded)
            sheet.write(row, 2, length, duration)
            sheet.write(row, 3, due, moment)
            sheet.write(row, 4, alpha)
            sheet.write_formula(row, 5, f"={beta}", None, beta)
    expect_the_week(mega, "jobs.xlsx")


@pytest.mark.parametrize("from_1904", [False, True])
def test_openpyxl(mega, from_1904):
    book = book_of(HEADER, *ORDERS, ["Total", "=SUM(B2:B6)"])
    if from_1904:
        book.epoch = CALENDAR_MAC_1904
    book.save(mega.folder / "jobs.xlsx")
    expect_the_week(mega, "jobs.xlsx")


@pytest.mark.parametrize(
    "name", ["libreoffice.xlsx", "libreoffice.ods", "pandas.xlsx", "pandas.ods"]
)
def test_saved_files(mega, root, name):
    expect_the_week(mega, root / "tests/data/workbooks" / name)


def test_a_formula_without_its_value_is_refused(mega):
    refusal = solve(mega, book_of(["p", "beta"], [1, "=A2*2"]), "--h", 1, code=2)
    assert 'sheet "Sheet", cell B2: beta "=A2*2" is a formula without' in refusal.stderr
    with xlsxwriter.Workbook(mega.folder / "zero.xlsx") as book:  # It stores 0.
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["p", "beta"])
        sheet.write_row(1, 0, [1, "=A2*2"])
    assert "without a stored value" in mega("solve", "zero.xlsx", "--h", 1, code=2).stderr


def test_merged_hidden_and_formatted_cells(mega):
    book = book_of(
        ["Job", "Duration", "Due", "Cost (€/h)"],
        [None, None, None, "Early", "Late"],
        ["A", 1.125, date(2026, 12, 18), 0.1 + 0.2, "1,5"],
        ["B", 1, None, 0, 1],
    )
    sheet = book.active
    for cells in ("A1:A2", "B1:B2", "C1:C2", "D1:E1", "C3:C4"):
        sheet.merge_cells(cells)
    sheet["B3"].number_format = sheet["B4"].number_format = '0.0 "h"'
    sheet.row_dimensions[4].hidden = True
    assert "row 4" in solve(mega, book, *WEEK).stderr
    result = mega.read("r.json")
    assert (result["unit"], result["due_date"], result["sequence"]) == ("hour", 2, ["B", "A"])
    assert result["cost"] == 0.125 * 1.5


def test_the_sheet_is_chosen_or_asked_for(mega):
    book = book_of(["p", "beta"], [1, 2])
    book.active.title = "Week 51"
    other = book.copy_worksheet(book.active)
    other.title, other["B2"] = "2026", 5
    assert '"Week 51" and "2026" with --sheet' in solve(mega, book, "--h", 0, code=2).stderr
    for sheet, cost in (("week 51", 2), (1, 2), (2026, 5)):
        solve(mega, book, "--h", 0, "--sheet", sheet)
        assert mega.read("r.json")["cost"] == cost
    other.sheet_state = "hidden"
    assert '"2026" (hidden)' in solve(mega, book, "--h", 0).stdout


def test_what_unpacks_too_far_is_refused(mega):
    with (
        zipfile.ZipFile(
            mega.folder / "big.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1
        ) as big,
        big.open("xl/workbook.xml", "w") as part,
    ):
        part.writelines([bytes(1 << 20)] * 257)
    cell = '<table-cell number-columns-repeated="16000"><p>x</p></table-cell>'
    rows = f'<table><table-row number-rows-repeated="1000000">{cell}</table-row></table>'
    with zipfile.ZipFile(mega.folder / "repeats.ods", "w") as small:
        small.writestr("content.xml", f"<a><body><spreadsheet>{rows}</spreadsheet></body></a>")
    for name in ("big.xlsx", "repeats.ods"):
        assert "limit of 256 MiB" in mega("solve", name, code=2).stderr


def test_a_repeat_that_cannot_fit_is_refused_before_it_takes_the_memory(mega):
    row = '<table-row number-rows-repeated="16000000"><table-cell><p>1</p></table-cell></table-row>'
    sheet = f"<a><body><spreadsheet><table>{row}</table></spreadsheet></body></a>"
    with zipfile.ZipFile(mega.folder / "tall.ods", "w") as tall:
        tall.writestr("content.xml", sheet)
    with mega.start("solve", "tall.ods") as process:
        assert "limit of 256 MiB" in process.stderr.read()
        peak_kib = os.wait4(process.pid, 0)[2].ru_maxrss
    assert peak_kib < 1_000_000  # Its cells take 1.5 GB. The peak includes that of pytest.


def test_the_plan_has_real_dates_and_its_text_stays_text(mega):
    book = book_of(HEADER, *ORDERS)
    book.active["A4"] = "=1+1"
    book.active["A4"].data_type = "s"
    solve(mega, book, *WEEK, "--schedule", "plan.xlsx")
    plan = openpyxl.load_workbook(mega.folder / "plan.xlsx")
    _, first, second, *_ = plan["Schedule"].rows
    assert (first[1].value, first[1].data_type) == ("=1+1", "s")
    assert second[1].value == "00417"
    assert abs(second[3].value - datetime(2026, 12, 21, 8, 15)) < timedelta(milliseconds=1)
    assert next(plan["Notes"].values) == ("Cost", 250)
    assert mega.json("verify", "jobs.xlsx", *WEEK, "--solution", "plan.xlsx")["cost"] == 250
