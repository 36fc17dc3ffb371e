"""One short series that the tests write in many ways, and what it takes to write and check it."""

import datetime
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from riskfuncs import InputError
from riskfuncs.prices import ReadOptions, read_series

CASES = Path(__file__).parent / "cases"
DAYS = [
    datetime.date(2024, 1, 30),
    datetime.date(2024, 1, 31),
    *(datetime.date(2024, 2, d) for d in (1, 2, 5)),
]
PRICES = [1234.5, 1240.25, 1228.75, 1231.0, 1250.5]


def lines(template, header="", days=DAYS, prices=PRICES):
    """A file's text, with one row made from the template for each day."""
    rows = [
        template.format(
            d=day,
            p=price,
            us=f"{price:,.2f}",
            eu=f"{price:,.2f}".translate(str.maketrans(",.", ".,")),
            o=price + (-3, 2)[number % 2],
            h=price + 7,
            l=price - 6,
            n=number,
            serial=(day - datetime.date(1899, 12, 30)).days,
            unix=(day - datetime.date(1970, 1, 1)).days * 86400,
        )
        for number, (day, price) in enumerate(zip(days, prices, strict=True))
    ]
    return "\n".join([header, *rows] if header else rows) + "\n"


def write(folder, content, name="prices.csv"):
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def write_workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(list(row))
    book.save(path)
    return path


def write_zip(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


def read(folder, content, **options):
    return read_series(write(folder, content), ReadOptions(**options))


def refusal(folder, content, **options):
    with pytest.raises(InputError) as caught:
        read(folder, content, **options)
    return str(caught.value)


def assert_is_the_sample(series):
    assert series.dates.tolist() == DAYS
    assert series.prices.tolist() == PRICES


def random_walk(count=300, seed=0, sd=0.015):
    dates = np.busday_offset("2020-01-02", np.arange(count))
    return dates, 100 * np.exp(np.cumsum(np.random.default_rng(seed).normal(0, sd, count)))


def weekdays(start, count):
    return np.busday_offset(start, np.arange(count), roll="forward").tolist()


def dated(cells, header="Date,Close"):
    """A file's text, with a price that rises by one beside each cell."""
    return "\n".join([*filter(None, [header]), *(f"{cell},{100.5 + row}" for row, cell in enumerate(cells))])


def kinds(series):
    return [warning.kind for warning in series.warnings]
