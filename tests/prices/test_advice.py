"""Every option that a message suggests is followed here, and must lead to a series."""

import datetime
import re
from dataclasses import replace

import numpy as np
import pytest

from riskfuncs import InputError
from riskfuncs.i18n import translate
from riskfuncs.prices import ReadOptions, read_series
from tests.prices.samples import CASES, dated, lines, random_walk, weekdays, write, write_workbook, write_zip

DATES, WALK = random_walk(60)
DAYS = DATES.tolist()
RETURNS = np.diff(np.log(WALK), prepend=np.log(100))
ROWS = [("Date", "Close"), *zip(DAYS, WALK.tolist(), strict=True)]
LONG = "Spot exchange rate of the Australian dollar in New York"


def suggestions(error):
    """Each option and value that an error offers, as changes to the options."""
    options = []
    text = translate(error, spell=lambda option: options.append(option) or "\0")
    changes = []
    for option, after in zip(options, text.split("\0")[1:], strict=True):
        # An option without a value is followed by the names that it may take, or else is to be left out.
        names = re.findall('"([^"]*)"', re.match(r'(: ("[^"]*"(, )?)+)?', after)[0])
        changes += [{option.name: value} for value in names or [option.value]]
    return changes


def ways_to_read(path, options, steps=3):
    """How many series the advice leads to. It may ask a further question, but never end in a refusal."""
    try:
        read_series(path, options)
    except InputError as error:
        message, changes = str(error), suggestions(error)
    else:
        return 1
    assert changes and steps, f"{options}: {message}"
    return sum(ways_to_read(path, replace(options, **change), steps - 1) for change in changes)


def table(row, header, values=WALK):
    return lines(row, header, DAYS, values.round(4))


@pytest.mark.parametrize(
    ("content", "options", "ways"),
    [
        (table("{d},{p},{h}", "Date,A,B"), {}, 2),
        (table("{d},{p},{h}", f"Date,{LONG} (bid),{LONG} (offer)"), {}, 2),
        (table("{d},{p},{h},{l}", "Date,A,B,#REF!"), {}, 3),
        (table("{d},{p},{h}", "Date,A,B") + "2021-01-04,oops,107", {}, 1),
        (table("{d},{p},", "Date,A,B") + "2021-01-04,,107", {}, 1),
        (table("{d},{p}", ""), {"columns": "Gold"}, 1),
        (table("{d},{p},{h}", "Date,X,X"), {"columns": "Gold"}, 2),
        (table("{d},{o},{h}", "Date,Open,High"), {}, 2),
        (table("{d},{p}", "Date,Return", RETURNS), {}, 4),
        (table("{d},{p}", "Date,Fund", 100 * RETURNS), {}, 2),
        (table("{d},{p}", "Date,Fund", 100 * RETURNS), {"returns": "log"}, 1),
        (table("{d},{p}", "Date,Fund"), {"returns": "log"}, 1),
        (table("{d},{d:%Y}-12-1{d:%w},{p}", "Start,End,Price"), {}, 3),
        (table("{d},{d:%Y}-12-1{d:%w},45{n:03}.5", "Start,End,Price"), {}, 3),
        (table("{d},{p}", "Date,Close"), {"date_column": "Tarih"}, 1),
        (dated(["01/02/2024", "02/02/2024", "05/02/2024"]), {}, 2),
        (dated(int(f"{day:%y%m%d}") for day in weekdays("2004-03-01", 8)), {}, 1),
        ("Date;Close\n2024-01-02;1,234\n2024-01-03;1,236", {}, 2),
        (dated([*DAYS[:5], *DAYS[4:9]]), {}, 2),
        (table("{d},{p}", "Date,Close") + "2021-01-04,101.5,Average", {}, 1),
        (table("{d},{p}", "Date,Close") + "2019-01-04,101.5,Average", {}, 1),
        (table("{d},{p}", "Tarih,Şimdi").encode("cp1254"), {"encoding": "utf-8"}, 1),
    ],
    ids=range(22),
)
def test_the_advice_on_a_text_file_works(tmp_path, content, options, ways):
    path = write(tmp_path, content)
    with pytest.raises(InputError):
        read_series(path, ReadOptions(**options))
    assert ways_to_read(path, ReadOptions(**options)) == ways


def test_the_advice_on_workbooks_and_zips_works(tmp_path):
    broken = [*ROWS, (datetime.date(2021, 1, 4), "oops")]
    book = write_workbook(tmp_path / "a.xlsx", Gold=ROWS, Silver=ROWS, Tin=broken)
    assert ways_to_read(book, ReadOptions()) == 2
    rivals = [("Start", "End", "Price"), *zip(DAYS, DAYS[1:], WALK, strict=False)]
    assert ways_to_read(write_workbook(tmp_path / "c.xlsx", Tin=rivals, Gold=ROWS), ReadOptions()) == 4
    members = {f"{LONG}.csv": dated(DAYS), "metals.xlsx": book.read_bytes()}
    assert ways_to_read(write_zip(tmp_path / "a.zip", members), ReadOptions()) == 3

    swapped = [
        day.replace(month=day.day, day=day.month) if day.day < 13 else f"{day:%m/%d/%Y}" for day in DAYS
    ]
    path = write_workbook(tmp_path / "b.xlsx", Data=zip(swapped, WALK, strict=True))
    assert ways_to_read(path, ReadOptions()) == 1


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (table("{p}", "Close"), {}),
        (table("{d:%d.%m},{p}", "Date,Close"), {}),
        (table("{d},x{n}", "Date,Close"), {}),
        (table("{d},{p}", "Date,Profit", 1e6 * RETURNS), {}),
        (table("{d},{p}", "Date,Profit", 1e6 * RETURNS), {"returns": "log"}),
        (table("{d},{p},{h}", "Date,A,B").replace("2020-01-08", "2020-O1-08"), {}),
        (dated([DAYS[0]] * 3), {}),
        (table("{d},{p}", "Date,Close") + f"{DAYS[30]},101.5,Average", {}),
        (table("{d},{p}", "Date,Close").encode("utf-16")[:-1], {}),
    ],
    ids=range(9),
)
def test_no_option_is_suggested_where_none_helps(tmp_path, content, options):
    with pytest.raises(InputError) as caught:
        read_series(write(tmp_path, content), ReadOptions(**options))
    assert not suggestions(caught.value)


def test_no_option_makes_prices_of_a_sheet_of_notes():
    with pytest.raises(InputError, match="Several columns hold dates") as caught:
        read_series(CASES / "notes-sheet.xlsx", ReadOptions(sheet="Index"))
    assert not suggestions(caught.value)


def test_the_adjusted_close_that_a_warning_names_can_be_read(tmp_path):
    path = write(tmp_path, table("{d},A,{p},{n}1\n{d},B,{p},{n}2", "Date,Ticker,Close,Adj Close"))
    (warning,) = read_series(path, ReadOptions("B")).warnings
    assert read_series(path, ReadOptions(warning.figures["column"])).prices[:2].tolist() == [2, 12]
