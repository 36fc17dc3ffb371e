"""Where dates are given, in a second column or a pandas index, they decide the order and the pairing."""

import numpy as np
import pandas as pd
import pytest

import riskfuncs
from riskfuncs import InputError
from riskfuncs.formulas import (
    KUPIEC,
    RISK_RETURNS,
    ROLLING_VAR,
    TRAFFIC_LIGHT,
    VAR_BACKTEST,
    VAR_COMPARE,
    VAR_EWMA,
    VAR_HISTORICAL,
)
from tests.formulas.case_files import dated_usd_try, sheet

HEADER, *NEWEST_FIRST = sheet("newest-first")
RIGHT = np.diff(np.log([price for _, price in NEWEST_FIRST[::-1]]))
SERIALS = [[(pd.Timestamp(day) - pd.Timestamp("1899-12-30")).days, price] for day, price in NEWEST_FIRST]
RETURNS = dated_usd_try()[:"2021-12-23"][-600:]
VAR = -RETURNS.rolling(250).quantile(0.01).shift().dropna()
EXCEPTIONS = (-RETURNS[VAR.index] > VAR).sum()


def filled(cells):
    return [cell for (cell,) in cells if cell != ""]


def test_a_newest_first_download_gives_the_short_sides_true_var():
    var = VAR_HISTORICAL(RISK_RETURNS(NEWEST_FIRST), side="short")
    assert var == pytest.approx(np.quantile(RIGHT, 0.99)) == pytest.approx(0.0309, abs=5e-5)


@pytest.mark.parametrize(
    "prices",
    [
        [HEADER, *NEWEST_FIRST, ["", ""], [None, None]],
        NEWEST_FIRST[::-1],
        SERIALS,
        np.random.default_rng(1).permutation(SERIALS),
        np.transpose(SERIALS),
        pd.DataFrame(NEWEST_FIRST).astype({0: "datetime64[ns]"}),
        pd.Series({pd.Timestamp(day): price for day, price in NEWEST_FIRST}),
    ],
    ids=["headed", "oldest first", "serials", "shuffled", "across", "frame", "series"],
)
def test_dated_prices_give_returns_oldest_first(prices):
    assert filled(RISK_RETURNS(prices)) == pytest.approx(RIGHT)


def test_oldest_first_the_returns_stand_beside_their_prices():
    rows = [["Date", "Close"], ["2025-01-02", 100], ["2025-01-03", None], ["2025-01-06", 110]]
    assert RISK_RETURNS(rows, "simple") == [[""], [""], [""], [pytest.approx(0.1)]]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([*SERIALS, SERIALS[5]], "Row 252 .* repeats the date 2025-02-07"),
        ([*SERIALS[:9], [None, 44.0], *SERIALS[9:]], "Row 10 of prices has no date"),
        ([row[::-1] for row in SERIALS], "first must hold dates"),
        ([[open_, open_ + 9] for open_ in (9010, 9200, 9120, 9400, 9330, 9050)], "in no order"),
        ([[number, row[1]] for number, row in enumerate(SERIALS, 1)], "small numbers"),
        ([[*row, 1.0] for row in SERIALS], "3 columns"),
        ([*SERIALS[:3], [45000, 0], *SERIALS[3:]], "Row 4 of prices is 0"),
    ],
)
def test_two_columns_that_are_not_dates_and_prices_are_refused(rows, cause):
    with pytest.raises(InputError, match=cause):
        RISK_RETURNS(rows)


@pytest.mark.parametrize(
    "series",
    [
        RETURNS[::-1],
        RETURNS.sample(frac=1, random_state=1),
        RETURNS[::-1].to_frame(),
        RETURNS[::-1].tz_localize("Europe/Istanbul"),
        RETURNS[::-1].to_period("D"),
        RETURNS[::-1].set_axis(RETURNS.index[::-1].date),
        RETURNS[::-1].set_axis(RETURNS.index[::-1].strftime("%Y-%m-%d")),
        RETURNS[::-1].set_axis(RETURNS.index[::-1].strftime("%d.%m.%Y")),
    ],
    ids=["newest first", "shuffled", "frame", "time zone", "periods", "dates", "texts", "Turkish texts"],
)
def test_a_series_is_read_oldest_first(series):
    variance = np.mean(RETURNS**2)
    for value in RETURNS:
        variance = 0.94 * variance + 0.06 * value**2
    expected = 2.326348 * np.sqrt(variance)
    assert VAR_EWMA(series) == pytest.approx(expected) == riskfuncs.fit(series, "ewma").var()


def test_an_index_without_dates_leaves_the_order_alone():
    values = RETURNS.to_numpy()[::-1]
    for index in (range(600, 0, -1), [f"day {600 - day}" for day in range(600)]):
        assert VAR_EWMA(pd.Series(values, index)) == VAR_EWMA(values)


def test_a_rolling_column_stands_beside_a_newest_first_series_and_looks_only_back():
    column = ROLLING_VAR(RETURNS[::-1], "historical")
    assert [cell for (cell,) in column] == pytest.approx([*VAR[::-1], *[""] * 250])
    assert VAR_BACKTEST(RETURNS[::-1], column) == VAR_BACKTEST(RETURNS, ROLLING_VAR(RETURNS, "historical"))


@pytest.mark.parametrize(
    "var",
    [VAR, VAR[::-1], VAR.shift(17, "h"), VAR.tz_localize("Europe/Istanbul"), VAR.reindex(RETURNS.index)],
    ids=["shorter", "newest first", "stamped at the close", "time zone", "same index"],
)
def test_two_series_are_aligned_by_date(var):
    table = dict(KUPIEC(RETURNS, var, 0.99, "table"))
    assert (table["exceptions"], table["n"]) == (EXCEPTIONS, 350)


def test_the_same_instants_in_two_time_zones_are_the_same_days():
    returns, var = (each.tz_localize("Europe/Istanbul") for each in (RETURNS, VAR))
    table = dict(KUPIEC(returns.tz_convert("UTC"), var, 0.99, "table"))
    assert (table["exceptions"], table["n"]) == (EXCEPTIONS, 350)


def test_series_of_one_length_but_other_dates_share_only_their_dates():
    returns, var = RETURNS[-350:-20], VAR[20:]
    assert KUPIEC(returns, var, 0.99, "n") == 310
    assert KUPIEC(returns, var, 0.99, "exceptions") == (-returns[20:] > var[:-20]).sum()


def test_the_traffic_light_of_a_newest_first_series_counts_the_latest_days():
    latest = (-RETURNS[-250:] > VAR[-250:]).sum()
    assert TRAFFIC_LIGHT(RETURNS[::-1], VAR[::-1], 0.99, "exceptions") == latest


def test_a_frame_of_forecasts_is_aligned_too():
    forecasts = pd.DataFrame({"plain": VAR, "wide": 10 + VAR})[::-1]
    assert VAR_COMPARE(RETURNS, forecasts, output="exceptions", options="checks=off") == [[EXCEPTIONS], [0]]


@pytest.mark.parametrize(
    ("returns", "var", "cause"),
    [
        (RETURNS[:280], VAR, "share only 30 dates"),
        (RETURNS[:250], VAR, "share only 0 dates"),
        (RETURNS, pd.concat([VAR, VAR[-1:]]), "index of var repeats 2021-12-23"),
        (RETURNS.set_axis([pd.NaT, *RETURNS.index[1:]]), VAR, "Row 1 of returns has no date"),
    ],
)
def test_series_that_cannot_be_aligned_are_refused(returns, var, cause):
    with pytest.raises(InputError, match=cause):
        KUPIEC(returns, var)
