"""Backtests: closed forms, the cell functions' figures, and alignment by date."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import riskfuncs
from riskfuncs import formulas
from riskfuncs.backtests import shortfall
from riskfuncs.backtests.var import TESTS


@pytest.fixture
def var(returns):
    return 2.326 * returns.rolling(50).std().shift()


def test_kupiec_and_the_traffic_light_have_their_closed_forms(lira):
    var = 2.326 * lira.rolling(250).std().shift()
    hits = (lira > var)[var.notna()]
    count, days = hits.sum(), len(hits)
    ratio = 2 * (stats.binom.logpmf(count, days, count / days) - stats.binom.logpmf(count, days, 0.01))
    result = riskfuncs.backtest(lira, var, side="short")
    pd.testing.assert_series_equal(result.exceptions, hits.rename("exception"))
    assert result.table.loc["pof", ["statistic", "p_value"]].tolist() == pytest.approx(
        [ratio, stats.chi2.sf(ratio, 1)]
    )
    assert result.table.loc["pof", "verdict"] == "rejected"
    assert result.traffic_light["exceptions"] == hits.iloc[-250:].sum()
    assert result.traffic_light["probability"] == pytest.approx(
        stats.binom.cdf(hits.iloc[-250:].sum(), 250, 0.01)
    )


def test_the_table_has_every_test_of_the_cell_functions(returns, var):
    table = riskfuncs.backtest(returns, var, es=1.2 * var).table
    assert sorted(table.index) == sorted({*TESTS, *shortfall.TESTS} - {"tl"})
    rows = [*formulas.VAR_BACKTEST(returns, var), *formulas.ES_BACKTEST(returns, var, 1.2 * var)]
    cells = {row[0]: row[1:4] for row in rows}
    for test, row in table.iterrows():
        assert row[["statistic", "p_value", "exact_p_value"]].tolist() == cells[test]
        assert row["verdict"] == ("rejected" if row["p_value"] <= 0.05 else "not rejected")
        assert row["exact_verdict"] == ("rejected" if row["exact_p_value"] <= 0.05 else "not rejected")


def test_a_test_that_the_data_cannot_support_is_nan(returns):
    result = riskfuncs.backtest(returns, 0.1, es=0.12)
    assert not result.exceptions.any()
    assert result.table.loc[["tuff", "z1"]].isna().all(axis=None)
    assert result.table["p_value"].dtype == float
    assert "nan" not in repr(result)


def test_a_loss_equal_to_the_var_is_no_exception(returns):
    result = riskfuncs.backtest(returns, -returns.nsmallest(5).iloc[-1])
    assert (
        result.exceptions.sum()
        == result.traffic_light["exceptions"] + result.exceptions.iloc[:-250].sum()
        == 4
    )


def test_series_are_aligned_by_date(returns, var, rearranged):
    returns.iloc[[60, 400]] = np.nan
    expected = riskfuncs.backtest(
        returns.iloc[:-20].tolist(), var.iloc[:-20].tolist(), es=(1.2 * var).iloc[:-20].tolist()
    )
    result = riskfuncs.backtest(returns.iloc[30:], rearranged(var.iloc[:-20]), es=rearranged(1.2 * var))
    pd.testing.assert_frame_equal(result.table, expected.table)
    hits = (-returns > var)[returns.notna() & var.notna()].iloc[:-20]
    pd.testing.assert_series_equal(result.exceptions, hits.rename("exception"), check_freq=False)


def test_series_of_one_length_and_other_dates_are_not_paired_by_position(returns, var):
    result = riskfuncs.backtest(returns.iloc[1:], var.iloc[:-1])
    assert result.exceptions.equals((-returns > var).iloc[50:-1])


def test_a_list_takes_the_dates_of_the_series_beside_it(returns, var):
    returns, var = returns.iloc[::-1], var.iloc[::-1]
    expected = riskfuncs.backtest(returns, var).exceptions
    assert expected.index.is_monotonic_increasing
    for pair in [(returns.tolist(), var), (returns, var.tolist())]:
        pd.testing.assert_series_equal(riskfuncs.backtest(*pair).exceptions, expected)


def test_days_without_an_es_still_test_the_var(returns, var):
    es = (1.2 * var).iloc[100:]
    with_es, without = riskfuncs.backtest(returns, var, es=es), riskfuncs.backtest(returns, var)
    pd.testing.assert_series_equal(with_es.exceptions, without.exceptions)
    assert with_es.table.loc["z2", "statistic"] == formulas.ES_BACKTEST(returns, var, es, output="z2.stat")


def test_mix_ups_are_refused_unless_the_checks_are_off(returns, var):
    for wrong in (-var, 100 * var):
        with pytest.raises(riskfuncs.InputError, match="checks=off"):
            riskfuncs.backtest(returns, wrong)
    assert riskfuncs.backtest(returns, 100 * var, options="checks=off").exceptions.sum() == 0
    with pytest.raises(riskfuncs.InputError, match="dates"):
        riskfuncs.backtest(returns, var.shift(2000, "D"))


def test_one_dated_forecast_does_not_stand_for_every_day(returns, var):
    with pytest.raises(riskfuncs.InputError, match="only one date"):
        riskfuncs.backtest(returns, var.iloc[-1:])


def test_two_counts_are_refused():
    with pytest.raises(riskfuncs.InputError, match="KUPIEC"):
        riskfuncs.backtest(12, 1242)
