"""Sheets and files of notes beside the prices."""

import datetime

import pytest

from riskfuncs import InputError
from riskfuncs.prices import ReadOptions, read_series
from tests.prices.samples import CASES, dated, weekdays, write_workbook, write_zip

DAYS = weekdays("2025-03-10", 12)
PRICES = [("Date", "Close"), *((day, 100.5 + row) for row, day in enumerate(DAYS))]
NAMES = ["Brent", "WTI", "Diesel", "Jet fuel", "Propane", "Heating oil", "Gasoline", "Naphtha"]
NOTES = {
    "request": [("Security", "CO1 Comdty"), ("Start", DAYS[0]), ("End", DAYS[-1]), ("Rows", 12)],
    "one entry": [("Name", "From", "To", "Rows"), ("Brent", DAYS[0], DAYS[-1], 12)],
    "short digits": [("Date", "Version"), (40301, 1), (40302, 2), (40303, 3)],
    "contents": [("Sheet", "Series", "Latest"), *((f"Data {n}", n + 2, "3/25/2025") for n in range(8))],
    "catalogue": [
        ("Series", "From", "To", "Rows"),
        *(
            (name, datetime.date(1986 + 3 * n, 1, 2), DAYS[-1 - n % 2], 900 - n)
            for n, name in enumerate(NAMES)
        ),
    ],
    "revisions": [
        ("Date", "Version", "Change"),
        *((datetime.date(2015 + n, 5, 4), 1 + n / 10, f"Added {name}") for n, name in enumerate(NAMES)),
    ],
}


def assert_are_the_prices(series):
    assert list(zip(series.dates.tolist(), series.prices.tolist(), strict=True)) == PRICES[1:]


def test_a_sheet_of_contents():
    series = read_series(CASES / "notes-sheet.xlsx")
    assert (series.name, series.dates.tolist()) == ("Crude", DAYS)
    assert series.prices[[0, -1]].tolist() == [70.25, 68.09]


@pytest.mark.parametrize("kind", NOTES)
def test_notes_before_or_after_the_prices(tmp_path, kind):
    assert_are_the_prices(read_series(write_workbook(tmp_path / "a.xlsx", Info=NOTES[kind], Data=PRICES)))
    assert_are_the_prices(read_series(write_workbook(tmp_path / "b.xlsx", Data=PRICES, Info=NOTES[kind])))
    text = "\n".join(",".join(map(str, row)) for row in NOTES[kind])
    members = {"about.txt": text, "data.csv": dated(DAYS), "meta.csv": text, "empty.txt": ""}
    assert_are_the_prices(read_series(write_zip(tmp_path / "c.zip", members)))


def test_notes_beside_a_few_prices(tmp_path):
    path = write_workbook(tmp_path / "a.xlsx", Info=NOTES["one entry"], Data=PRICES[:4])
    assert read_series(path).dates.tolist() == DAYS[:3]


def test_prose_in_a_zip(tmp_path):
    prose = 'Prices, "as is\nFrom 2025-03-10 to 2025-03-25 in 12 rows\nVersion 2 of 2025-03-26\n'
    members = {"README.txt": prose, "data.csv": dated(DAYS)}
    assert_are_the_prices(read_series(write_zip(tmp_path / "a.zip", members)))


def test_a_damaged_sheet_of_prices_is_not_passed_over(tmp_path):
    damaged = [PRICES[0], ("#REF!", 100.1), *PRICES[2:]]
    path = write_workbook(tmp_path / "a.xlsx", Gold=damaged, Silver=PRICES)
    with pytest.raises(
        InputError, match=r'option sheet: "Silver"\. "Gold" cannot be read.* Row 2, column 1 .*#REF!'
    ):
        read_series(path)
    assert_are_the_prices(read_series(path, ReadOptions(sheet="Silver")))


def test_prices_with_a_remark_on_each_are_no_notes(tmp_path):
    remarks = [(*row, name) for row, name in zip(PRICES[1:], NAMES, strict=False)]
    with pytest.raises(InputError, match='option sheet: "Gold", "Silver"'):
        read_series(write_workbook(tmp_path / "a.xlsx", Gold=remarks, Silver=PRICES))
