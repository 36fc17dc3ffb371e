"""Indexes that would silently put returns in the wrong order, or beside the wrong forecast."""

import numpy as np
import pandas as pd
import pytest

import riskfuncs
from riskfuncs import InputError

DAYS = pd.bdate_range("2020-01-01", periods=600)
RETURNS = pd.Series(np.random.default_rng(3).normal(size=600) * np.linspace(0.005, 0.02, 600), DAYS)
VAR = riskfuncs.rolling(RETURNS, "ewma").var


def ewma_var(returns):
    return riskfuncs.fit(returns, "ewma").var()


def test_overlapping_downloads_are_refused():
    with pytest.raises(InputError, match=r"repeats 2022-04-13 with the same value .*: 5\)"):
        ewma_var(pd.concat([RETURNS, RETURNS[-5:]]))


def test_several_different_returns_on_each_date_are_read():
    assert ewma_var(RETURNS.set_axis(DAYS[:300].repeat(2))) == ewma_var(RETURNS.to_numpy())


def test_series_without_dates_need_the_same_labels():
    returns, var = RETURNS.reset_index(drop=True), VAR.reset_index(drop=True)
    for shifted in (var[251:], var[250:-1][::-1]):
        with pytest.raises(InputError, match="different indexes"):
            riskfuncs.backtest(returns[250:-1], shifted)
    assert riskfuncs.backtest(returns, var).exceptions.sum() == (-RETURNS > VAR).sum()


def test_in_sample_figures_keep_their_dates_in_any_order():
    oldest_first = riskfuncs.fit(RETURNS, "ewma").path()
    assert riskfuncs.fit(RETURNS[::-1], "ewma").in_sample()[DAYS].tolist() == oldest_first.tolist()


@pytest.mark.parametrize(
    "index",
    [
        *(DAYS.strftime(form) for form in ("%d/%m/%Y", "%m/%d/%Y", "%Y/%m/%d", "%d.%m.%Y %H:%M", "%d %b %Y")),
        DAYS.strftime("%Y%m%d").astype(int),
        pd.MultiIndex.from_product([["USDTRY"], DAYS]),
    ],
    ids=lambda index: str(index[0]),
)
def test_dates_in_any_spelling_decide_the_order(index):
    assert ewma_var(RETURNS.set_axis(index)[::-1]) == ewma_var(RETURNS.to_numpy())


def test_a_footer_in_the_index_is_skipped_if_blank_and_else_refused():
    newest_first = RETURNS.set_axis(DAYS.strftime("%d.%m.%Y"))[::-1]
    assert ewma_var(pd.concat([newest_first, pd.Series({"Source": np.nan})])) == ewma_var(RETURNS)
    with pytest.raises(InputError, match="Row 601 of returns has no date"):
        ewma_var(pd.concat([newest_first, pd.Series({"Mean": 0.001})]))


def test_months_that_can_be_read_both_ways_pass_only_if_they_run_forwards():
    monthly = RETURNS.set_axis(pd.date_range("1970", periods=600, freq="MS").strftime("%d/%m/%Y"))
    assert ewma_var(monthly) == ewma_var(RETURNS)
    with pytest.raises(InputError, match=r"index of returns holds .* ambiguous"):
        ewma_var(monthly[::-1])


@pytest.mark.parametrize(
    "index", [np.arange(600)[::-1] + 40_000, [f"day {day}" for day in range(600, 0, -1)]]
)
def test_other_labels_leave_the_order_alone(index):
    assert ewma_var(RETURNS.set_axis(index)) == ewma_var(RETURNS)
