"""Ranges that are not returns, and fits that their own sample contradicts."""

import numpy as np
import pytest
from scipy import stats

import riskfuncs
from riskfuncs import FitError, InputError, formulas
from riskfuncs.models.catalogue import METHODS
from tests.formulas.case_files import column, dated_usd_try
from tests.models.real_returns import eur_try, sp500

THIN = np.diff(np.log(column("thin-trading", 1)[1:]))
COLLAPSING = ["apgarch", "garch dist=t", "gjr dist=skewt", "student", "garch dist=t fit=twostep"]


def overlapping(returns, days):
    return np.convolve(returns, np.ones(days), "valid")


@pytest.mark.parametrize("model", COLLAPSING)
def test_a_fit_that_narrows_onto_unchanged_prices_gives_no_figure(model):
    for call in (formulas.RISK_VAR, formulas.RISK_ES, formulas.RISK_PATH):
        with pytest.raises(FitError, match=r"exceeded on \d+ of the 500 days.*63%.*historical.*checks=off"):
            call(THIN, model)
    with pytest.raises(FitError, match="exceeded on"):
        formulas.ROLLING_VAR(THIN, model, 490)
    exceptions = np.sum(np.ravel(formulas.RISK_PATH(THIN, f"{model} checks=off")) < -THIN)
    assert f"exceeded on {exceptions} of" in formulas.RISK_FIT(THIN, model, "status")


@pytest.mark.parametrize("model", ["historical", "fhs"])
def test_the_models_that_the_refusal_advises_are_right(model):
    assert formulas.RISK_VAR(THIN, model) == pytest.approx(0.0196, rel=0.05)


@pytest.mark.parametrize("model", COLLAPSING)
@pytest.mark.parametrize("unchanged", [0.3, 0.5, 0.6, 0.7, 0.85])
def test_thin_trading_never_gives_a_var_far_too_low(model, unchanged):
    generator = np.random.default_rng(3)
    returns = generator.normal(0, 0.01, 750) * (generator.random(750) > unchanged)
    true = -0.01 * stats.norm.ppf(0.01 / (1 - unchanged))
    for side in ("long", "short"):
        try:
            assert formulas.RISK_VAR(returns, model, 0.99, 1, side) > 0.6 * true
        except FitError:
            assert unchanged >= 0.5


def test_a_collapse_is_refused_where_unchanged_prices_are_not_quite_equal():
    returns = THIN + np.random.default_rng(1).normal(0, 1e-5, len(THIN))
    with pytest.raises(FitError, match="exceeded on"):
        formulas.VAR_GARCH(returns, "t")


@pytest.mark.parametrize("model", METHODS)
def test_a_formula_filled_past_the_data_is_refused_by_every_model(model):
    with pytest.raises(FitError, match=r"last 200 returns are all zero.*Clear.*checks=off"):
        formulas.RISK_VAR(column("padded-zeros"), model)


def test_padding_is_found_wherever_it_lies_and_checks_off_lets_it_pass():
    live = sp500()[:300]
    for returns, place in (
        (np.append(np.zeros(100), live), "Returns 1 to 100"),
        (np.insert(live, 50, np.zeros(100)), "Returns 51 to 150"),
        (np.concatenate([live, np.zeros(40), [1e-4]]), "Returns 301 to 340"),
        (np.append(live, np.zeros(10)), "The last 10 returns"),
    ):
        with pytest.raises(FitError, match=place):
            formulas.VAR_HISTORICAL(returns, 0.9, 2, "long", "multiday=nonoverlap")
        unchecked = formulas.VAR_HISTORICAL(returns, options="checks=off")
        assert unchecked == pytest.approx(-np.quantile(returns, 0.01))


@pytest.mark.parametrize("returns", [np.append(sp500()[:300], np.zeros(9)), np.append(THIN, np.zeros(20))])
def test_a_long_holiday_or_a_thin_markets_quiet_month_is_no_padding(returns):
    assert formulas.VAR_HISTORICAL(returns) == pytest.approx(-np.quantile(returns, 0.01))


def test_a_textbooks_default_example_is_no_padding():
    assert formulas.ES_HISTORICAL([0] * 96 + [-100] * 4, 0.95) == pytest.approx(80)


def test_levels_that_pass_through_zero_are_refused():
    levels = column("levels-through-zero")
    for call in (formulas.RISK_VAR, formulas.RISK_FIT, formulas.ROLLING_VAR, riskfuncs.fit):
        with pytest.raises(InputError, match=r"looks like levels.*change.*checks=off"):
            call(levels, "historical")
    unchecked = formulas.VAR_HISTORICAL(levels, options="checks=off")
    assert unchecked == pytest.approx(-np.quantile(levels[1:], 0.01))
    changes = formulas.RISK_RETURNS(levels, "change")
    assert formulas.VAR_HISTORICAL(changes) == pytest.approx(-np.quantile(np.diff(levels[1:]), 0.01))


@pytest.mark.parametrize("days", [250, 1000])
def test_running_totals_and_negative_yields_are_levels(days):
    for first in range(0, 4000, 200):
        total = np.cumsum(sp500()[first : first + days])
        for levels in (total - total.mean(), total - total.max() - 0.1):
            with pytest.raises(InputError, match="looks like levels"):
                formulas.VAR_NORMAL(levels)


@pytest.mark.parametrize("days", [5, 10, 20, 60])
@pytest.mark.parametrize("series", [sp500, eur_try, dated_usd_try])
def test_overlapping_returns_pass(series, days):
    sums = overlapping(series(), days)
    for first in range(0, len(sums) - 500, 150):
        window = sums[first : first + 500]
        assert formulas.VAR_HISTORICAL(window) == pytest.approx(-np.quantile(window, 0.01))


def test_overlapping_returns_of_a_crawl_are_not_prices_though_none_is_negative():
    sums = overlapping(0.001 + np.random.default_rng(1).normal(0, 0.0005, 400), 10)
    assert sums.min() > 0
    assert formulas.VAR_HISTORICAL(sums, side="short") == pytest.approx(np.quantile(sums, 0.99))


def test_sorted_returns_are_not_levels():
    returns = np.sort(sp500()[:500])
    assert formulas.VAR_HISTORICAL(returns) == pytest.approx(-np.quantile(returns, 0.01))


def test_checks_off_lets_what_looks_like_prices_pass():
    accruals = np.linspace(1, 2, 300)
    with pytest.raises(InputError, match=r"looks like prices.*checks=off"):
        formulas.VAR_HISTORICAL(accruals)
    assert formulas.VAR_HISTORICAL(accruals, options="checks=off") == pytest.approx(-1.01)


def test_a_drift_can_make_a_ten_day_var_negative():
    returns = dated_usd_try()[-250:]
    expected = stats.norm.ppf(0.99) * returns.std() * np.sqrt(10) - 10 * returns.mean()
    assert formulas.VAR_NORMAL(returns, 0.99, 10) == pytest.approx(expected)
    assert max(expected, formulas.VAR_HISTORICAL(returns, 0.99, 10)) < 0
