"""A fitted model, against the arch package and closed forms."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import riskfuncs
from riskfuncs import formulas
from riskfuncs.models.catalogue import METHODS


@pytest.mark.parametrize("dist", ["normal", "t"])
def test_garch_agrees_with_arch(market, dist):
    from arch import arch_model

    returns = 100 * np.log(market["USDTRY"]).diff().loc["2005":"2016"]
    ours, peer = riskfuncs.fit(returns, f"garch dist={dist}"), arch_model(returns, dist=dist)
    options = {"disp": "off", "backcast": returns.var(ddof=0), "tol": 1e-10}
    theirs, robust = (peer.fit(cov_type=kind, **options) for kind in ("classic", "robust"))
    names = [name.removesuffix("[1]") for name in theirs.params.index]
    np.testing.assert_allclose(ours.params[names], theirs.params, rtol=0.01)
    np.testing.assert_allclose(ours.std_errors[names], theirs.std_err, rtol=0.02)
    np.testing.assert_allclose(ours.robust_std_errors[names], robust.std_err, rtol=0.02)
    np.testing.assert_allclose(ours.tvalues[names], theirs.tvalues, rtol=0.02)
    np.testing.assert_allclose(ours.pvalues[names], theirs.pvalues, atol=0.01)
    assert [ours.loglikelihood, ours.aic, ours.bic] == pytest.approx(
        [theirs.loglikelihood, theirs.aic, theirs.bic], abs=0.2
    )
    assert ours.nobs == theirs.nobs
    for name in ("conditional_volatility", "std_resid"):
        pd.testing.assert_series_equal(
            getattr(ours, name), getattr(theirs, name), rtol=0.01, atol=1e-3, check_names=False
        )
    assert ours.params[["gamma", "delta"]].tolist() == [0, 2]
    assert ours.std_errors[["gamma", "delta"]].isna().all()


def test_the_normal_model_has_its_closed_forms(returns):
    fit, mean, sd = riskfuncs.fit(returns, "normal"), returns.mean(), returns.std()
    assert fit.params.to_dict() == pytest.approx({"mu": mean, "sigma": sd})
    assert fit.std_errors.isna().all()
    assert fit.loglikelihood == pytest.approx(stats.norm.logpdf(returns, mean, sd).sum())
    assert fit.var() == pytest.approx(-stats.norm.ppf(0.01, mean, sd))
    pd.testing.assert_series_equal(fit.std_resid, ((returns - mean) / sd).rename("std_resid"))
    assert (fit.status, fit.status_code) == ("ok", "ok")


@pytest.mark.parametrize(
    ("model", "names"),
    [
        ("historical", ""),
        ("bootstrap", ""),
        ("ewma", "decay"),
        ("student", "mu sigma nu"),
        ("gev", "mu sigma xi"),
        ("gpd", "mu sigma xi"),
        ("apgarch", "mu omega alpha gamma beta delta nu xi"),
        ("garch dist=gpd", "mu omega alpha gamma beta delta sigma xi"),
        ("jump", "mu omega alpha beta intensity jump_mean jump_sd"),
    ],
)
def test_params_hold_no_diagnostics_or_forecasts(lira, model, names):
    assert riskfuncs.fit(lira, model).params.index.tolist() == names.split()


@pytest.mark.parametrize("model", METHODS)
def test_every_model_gives_the_cell_functions_figures(market, model):
    returns = np.log(market["USDTRY"]).diff().loc["2010":"2015"]
    fit, cells = riskfuncs.fit(returns, model), dict(formulas.RISK_FIT(returns, model))
    assert fit.params.to_dict() == {name: cells[name] for name in fit.params.index}
    assert fit.params.dtype == fit.std_errors.dtype == float
    assert fit.std_errors.index.equals(fit.params.index)
    assert math.isnan(fit.aic) == ("aic" not in cells)
    assert fit.es() >= fit.var() == formulas.RISK_VAR(returns, model)
    assert fit.conditional_volatility.index.equals(returns.index)
    assert model in repr(fit)


def test_a_model_of_one_tail_describes_the_long_side(lira):
    fit = riskfuncs.fit(lira, "gpd")
    assert fit.params["xi"] == fit.summary("long")["xi"] != fit.summary("short")["xi"]
    assert "long position" in repr(fit)


def test_a_tail_that_cannot_be_fitted_still_prints(lira):
    fit = riskfuncs.fit(lira.clip(lower=-0.001), "gpd threshold=0.01")
    assert fit.var(side="short") > 0
    with pytest.raises(riskfuncs.RiskError) as refusal:
        _ = fit.params
    assert str(refusal.value) in " ".join(repr(fit).split())


def test_dates_and_gaps_are_kept(returns, rearranged):
    returns.iloc[[0, 100, 101, -1]] = np.nan
    expected = riskfuncs.fit(returns.dropna().tolist(), "ewma").path("sigma")
    volatility = pd.Series(expected, returns.dropna().index).reindex(returns.index)
    fit = riskfuncs.fit(rearranged(returns), "ewma")
    pd.testing.assert_series_equal(fit.conditional_volatility, rearranged(volatility), check_names=False)
    np.testing.assert_array_equal(fit.path("sigma"), expected)
    assert fit.nobs == 696


def test_a_list_is_numbered_from_zero(returns):
    residuals = riskfuncs.fit(["Return", *returns, None], "normal").std_resid
    assert residuals.index.equals(pd.RangeIndex(702))
    assert residuals.index[residuals.isna()].tolist() == [0, 701]


def test_changing_the_input_changes_no_result(returns):
    fit = riskfuncs.fit(returns, "ewma")
    var, volatility = fit.var(), fit.conditional_volatility.copy()
    returns.iloc[:] = 1.0
    returns.index.name = "other"
    assert fit.var() == var
    pd.testing.assert_series_equal(fit.conditional_volatility, volatility)
