"""What the GARCH family promises beyond agreeing with others."""

import os
import shutil
import subprocess
import sys

import numpy as np
import pytest
from scipy import optimize

from riskfuncs import FitError, InputError, formulas
from riskfuncs.models.garch.all_windows import daily_fits
from riskfuncs.models.garch.estimation import estimate
from riskfuncs.models.garch.process import Equation
from riskfuncs.prices import ReadOptions, read_series
from tests.formulas.case_files import dated_usd_try
from tests.models.garch import plain
from tests.models.real_returns import eur_try, sp500, usd_try
from tests.models.reference_data import fitted
from tests.needs import PROJECT, shared_file


@pytest.mark.parametrize("factor", [1e-45, 1e-6, 100, 1e9, 1e48])
def test_the_unit_never_matters(factor):
    returns = eur_try()[2000:3000]
    usual, scaled = fitted(returns, "apgarch"), fitted(factor * returns, "apgarch")
    for key in ("alpha", "gamma", "beta", "delta", "nu", "xi", "alpha.se", "delta.robust_se", "persistence"):
        assert scaled[key] == pytest.approx(usual[key], rel=1e-5)
    assert scaled["omega"] == pytest.approx(usual["omega"] * factor ** usual["delta"], rel=1e-4)
    assert scaled["omega.se"] > 0
    assert scaled["loglik"] == pytest.approx(usual["loglik"] - 1000 * np.log(factor))


def test_a_wider_model_never_fits_worse_than_one_nested_in_it():
    for returns in (sp500()[500:750], eur_try()[300:1300], eur_try()[-1000:]):
        loglik = {
            name + rest: formulas.RISK_FIT(returns, f"{name}{rest} dist=t", "loglik")
            for name in ("garch", "gjr", "tgarch", "pgarch", "apgarch")
            for rest in ("", " q=0")
        }
        assert loglik["apgarch"] >= max(loglik.values()) - 0.01
        assert min(loglik["gjr"], loglik["pgarch"]) >= loglik["garch"] - 0.01
        assert all(loglik[name] >= loglik[f"{name} q=0"] - 0.01 for name in loglik if "q=0" not in name)


def test_a_managed_currencys_highest_cusp_is_found_among_the_many():
    """With delta below 1 each return is a local maximum in mu, and dozens lie within a standard error."""
    returns = usd_try()[5646:6646]
    means = returns[(returns > 0.000125) & (returns < 0.000135)]
    best = max(plain.best_log_likelihood(returns, "skewt", mu) for mu in means)
    assert formulas.RISK_FIT(returns, "apgarch", "loglik") == pytest.approx(best, abs=0.01)


@pytest.mark.parametrize(("first", "start"), [(5085, (0.0038, 0.3, 0.79)), (5878, (1e-8, 0.3, 0.88))])
def test_the_persistent_maximum_that_an_extreme_day_makes_is_found(first, start):
    """Most starts lead to a lower local maximum. In the first window its VaR is twice as high."""
    returns = usd_try()[first : first + 1000]
    y, (omega, alpha, beta) = returns / returns.std(), start
    found = optimize.minimize(
        lambda at: -plain.daily_log_likelihood(y, "normal", [at[0], at[1] ** 2, at[2], 0, at[3], 2]).sum(),
        [y.mean() - 0.05, np.sqrt(omega), alpha, beta],
        method="Nelder-Mead",
    )
    best = -found.fun - 1000 * np.log(returns.std())
    assert formulas.RISK_FIT(returns, "garch", "loglik") == pytest.approx(best, abs=0.01)


def test_a_fit_on_a_bound_is_a_result_that_says_so():
    fit = fitted(sp500(), "apgarch")
    assert (fit["gamma"], fit["status"], fit["gamma.se"]) == (0.9999, "on a bound: gamma", "")
    assert fit["beta.se"] > 0
    with pytest.raises(FitError, match="sits on a bound"):
        formulas.RISK_FIT(sp500(), "apgarch", "gamma.t")


@pytest.mark.parametrize("dist", ["normal", "t", "ged", "skewt"])
def test_a_long_stale_run_is_an_error_and_not_a_tiny_var(dist):
    with pytest.raises(FitError, match="stale"):
        formulas.VAR_GARCH(np.concatenate([sp500()[:400], np.zeros(300)]), dist)


@pytest.mark.parametrize("model", ["garch", "garch dist=t", "apgarch", "fhs", "jump", "montecarlo vol=garch"])
def test_a_few_weeks_of_stale_prices_give_an_error_or_a_var_of_the_usual_order(model):
    """Short of a failure, the likelihood has a local maximum where the variance is almost zero."""
    refused = 0
    for last in range(250, 5000, 250):
        live = sp500()[last - 250 : last]
        for days in (11, 14, 17):
            try:
                var = formulas.RISK_VAR(np.append(live, np.zeros(days)), model, 0.99, 1, "short")
            except FitError as error:
                assert "stale" in str(error)
                refused += 1
            else:
                assert var > 0.3 * np.median(np.abs(live[-20:]))
    assert refused


@pytest.mark.parametrize("model", ["garch", "garch dist=t"])
def test_rolling_into_stale_prices_gives_a_var_of_the_usual_order_or_none(model):
    for last in range(250, 5000, 500):
        live = sp500()[last - 250 : last]
        returns = np.append(live, np.zeros(30))
        var = [cell for (cell,) in formulas.ROLLING_VAR(returns, model, 250)[250:]]
        assert min(var[:10]) > 0.3 * np.median(np.abs(live[-20:]))
        assert set(var[10:]) == {""}


def test_a_padded_holiday_in_a_calm_after_a_devaluation_is_no_failure():
    returns = eur_try()[400:1400].copy()
    returns[-300:] /= 10
    padded = formulas.VAR_GARCH(np.append(returns, np.zeros(5)), "t")
    assert padded == pytest.approx(formulas.VAR_GARCH(returns, "t"), rel=0.6)


def test_residuals_of_one_size_leave_the_rest_of_the_table():
    fit = fitted([0.01, -0.01] * 150, "garch")
    assert (fit["q2_20"], fit["q20_p"]) == ("", pytest.approx(0))


@pytest.mark.parametrize(
    ("text", "cause"), [("garch rule=rank", "dist=empirical"), ("gjr tail=0.2", "dist=gpd")]
)
def test_an_option_that_would_do_nothing_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        formulas.RISK_VAR(sp500(), text)


def test_the_simulator_draws_the_model_that_it_is_given():
    returns = formulas.RISK_SIMULATE(30_000, 1e-5, 0.09, 0.88, "skewt", 7, 3, 0.001, 0.8)
    fit = fitted(returns, "garch dist=skewt")
    for key, true in {"mu": 0.001, "omega": 1e-5, "alpha": 0.09, "beta": 0.88, "nu": 7, "xi": 0.8}.items():
        assert abs(fit[key] - true) < 3.5 * fit[f"{key}.se"], key
    assert formulas.RISK_SIMULATE(9, 1, 0.1, 0.8, seed=2) == formulas.RISK_SIMULATE(9, 1, 0.1, 0.8, seed=2)
    assert formulas.RISK_SIMULATE(9, 1, 0.1, 0.8, seed=2) != formulas.RISK_SIMULATE(9, 1, 0.1, 0.8, seed=3)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [((1, 0.2, 0.8), "below 1"), ((1, 0.1, 0.8, "t"), "needs a nu"), ((1, 0.1, 0.8, None, 5), "has no nu")],
)
def test_the_simulator_refuses(arguments, cause):
    with pytest.raises(InputError, match=cause):
        formulas.RISK_SIMULATE(10, *arguments)


@pytest.mark.parametrize("equation", [Equation(), Equation("apgarch", "skewt")], ids=["garch", "apgarch"])
@pytest.mark.parametrize("series", [sp500, eur_try])
def test_daily_refits_are_as_good_as_cold_starts(series, equation):
    returns = series()[:4000]
    rolling = daily_fits(equation, returns, 1000).log_likelihoods()[7::10]
    cold = [estimate(equation, returns[first : first + 1000]) for first in range(7, 3001, 10)]
    shortfalls = np.array([each.log_likelihood(each.errors) for each in cold]) - rolling
    assert np.mean(shortfalls <= 0.01) >= 0.99


def test_the_rolling_fhs_of_october_2022_is_the_one_off_figure():
    returns = dated_usd_try()[:"2022-10-26"]
    last = formulas.ROLLING_VAR(returns, "fhs", 1000, 0.99, 1, "short")[-1][0]
    assert last == pytest.approx(0.00652, abs=5e-6)


def usd_try_from_1994():
    return np.diff(np.log(read_series(shared_file("data/usdtry.csv"), ReadOptions()).prices))


@pytest.mark.parametrize(
    ("series", "model", "row"),
    [
        (usd_try, "garch", 543),  # the float of 2001 is about to leave the window
        (usd_try, "garch", 3829),  # two maxima on one ridge
        (usd_try, "garch", 4030),
        (usd_try, "fhs", 5079),
        (usd_try, "garch", 5867),
        (usd_try, "garch dist=ged", 3827),
        (usd_try, "gjr", 5203),
        (usd_try, "gjr", 5880),  # the crash of 2021 is the window's first day
        (usd_try, "gjr", 6135),
        (usd_try_from_1994, "garch", 1043),  # an ordinary fit overtakes an explosive one
        (usd_try_from_1994, "gjr", 1149),
        (eur_try, "garch", 389),  # a maximum with no ARCH effect rises from far below
        (eur_try, "fhs", 3829),  # a day of six standard deviations is about to leave
        (eur_try, "gjr", 460),
        (eur_try, "garch dist=t", 3888),
        (eur_try, "garch dist=t", 5886),
        (eur_try, "garch dist=ged", 522),
    ],
)
def test_where_another_maximum_takes_over_the_ranges_start_does_not_matter(series, model, row):
    returns = series()[: row + 1004]
    one_off = [formulas.RISK_VAR(returns[first : first + 1000], model) for first in range(row, row + 4)]
    for days_before in range(1, 50, 6):
        rolling = np.ravel(formulas.ROLLING_VAR(returns[row - days_before :], model, 1000)[-4:])
        assert rolling == pytest.approx(one_off, rel=0.005)


def run_python(code, cwd=PROJECT, **variables):
    environment = os.environ | variables
    return subprocess.run(
        [sys.executable, "-c", code], cwd=cwd, env=environment, capture_output=True, text=True, check=True
    ).stdout


def test_threads_change_nothing():
    code = (
        "from riskfuncs.formulas import *; r = RISK_SIMULATE(500, 1, 0.1, 0.8, 't', 6); "
        "print([ROLLING_VAR(r, model, 300) for model in ('apgarch', 'fhs', 'garch dist=ged fit=twostep')])"
    )
    assert run_python(code, NUMBA_NUM_THREADS="1") == run_python(code, NUMBA_NUM_THREADS="3")


def test_compiled_code_is_kept_outside_a_read_only_install_folder(tmp_path):
    install = tmp_path / "install"
    shutil.copytree(
        PROJECT / "riskfuncs", install / "riskfuncs", ignore=shutil.ignore_patterns("__pycache__")
    )
    # Permissions do not stop root, but a file in the cache folder's place stops anyone.
    (install / "riskfuncs" / "models" / "garch" / "kernels" / "__pycache__").touch()
    code = (
        "from riskfuncs.models.garch.kernels import elementary as e; e.digamma(2.0); "
        "print(e.__file__, sum(e.digamma.stats.cache_hits.values()))"
    )
    home = {
        name: str(tmp_path / "home") for name in ("HOME", "XDG_CACHE_HOME", "WIN_PD_OVERRIDE_LOCAL_APPDATA")
    }
    first, second = (run_python(code, install, NUMBA_CACHE_DIR="", **home).strip() for _ in range(2))
    assert first.startswith(str(install.resolve()))
    assert (first[-1], second[-1]) == ("0", "1")
    assert not list(install.rglob("*.nbi"))


@pytest.mark.parametrize("model", ["fhs", "garch dist=gpd"])
def test_status_tells_when_resampled_residuals_would_drift(model):
    floated = eur_try()[:577]
    mean = np.mean(formulas.RISK_PATH(floated, "garch", output="residual"))
    assert f"residuals' mean is {mean:.2f}" in formulas.RISK_FIT(floated, model, "status")
    assert formulas.RISK_FIT(sp500(), model, "status") == "ok"
