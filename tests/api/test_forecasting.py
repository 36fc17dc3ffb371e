"""Rolling forecasts: closed forms by pandas, and properties."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import riskfuncs
from riskfuncs import formulas


def test_each_row_is_the_forecast_for_its_own_day(lira):
    mean, sd = lira.rolling(250).mean().shift(), lira.rolling(250).std().shift()
    z = stats.norm.ppf(0.975)
    rolled = riskfuncs.rolling(lira, "normal", confidence=97.5, side="Short")
    pd.testing.assert_series_equal(rolled.var, (mean + z * sd).rename("var"))
    pd.testing.assert_series_equal(rolled.es, (mean + stats.norm.pdf(z) / 0.025 * sd).rename("es"))
    assert (rolled.window, rolled.confidence, rolled.horizon, rolled.side) == (250, 0.975, 1, "short")


@pytest.mark.parametrize("model", ["historical", "ewma", "garch dist=t"])
def test_no_forecast_looks_ahead(lira, model):
    changed = lira.copy()
    changed.loc["2021-12-21":] *= -2
    before, after = (riskfuncs.rolling(each, model, window=1000) for each in (lira, changed))
    pd.testing.assert_series_equal(before.var.loc[:"2021-12-21"], after.var.loc[:"2021-12-21"])
    assert before.var.loc["2021-12-22"] != after.var.loc["2021-12-22"]
    assert before.var.count() == len(lira) - 1000
    assert (before.es >= before.var).sum() == before.es.count() > 0


def test_dates_and_gaps_are_kept(returns, rearranged):
    returns.iloc[[0, 300, 301, -1]] = np.nan
    expected = -returns.dropna().rolling(250).quantile(0.01).shift().reindex(returns.index)
    given = rearranged(returns)
    rolled = riskfuncs.rolling(given, "historical")
    pd.testing.assert_series_equal(rolled.var, rearranged(expected).rename("var"))
    assert rolled.status.index.equals(given.index)
    assert rolled.status.notna().equals(rolled.var.notna())
    assert rolled.backtest().exceptions.sum() == (-returns > expected).sum()
    assert f"{expected.dropna().iloc[-1]:.5g}" in repr(rolled).splitlines()[-1]


@pytest.mark.parametrize(
    "convert", [list, np.array, pd.Series.to_frame, lambda series: series.astype("Float64")]
)
def test_other_containers_give_the_same_figures(returns, convert):
    rolled, usual = (riskfuncs.rolling(each, "ewma") for each in (convert(returns), returns))
    np.testing.assert_array_equal(rolled.var, usual.var)
    pd.testing.assert_frame_equal(rolled.backtest().table, usual.backtest().table)


def test_a_row_without_a_forecast_is_nan_and_explained(lira):
    rolled = riskfuncs.rolling(lira, "cornish-fisher")
    missing = rolled.status == "missing"
    assert missing.sum() == formulas.ROLLING_STATUS(lira, "cornish-fisher", output="missing") > 0
    assert rolled.var[missing].isna().all()
    assert "has no forecast" in repr(rolled)


def test_the_var_stands_where_no_row_has_an_es():
    draws = np.random.default_rng(1).standard_t(0.5, 1100)
    rolled = riskfuncs.rolling(draws, "gpd checks=off")
    assert rolled.var.count() == 100
    with pytest.raises(riskfuncs.FitError, match="ES"):
        _ = rolled.es
    assert "z1" not in rolled.backtest(options="checks=off").table.index
    assert "ES" in repr(rolled)


def test_refits_are_reported(returns):
    counts = riskfuncs.rolling(returns, "normal", refit=10).status.value_counts()
    assert counts.to_dict() == {"held": 405, "fitted": 45}


def test_the_backtest_has_the_forecasts_confidence_and_side(lira):
    rolled = riskfuncs.rolling(lira, "ewma", confidence=0.975, side="short")
    direct = riskfuncs.backtest(lira, rolled.var, es=rolled.es, confidence=0.975, side="short")
    pd.testing.assert_frame_equal(rolled.backtest().table, direct.table)
    assert direct.exceptions.sum() == (lira > rolled.var).sum()


def test_longer_horizons_are_not_tested_against_daily_returns(returns):
    with pytest.raises(riskfuncs.InputError, match="horizon=1"):
        riskfuncs.rolling(returns, "ewma", horizon=10).backtest()


def test_refusals_are_the_cell_functions(market, returns):
    with pytest.raises(riskfuncs.InputError, match="RISK_RETURNS"):
        riskfuncs.rolling(market["USDTRY"], "ewma")
    with pytest.raises(riskfuncs.InputError, match="confidence"):
        riskfuncs.rolling(returns, "ewma", confidence=0.01)


def test_changing_the_input_or_a_series_changes_no_result(returns):
    rolled = riskfuncs.rolling(returns, "ewma")
    table, var = rolled.backtest().table, rolled.var
    returns.iloc[:] = 1.0
    var *= 100
    pd.testing.assert_frame_equal(rolled.backtest().table, table)
