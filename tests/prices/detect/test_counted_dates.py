"""Dates written as plain numbers: YYMMDD, and serials in either of Excel's date systems."""

import datetime

import openpyxl
import pytest
import xlwt
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from riskfuncs import InputError
from riskfuncs.prices import read_series
from tests.prices.samples import DAYS, PRICES, assert_is_the_sample, dated, lines, read, refusal, weekdays

FROM_1904 = [(day - datetime.date(1904, 1, 1)).days for day in DAYS]


@pytest.mark.parametrize("start", ["1999-11-01", "2000-11-01", "2003-01-02", "2005-06-01", "2009-11-02"])
@pytest.mark.parametrize("spelling", ["{}", "{:06}", "{}.0"])
def test_yymmdd_with_or_without_its_zeros(tmp_path, start, spelling):
    days = weekdays(start, 90)
    assert read(tmp_path, dated(spelling.format(int(f"{day:%y%m%d}")) for day in days)).dates.tolist() == days


def test_a_few_days_that_may_be_yymmdd_or_serials_are_refused(tmp_path):
    days = weekdays("2004-03-01", 8)
    content = dated(int(f"{day:%y%m%d}") for day in days)
    assert 'Row 2, column 1 holds "40301", which is ambiguous' in refusal(tmp_path, content)
    assert read(tmp_path, content, date_order="ymd").dates.tolist() == days


@pytest.mark.parametrize("start", ["1982-06-01", "2009-10-15", "2012-06-01", "2024-01-02"])
def test_serials_are_not_taken_for_yymmdd(tmp_path, start):
    days = weekdays(start, 40)
    assert (
        read(tmp_path, dated((day - datetime.date(1899, 12, 30)).days for day in days)).dates.tolist() == days
    )


@pytest.mark.parametrize("date", ["{serial}", "{day:%y%m%d}"])
@pytest.mark.parametrize(("header", "first"), [("Time", 91001), ("Time", 173000), ("Day Volume", 120101)])
def test_digits_beside_the_dates_are_not_taken_for_them(tmp_path, date, header, first):
    days = weekdays("2024-01-02", 20)
    cells = [date.format(day=day, serial=(day - datetime.date(1899, 12, 30)).days) for day in days]
    rows = "".join(f"{cell},{first + row},{10.5 + row}\n" for row, cell in enumerate(cells))
    assert read(tmp_path, f"Date,{header},Close\n{rows}").dates.tolist() == days


def test_mmddyy_that_lost_its_zeros_is_not_taken_for_serials(tmp_path):
    days = weekdays("2023-03-01", 40)
    assert read(tmp_path, dated(int(f"{day:%m%d%y}") for day in days)).dates.tolist() == days


@pytest.mark.parametrize("order", ["dmy", "mdy"])
def test_a_date_order_leaves_serials_alone_though_they_fit_it(tmp_path, order):
    days = weekdays("2010-03-01", 40)
    content = dated((day - datetime.date(1899, 12, 30)).days for day in days)
    assert read(tmp_path, content, date_order=order).dates.tolist() == days


def xlsx_from_1904(folder, dates):
    book = openpyxl.Workbook()
    book.epoch = CALENDAR_MAC_1904
    for row in [("Date", "Close"), *zip(dates, PRICES, strict=True)]:
        book.active.append(row)
    book.save(folder / "book.xlsx")
    return folder / "book.xlsx"


@pytest.mark.parametrize("dates", [FROM_1904, DAYS, [int(f"{day:%Y%m%d}") for day in DAYS]])
def test_a_workbook_that_counts_from_1904(tmp_path, dates):
    assert_is_the_sample(read_series(xlsx_from_1904(tmp_path, dates)))


def test_an_old_workbook_that_counts_from_1904(tmp_path):
    book = xlwt.Workbook()
    book.dates_1904 = True
    sheet = book.add_sheet("Data")
    for row, cells in enumerate([("Date", "Close"), *zip(FROM_1904, PRICES, strict=True)]):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    book.save(tmp_path / "book.xls")
    assert_is_the_sample(read_series(tmp_path / "book.xls"))


def test_serials_pasted_from_the_other_date_system_are_refused(tmp_path):
    usual = list(map(int, lines("{serial}").split()))
    with pytest.raises(InputError, match=r"Row 6, column 1 .* 1904 date system"):
        read_series(xlsx_from_1904(tmp_path, usual))
