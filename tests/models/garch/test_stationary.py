"""Explosive fits: what `status` says of them, and `stationary=yes`."""

import numpy as np
import pytest
from scipy import optimize

from riskfuncs import InputError, formulas
from tests.formulas.case_files import dated_usd_try
from tests.models.garch import plain
from tests.models.real_returns import sp500
from tests.models.reference_data import fitted

SHOCKED = dated_usd_try()[:"2025-03-19"][-1000:].to_numpy()


def test_status_names_an_explosive_persistence():
    fit = fitted(SHOCKED, "garch dist=t")
    assert fit["alpha"] + fit["beta"] == pytest.approx(1.57, abs=0.005)
    assert f"persistence is {fit['alpha'] + fit['beta']:.3f}" in fit["status"]
    assert "persistence is 1.06" in formulas.RISK_FIT(SHOCKED, "jump", "status")


def test_status_names_a_volatility_far_beyond_the_data():
    assert formulas.RISK_VAR(SHOCKED, "egarch dist=t", 0.99, 1, "short") > 1.9 * np.abs(SHOCKED).max()
    assert "implausible volatility" in formulas.RISK_FIT(SHOCKED, "egarch dist=t", "status")


@pytest.mark.parametrize("model", ["garch", "egarch dist=t", "figarch"])
def test_status_has_no_such_warning_on_the_day_after_an_ordinary_crash(model):
    crash = int(np.argmin(sp500()))
    status = formulas.RISK_FIT(sp500()[crash - 1999 : crash + 1], model, "status")
    assert "persistence" not in status
    assert "volatility" not in status


@pytest.mark.parametrize("model", ["garch dist=t", "garch dist=t p=2"])
def test_the_stationary_ten_day_var_is_rugarchs(model):
    var = formulas.RISK_VAR(SHOCKED, f"{model} stationary=yes", 0.99, 10, "short")
    assert var == pytest.approx(0.177, abs=0.003)


def test_the_stationary_fit_is_the_best_on_its_bound():
    y = SHOCKED / SHOCKED.std()

    def cost(at):
        return -plain.daily_log_likelihood(y, "normal", [at[0], at[1] ** 2, at[2], 0, 0.999 - at[2], 2]).sum()

    found = optimize.minimize(cost, [y.mean(), 0.05, 0.2], method="Nelder-Mead")
    best = -found.fun - 1000 * np.log(SHOCKED.std())
    assert formulas.RISK_FIT(SHOCKED, "garch stationary=yes", "loglik") == pytest.approx(best, abs=0.01)


@pytest.mark.parametrize("model", ["garch", "fhs", "gjr dist=t", "pgarch", "garch dist=skewt", "garch q=2"])
def test_the_bound_holds_and_is_named(model):
    free, fit = fitted(SHOCKED, model), fitted(SHOCKED, f"{model} stationary=yes")
    assert free["persistence"] > 1
    assert fit["persistence"] == pytest.approx(0.999, abs=1e-6)
    assert fit["loglik"] < free["loglik"]
    assert "alpha" in fit["status"]
    assert "persistence" not in fit["status"]
    assert fit["alpha.se"] == ""


@pytest.mark.parametrize("model", ["garch dist=t", "apgarch", "egarch"])
def test_a_fit_that_is_stationary_already_stays_as_it_is(model):
    assert fitted(sp500()[:1000], f"{model} stationary=yes") == fitted(sp500()[:1000], model)


def test_a_rolling_stationary_row_is_the_one_off_figure():
    returns = dated_usd_try()[:"2025-03-20"][-1004:].to_numpy()
    last = formulas.ROLLING_VAR(returns, "garch dist=t stationary=yes")[-1][0]
    assert last == pytest.approx(formulas.RISK_VAR(SHOCKED, "garch dist=t stationary=yes"), rel=1e-3)


def test_figarch_cannot_be_stationary():
    with pytest.raises(InputError, match="never stationary"):
        formulas.RISK_VAR(SHOCKED, "figarch stationary=yes")
