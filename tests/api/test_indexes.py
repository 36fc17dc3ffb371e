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
