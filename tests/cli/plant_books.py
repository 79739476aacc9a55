"""Workbooks of plants, for the tests."""

import random
from datetime import datetime, timedelta

import openpyxl

MONDAY = "--from", "2027-01-04 06:00"
HOURS = "--hours", "Mon-Fri 06:00-22:00"


def save(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name.replace("_", " "))
        for row in rows:
            sheet.append(row)
        for cell in (cell for row in sheet for cell in row if cell.data_type == "f"):
            cell.data_type = "s"
    book.save(path)


def rows_of(sheet):
    header, *rows = sheet.values
    return [dict(zip(header, row, strict=True)) for row in rows]


def paint_shop(orders):
    """Sheets for six lines, with about 40 orders a day."""
    draw = random.Random(1)
    colours = "White", "Cream", "Red", "Blue", "Green", "Black"
    header = "Order,Customer,Family,Duration (min),Due date,Holding cost (€/h),Late penalty (€/h)"
    jobs = [[*header.split(","), "Machines"]]
    for number in range(orders):
        day = draw.randrange(orders // 40)
        due = datetime(2027, 1, 4, draw.choice([10, 14, 18, 22])) + timedelta(day + day // 5 * 2)
        rates = draw.randint(1, 3), draw.randint(10, 60)
        allowed = draw.choice([None] * 8 + ["Line 1, Line 2", "Line 5"])
        work = draw.choice(colours), draw.randint(30, 210)
        jobs.append([f"WO-{number:04}", f"Shop {number % 7}", *work, due, *rates, allowed])
    lines = [[f"Line {k + 1}", speed] for k, speed in enumerate([1, 1, 1.25, 1, 0.8, 1])]
    lines[1] += datetime(2027, 1, 6, 8), datetime(2027, 1, 6, 14)
    cleaning = [
        [before, *(0 if i == j else 10 if j > i else 30 for j in range(6))]
        for i, before in enumerate(colours)
    ]
    return {
        "Orders": jobs,
        "Machines": [["Machine", "Speed", "Down from", "Down until"], *lines],
        "Changeovers": [["From / to (min)", *colours], *cleaning],
    }
