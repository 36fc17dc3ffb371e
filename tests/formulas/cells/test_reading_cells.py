"""How arguments arrive, and what bad ones are told."""

import datetime
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from riskfuncs import InputError, formulas
from riskfuncs.formulas.cells.pairing import paired
from riskfuncs.formulas.cells.ranges import read_dates, read_numbers
from riskfuncs.formulas.cells.values import ErrorCell

NUMBERS = [0.01, -0.01, 0.01, -0.01]
RETURNS = np.random.default_rng(0).standard_t(6, 300) / 100


@pytest.mark.parametrize(
    "cells",
    [
        NUMBERS,
        [NUMBERS],
        tuple((value,) for value in NUMBERS),
        np.array(NUMBERS)[:, None],
        pd.Series([np.nan, *NUMBERS], index=list("edcba")),
        pd.Series([*NUMBERS, None], dtype="Float64"),
        pd.DataFrame({"r": NUMBERS}),
        np.ma.masked_equal([*NUMBERS, 99], 99),
        [0.01, None, -0.01, 0.01, "", -0.01, None],
        [["BIST 100"], [""], ["Getiri %"], [0.01], [" "], [-0.01], [0.01], [-0.01]],
        ["0,01", "-0.01", "1%", "-%1"],
        ["1e-2", "\u22120,01", Decimal("0.01"), np.float64(-0.01)],
    ],
)
def test_every_form_of_a_range_gives_the_same(cells):
    assert formulas.RISK_DESCRIBE(cells, "sd") == pytest.approx(0.011547, abs=1e-6)
    assert formulas.RISK_DESCRIBE(cells, "n") == 4


def test_other_texts_settle_an_ambiguous_one():
    assert read_numbers(["1,234", "-2,5"], "x").values.tolist() == [1.234, -2.5]
    assert read_numbers(["1.234", "1.234,5"], "x").values.tolist() == [1234, 1234.5]


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ([0.1, ErrorCell("#DIV/0!"), -0.1], "Row 2 of returns holds the error #DIV/0!"),
        (["#N/A", 0.1, -0.1], "Row 1 of returns holds the error #N/A"),
        (["r", "#SAYI/0!", 0.1], "Row 2 of returns holds the error"),
        ([0.1, "n/a", -0.1], 'Row 2 of returns is the text "n/a"'),
        (["1,234", 0.1, -0.1], "Row 1 of returns is the ambiguous text"),
        (["1.2.3", 0.1, -0.1], "Row 1 of returns is the text"),
        ([0.1, True, -0.1], "Row 2 of returns"),
        ([0.1, datetime.date(2020, 1, 1)], "Row 2 of returns"),
        ([0.1, -0.1, float("inf")], "Row 3 of returns is too large"),
        ([0.1, 10**400], "Row 2 of returns is too large"),
        ([[0.1, 0.2], [0.3, 0.4]], "Select one column"),
        ([[0.1], [0.3, 0.4]], "differ in length"),
        ([], "holds no numbers"),
        (["header", None], "holds no numbers"),
        (None, "returns is blank"),
        (RETURNS[:40], "needs at least 100 returns, and has 40"),
        ([0.0] * 500, "no variation"),
        (np.diff(np.log(100 * 1.001 ** np.arange(500))), "no variation"),
        (100 * np.exp(RETURNS.cumsum()), "looks like prices.*RISK_RETURNS"),
        (1 + RETURNS, "looks like prices"),
        ([*100 * np.exp(RETURNS.cumsum()), *[0] * 5000], "looks like prices"),  # links to empty cells
        ([*100 * np.exp(RETURNS.cumsum()), -999], "looks like prices"),
    ],
)
def test_bad_returns(cells, cause):
    with pytest.raises(InputError, match=cause):
        formulas.VAR_APGARCH(cells)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"dist": "skew"}, 'Unknown distribution "skew". Did you mean skewt'),
        ({"dist": 0.99}, "order of the arguments"),
        ({"confidence": 0.01}, "give 0.99"),
        ({"confidence": 5}, "give 0.95"),
        ({"confidence": 0.5}, "above 0.5"),
        ({"confidence": 1}, "below 1"),
        ({"confidence": 100}, "below 1"),
        ({"confidence": [0.95, 0.99]}, "one number, not a range"),
        ({"confidence": ErrorCell("#REF!")}, "confidence holds the error #REF!"),
        ({"horizon": 2.5}, "whole number"),
        ({"horizon": -1}, "whole number"),
        ({"side": "sell"}, "long, short"),
        ({"options": "multidy=sqrt"}, "Did you mean multiday"),
        ({"options": "sqrt"}, "key=value"),
        ({"options": "paths=10.000"}, "plain digits"),
        ({"dist": "t", "options": "dist=ged"}, "given twice"),
    ],
)
def test_bad_arguments(arguments, cause):
    with pytest.raises(InputError, match=cause):
        formulas.VAR_GARCH(RETURNS, **arguments)


def test_an_unknown_model_is_refused_with_the_nearest():
    with pytest.raises(InputError, match="Did you mean historical"):
        formulas.RISK_VAR(RETURNS, "historic")


@pytest.mark.parametrize("blank", [None, "", 0, 0.0, [[None]], [[0.0]]])
def test_a_blank_optional_argument_is_its_default(blank):
    assert formulas.VAR_GARCH(RETURNS, *[blank] * 5) == formulas.VAR_GARCH(RETURNS, "normal", 0.99, 1, "long")


def test_spellings():
    expected = formulas.RISK_VAR(RETURNS, "historical rule=linear", 0.975, 1, "short")
    assert formulas.RISK_VAR(RETURNS, " HİSTORİCAL  rule = lınear", 97.5, "1", [["SHORT"]]) == expected
    assert formulas.RISK_VAR(RETURNS, "ewma decay=0,97") == formulas.VAR_EWMA(RETURNS, options="decay=0.97")


def test_dates_in_every_form():
    forms = [
        "Tarih",
        datetime.date(2020, 1, 1),
        datetime.datetime(2020, 1, 2, 18),
        43833.5,
        "2020-01-04",
        None,
    ]
    expected = np.arange("2020-01-01", "2020-01-05", dtype="datetime64[D]")
    for cells in (forms, [*forms[:4], 43834], pd.Series(expected), [pd.Timestamp(each) for each in expected]):
        assert read_dates(cells, "dates").values.tolist() == expected.tolist()
    with pytest.raises(InputError, match=r"Row 2 of dates holds .* ambiguous"):
        read_dates([43831, "02.01.2020"], "dates")
    with pytest.raises(InputError, match="Row 2 of dates"):
        read_dates([43831, 10**400], "dates")


def test_paired_ranges_drop_a_row_that_is_blank_in_either():
    first, second = paired(read_numbers([1, None, 3, 4], "a"), read_numbers([5, 6, 7, ""], "b"))
    assert (first.values.tolist(), second.values.tolist()) == ([1, 3], [5, 7])
    with pytest.raises(InputError, match="a has 3 rows and b has 2"):
        paired(read_numbers([1, 2, 3], "a"), read_numbers([1, 2], "b"))


@pytest.mark.parametrize("gains", [np.arange(-1.0, 200), np.maximum(RETURNS, 0), np.sort(RETURNS)])
def test_sorted_or_one_sided_gains_are_not_taken_for_prices(gains):
    assert formulas.RISK_DESCRIBE(gains, "mean") == pytest.approx(gains.mean())
