"""What each policy reads as a date, and that cells, ranges and tables follow their policy."""

import datetime

import numpy as np
import pytest

from riskfuncs import InputError
from riskfuncs.formulas.cells import ranges
from riskfuncs.formulas.cells.headed_tables import SentTable
from riskfuncs.formulas.cells.values import read_date
from riskfuncs.formulas.portfolio.tables import POSITIONS
from riskfuncs.parsing.date_order import read_dates
from riskfuncs.parsing.date_policies import TYPED

REFUSED = None


def in_price_file(cells):
    return read_dates(cells, str)


def in_range(cells):
    return ranges.read_dates(["Date", *cells], "dates").values


def in_position_file(cells):
    return read_dates(cells, str, policy=TYPED)


def in_table(cells):
    rows = [["name", "kind", "amount", "maturity"], *(["A", "bill", 1, cell] for cell in cells)]
    return [record["maturity"] for record in POSITIONS.records(SentTable(rows, "positions"))]


def in_cell(cells):
    return [read_date(cell, "date") for cell in cells]


def outcome(read, cells):
    try:
        return " ".join(map(str, read(cells)))
    except InputError:
        return REFUSED


@pytest.mark.parametrize("read", [in_price_file, in_range, in_position_file, in_table, in_cell])
@pytest.mark.parametrize(
    "text",
    [
        "2030-12-31",
        "2030/12/31",
        "2030-12-31T23:30:00-05:00",
        "31.12.2030",
        " 31. 12. 2030 ",
        "31.12.2030 06:10 ÖS",
        "31/12/2030",
        "12/31/2030",
        "12.31.2030",
        "20301231",
        "31122030",
        "31 Aralık 2030",
        "Salı 31.12.2030",
        "Dec 31st, 2030",
        "47848",
        "1924905600",
    ],
)
def test_a_text_with_one_reading_passes_everywhere(read, text):
    assert outcome(read, [text]) == "2030-12-31"


@pytest.mark.parametrize("read", [in_price_file, in_range, in_position_file, in_table, in_cell])
@pytest.mark.parametrize(
    "text",
    [
        "03/04/2030",
        "03-04-2030",
        "03/04/2030 00:00:00.000",
        "03042030",
        "15.03.31",
        "31.02.2030",
        "2030",
        "soon",
    ],
)
def test_an_ambiguous_or_impossible_date_passes_nowhere(read, text):
    assert outcome(read, [text]) is REFUSED


@pytest.mark.parametrize(
    ("cells", "as_series", "as_typed"),
    [
        (["03.04.2030"], REFUSED, "2030-04-03"),
        (["03.04.2030", "13.04.2030"], "2030-04-03 2030-04-13", "2030-04-03 2030-04-13"),
        (["03.04.2030", "03.13.2030"], "2030-03-04 2030-03-13", REFUSED),
        (["03.04.2030", "05/04/2030"], REFUSED, "2030-04-03 2030-04-05"),
        (["03/04/2030", "13/04/2030"], "2030-04-03 2030-04-13", "2030-04-03 2030-04-13"),
        (["03/04/2030", "03/13/2030"], "2030-03-04 2030-03-13", "2030-03-04 2030-03-13"),
        (["13/04/2030", "04/14/2030"], REFUSED, "2030-04-13 2030-04-14"),
        (["13/04/2030", "04/14/2030", "05/04/2030"], REFUSED, REFUSED),
        (["1/31/24"], "2024-01-31", REFUSED),
        (["2030-12"], "2030-12-01", REFUSED),
        (["2030M12"], "2030-12-01", REFUSED),
        (["Aralık 2030"], "2030-12-01", REFUSED),
        ([datetime.date(2030, 4, 12), "15.04.2030"], "2030-04-12 2030-04-15", "2030-04-12 2030-04-15"),
        ([datetime.date(2030, 3, 29), "15/04/2030"], "2030-03-29 2030-04-15", "2030-03-29 2030-04-15"),
        # 11/04/2030 and 12/04/2030, as a month-first Excel converts them.
        ([datetime.date(2030, 11, 4), datetime.date(2030, 12, 4), "15/04/2030"], REFUSED, REFUSED),
    ],
)
def test_what_a_column_settles(cells, as_series, as_typed):
    assert [outcome(read, cells) for read in (in_price_file, in_range)] == [as_series] * 2
    assert [outcome(read, cells) for read in (in_position_file, in_table)] == [as_typed] * 2


def test_one_cell_with_dots_is_day_first_and_with_slashes_is_never_guessed():
    assert outcome(in_cell, ["03.04.2030"]) == "2030-04-03"
    with pytest.raises(InputError, match='date is "03/04/2030", which may be day first or month first'):
        read_date("03/04/2030", "date")


def test_an_error_in_a_range_names_its_row_and_no_option_of_files():
    with pytest.raises(InputError, match=r'Row 3 of dates holds "03/04/2030", .* YYYY-MM-DD\.$'):
        in_range([None, "03/04/2030", "04/04/2030"])


def test_a_date_in_words_is_a_title_only_above_stored_dates():
    assert ranges.read_dates(["31 Aralık 2030", 47848], "dates").rows.tolist() == [1]
    assert ranges.read_dates(["Tarih", "30 Aralık 2030", "31 Aralık 2030"], "dates").rows.tolist() == [1, 2]


def test_a_table_with_blank_dates_keeps_each_date_in_its_row():
    rows = [["name", "kind", "amount", "maturity"], ["A", "equity", 1, ""], ["B", "bill", 1, "31.12.2030"]]
    records = POSITIONS.records(SentTable(rows, "positions"))
    assert [str(record.get("maturity")) for record in records] == ["None", "2030-12-31"]


def test_a_number_such_as_20301231_is_a_date_in_a_cell():
    assert read_date(20301231.0, "date") == np.datetime64("2030-12-31")
    with pytest.raises(InputError, match="where a date is needed"):
        read_date(20301331, "date")


def test_a_unix_time_late_in_the_utc_day_is_refused_outside_price_files():
    assert read_date("1639958400", "date") == np.datetime64("2021-12-20")  # midnight in UTC
    with pytest.raises(InputError, match="depends on the time zone"):
        read_date("1639947600", "date")  # the same midnight in Istanbul
