"""The methods that take the days to be independent and alike."""

import itertools

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from riskfuncs.distributions.skewed_student import SkewedStudent
from riskfuncs.errors import FitError, InputError
from riskfuncs.formulas import RISK_ES, RISK_FIT, RISK_SIMULATION_SE, RISK_VAR

RETURNS = 0.001 + 0.01 * np.random.default_rng(8).standard_t(6, 1000)


def test_a_unit_variance_t_with_five_degrees():
    returns = (RETURNS - RETURNS.mean()) / RETURNS.std(ddof=1)
    assert RISK_VAR(returns, "student nu=5") == pytest.approx(2.60646, abs=5e-6)
    assert RISK_ES(returns, "student nu=5") == pytest.approx(3.44884, abs=5e-6)


def test_students_degrees_maximise_the_likelihood_at_the_samples_sd():
    z = (RETURNS - RETURNS.mean()) / RETURNS.std(ddof=1)
    best = optimize.minimize_scalar(
        lambda nu: -stats.t.logpdf(z, nu, scale=np.sqrt(1 - 2 / nu)).sum(), bounds=(2.1, 50)
    )
    assert RISK_FIT(RETURNS, "student", "nu") == pytest.approx(best.x, rel=1e-4)


@pytest.mark.parametrize("model", ["student", "cornish-fisher"])
@pytest.mark.parametrize("horizon", [1, 5])
def test_mean_zero_drops_only_the_mean(model, horizon):
    gap = RISK_VAR(RETURNS, f"{model} mean=zero", 0.99, horizon) - RISK_VAR(RETURNS, model, 0.99, horizon)
    assert gap == pytest.approx(horizon * RETURNS.mean())


def test_cornish_fisher_over_many_days_follows_the_cumulants_of_the_sum():
    returns = 0.01 * SkewedStudent(8, 0.8).draw(np.random.default_rng(9), 5000)
    assert RISK_VAR(returns, "cornish-fisher", 0.99, 10) == pytest.approx(
        RISK_VAR(returns, "bootstrap paths=1000000", 0.99, 10), rel=0.005
    )


@pytest.mark.parametrize("returns", [np.append(RETURNS, -0.3), np.linspace(-1, 1, 500)])
def test_cornish_fisher_is_refused_where_it_is_not_monotone(returns):
    with pytest.raises(FitError, match="not monotone"):
        RISK_VAR(returns, "cornish-fisher")


def test_one_bootstrapped_day_is_the_sample_itself():
    assert RISK_VAR(RETURNS[:250], "bootstrap") == -np.sort(RETURNS[:250])[2]
    assert RISK_SIMULATION_SE(RETURNS, "bootstrap") == 0


@pytest.mark.parametrize(("block", "pieces"), [(1, [1, 1, 1]), (2, [2, 1]), (3, [3, 3, 1]), (5, [4])])
def test_the_bootstrap_nears_the_distribution_of_all_its_possible_paths(block, pieces):
    returns = RETURNS[:40]
    sums = [[np.roll(returns, -first)[:days].sum() for first in range(40)] for days in pieces]
    every_path = np.sort([sum(path) for path in itertools.product(*sums)])
    expected = -every_path[: len(every_path) // 20].mean()
    arguments = (returns, f"bootstrap block={block}", 0.95, sum(pieces))
    error = RISK_SIMULATION_SE(*arguments, "long", "es")
    assert RISK_ES(*arguments) == pytest.approx(expected, abs=4 * error + 1e-12)
    assert error < 0.01 * expected


def test_blocks_keep_the_runs_that_single_days_break_up():
    trending = np.convolve(RETURNS, np.ones(5), "valid") - 5 * RETURNS.mean()
    assert RISK_VAR(trending, "bootstrap block=5", 0.99, 20) > 1.5 * RISK_VAR(trending, "bootstrap", 0.99, 20)


@pytest.mark.parametrize("model", ["bootstrap", "kernel", "montecarlo paths=250"])
def test_a_quantile_that_the_sample_cannot_hold_is_refused(model):
    for function in (RISK_VAR, RISK_ES):
        with pytest.raises(InputError, match="too short"):
            function(RETURNS[:250], model, 0.999)


def test_the_kernel_is_scipys_at_the_same_bandwidth():
    density = stats.gaussian_kde(RETURNS, 0.004 / RETURNS.std(ddof=1))
    var = RISK_VAR(RETURNS, "kernel bandwidth=0.004", 0.975)
    assert density.integrate_box_1d(-np.inf, -var) == pytest.approx(0.025, rel=1e-9)
    gains = np.linspace(-0.2, -var, 4001)
    shortfall = -np.trapezoid(gains * density(gains), gains) / 0.025
    assert RISK_ES(RETURNS, "kernel bandwidth=0.004", 0.975) == pytest.approx(shortfall, rel=1e-4)


def test_the_default_bandwidth_is_silvermans():
    spread = min(RETURNS.std(ddof=1), stats.iqr(RETURNS) / 1.34)
    assert RISK_FIT(RETURNS, "kernel", "bandwidth") == pytest.approx(0.9 * spread * 1000**-0.2)


def test_mostly_stale_prices_still_have_a_bandwidth():
    stale = np.where(np.arange(1000) % 4, 0, RETURNS)
    assert RISK_FIT(stale, "kernel", "bandwidth") == pytest.approx(0.9 * stale.std(ddof=1) * 1000**-0.2)


def test_a_bandwidth_in_the_wrong_unit_is_refused():
    with pytest.raises(InputError, match="unit of the returns"):
        RISK_VAR(RETURNS, "kernel bandwidth=0.3")


@pytest.mark.parametrize(
    ("options", "exact", "horizon"),
    [
        ("", "normal", 1),
        ("", "normal", 10),
        ("vol=ewma decay=0.97", "ewma decay=0.97", 10),
        ("vol=garch", "garch", 1),
    ],
)
@pytest.mark.parametrize(("function", "measure"), [(RISK_VAR, "var"), (RISK_ES, "es")])
def test_monte_carlo_scatters_about_the_closed_form_by_its_standard_error(
    options, exact, horizon, function, measure
):
    models = [f"montecarlo {options} paths=10000 seed={seed}" for seed in range(100)]
    figures = np.array([function(RETURNS, model, 0.99, horizon) for model in models])
    errors = [RISK_SIMULATION_SE(RETURNS, model, 0.99, horizon, "long", measure) for model in models]
    assert figures.mean() == pytest.approx(function(RETURNS, exact, 0.99, horizon), abs=0.4 * figures.std())
    assert np.mean(errors) == pytest.approx(figures.std(), rel=0.25)


def test_decay_without_ewma_is_refused():
    with pytest.raises(InputError, match="vol=ewma"):
        RISK_VAR(RETURNS, "montecarlo decay=0.9")


@pytest.mark.parametrize(("model", "count"), [("normal", 2), ("student", 3), ("student nu=5 mean=zero", 1)])
def test_the_likelihood_is_that_of_the_reported_distribution(model, count):
    fit = dict(RISK_FIT(RETURNS, model))
    nu = fit.get("nu")
    distribution = (
        stats.t(nu, fit["mu"], fit["sigma"] * np.sqrt(1 - 2 / nu))
        if nu
        else stats.norm(fit["mu"], fit["sigma"])
    )
    loglik = distribution.logpdf(RETURNS).sum()
    assert [fit["loglik"], fit["aic"]] == pytest.approx([loglik, 2 * count - 2 * loglik])


def test_ewmas_likelihood_takes_each_days_variance_from_the_days_before():
    squares = pd.Series([np.mean(RETURNS**2), *RETURNS[:-1] ** 2])
    sigma = np.sqrt(squares.ewm(alpha=0.06, adjust=False).mean())
    assert RISK_FIT(RETURNS, "ewma", "loglik") == pytest.approx(stats.norm.logpdf(RETURNS, 0, sigma).sum())


def test_students_status_tells_of_degrees_on_a_bound():
    assert RISK_FIT(np.linspace(-1, 1, 500), "student", "status") == "on a bound: nu"


def test_a_key_of_another_model_is_not_taken_for_a_misspelling():
    with pytest.raises(InputError, match=r"This model has no nu\. It has: mu, sigma, loglik"):
        RISK_FIT(RETURNS, "normal", "NU.SE")


def test_a_handful_of_returns_is_not_resampled():
    with pytest.raises(InputError, match="at least 10 returns, and has 3"):
        RISK_VAR([0.01, -0.02, 0.005], "historical", 0.99, 10)
