"""Prices whose date is blank or a spreadsheet error, and errors in headers."""

import pytest

from riskfuncs import InputError
from riskfuncs.prices import read_all_series, read_series, series_names
from tests.prices.samples import CASES, dated, kinds, read, refusal, weekdays, write

DAYS = weekdays("2025-03-10", 12)
ERRORS = ["#NAME?", "#REF!", "#VALUE!", "#DIV/0!", "#SPILL!", "#AD?", "#DEĞER!", "#BAŞV!", "#N/A", "Err:502"]
ERRORS += ["#N/A Requesting Data...", "########"]


def undated(series):
    return [warning.figures for warning in series.warnings if warning.kind == "undated_prices"]


def test_prices_below_the_last_date():
    series = read_series(CASES / "undated-prices.csv")
    assert series.dates.tolist() == DAYS
    (warning,) = series.warnings
    assert warning.figures == {"row": 14, "column": 2, "count": 12}
    assert warning.en.startswith("Row 14, column 2 holds a number with no date")
    assert warning.tr.startswith("Satır 14, sütun 2")


@pytest.mark.parametrize("blank", ["", "NA", "-"])
@pytest.mark.parametrize("count", [1, 2, 30])
@pytest.mark.parametrize("header", ["Date,Gold", ",Gold", ""])
def test_at_either_end(tmp_path, header, count, blank):
    first = 2 if header else 1
    for cells, row in (([blank] * count + DAYS, first), (DAYS + [blank] * count, first + 12)):
        series = read(tmp_path, dated(cells, header))
        assert (series.name, series.dates.tolist()) == ("Gold" if header else "prices", DAYS)
        assert undated(series) == [{"row": row, "column": 2, "count": count}]


def test_after_an_empty_row(tmp_path):
    assert undated(read(tmp_path, dated(DAYS) + "\n\n,112.5\n,113")) == [{"row": 15, "column": 2, "count": 2}]


@pytest.mark.parametrize("date", ["today", "2025-O3-26"])
def test_a_last_price_beside_a_text(tmp_path, date):
    assert undated(read(tmp_path, f"{dated(DAYS)}\n\n{date},112")) == [{"row": 15, "column": 2, "count": 1}]


def test_in_the_middle(tmp_path):
    assert "Row 8, column 1" in refusal(tmp_path, dated([*DAYS[:6], "", "", *DAYS[6:]]))


def test_only_the_series_that_lost_prices_is_warned_of(tmp_path):
    wide = dated((f"{day},5.5" for day in DAYS), "Date,A,B") + "\n,,112"
    long = dated((f"{day},{name}" for name in "AB" for day in DAYS), "Date,Ticker,Close") + "\n,B,124"
    for content in (wide, long):
        assert [len(undated(series)) for series in read_all_series(write(tmp_path, content))] == [0, 1]


@pytest.mark.parametrize("footer", [",1272", "Average,106", ",106,Average", "Max,111.5", "Rows,12", ",,"])
def test_footers_are_no_prices(tmp_path, footer):
    assert kinds(read(tmp_path, f"{dated(DAYS)}\n{footer}")) == []


def test_numbers_may_be_the_header(tmp_path):
    path = write(tmp_path, dated((f"{day},4.1,4.5" for day in DAYS), ",2,5,7203"))
    assert series_names(path) == ["2", "5", "7203"]
    assert not any(map(undated, read_all_series(path)))


def test_a_bloomberg_formula_without_its_add_in():
    assert series_names(CASES / "bdh-name-error.xlsx") == ["USDTRY Curncy", "EURTRY Curncy"]
    for reader in (read_series, read_all_series):
        with pytest.raises(InputError, match=r'Row 2, column 1 holds "#NAME\?", a spreadsheet error'):
            reader(CASES / "bdh-name-error.xlsx")


@pytest.mark.parametrize("error", ERRORS)
def test_errors_in_place_of_dates(tmp_path, error):
    for row in (0, 5, 11):
        cells = [f"{error if index == row else day},5.5" for index, day in enumerate(DAYS)]
        assert f'Row {row + 2}, column 1 holds "{error}"' in refusal(tmp_path, dated(cells, "Date,A,B"))
    assert f'Row 2, column 1 holds "{error}"' in refusal(tmp_path, dated([error] * 12))


def test_an_error_in_place_of_a_ticker_is_only_a_name(tmp_path):
    content = dated((f"{day},5.5" for day in DAYS), ",#NAME?,XAU Curncy\nDates,PX_LAST,PX_LAST")
    assert read(tmp_path, content, columns=["XAU Curncy"]).prices[0] == 100.5
    assert read(tmp_path, content, columns=["#NAME?"]).prices[0] == 5.5


def test_errors_that_hide_nothing(tmp_path):
    for content in (dated(DAYS, "#NAME?,Close"), dated(DAYS) + "\n#N/A,#N/A\n#VALUE!,#VALUE!"):
        assert read(tmp_path, content).dates.tolist() == DAYS


def test_an_error_in_one_block_spares_the_other(tmp_path):
    cells = [f"{day if row else '#NAME?'},5.5,{day}" for row, day in enumerate(DAYS)]
    content = dated(cells, "Date,A,Date,B")
    assert 'columns: "B". "A" cannot be read. Row 2, column 1 holds "#NAME?"' in refusal(tmp_path, content)
    assert read(tmp_path, content, columns=["B"]).dates.tolist() == DAYS
