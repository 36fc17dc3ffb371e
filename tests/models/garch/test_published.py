"""Fits against published benchmarks and against other implementations."""

import json

import numpy as np
import pytest
from arch import arch_model
from scipy import optimize
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.tools.numdiff import approx_hess

from riskfuncs import formulas
from tests.models.garch import plain
from tests.models.real_returns import eur_try, sp500
from tests.models.reference_data import benchmark, fitted, log_returns
from tests.needs import shared_file

DISTRIBUTIONS = ["normal", "t", "ged", "skewt"]


@pytest.mark.parametrize(
    ("suffix", "column"), [("", "coef"), (".se", "se_hessian"), (".robust_se", "se_qmle")]
)
def test_dem_gbp_garch(suffix, column):
    entry, returns = benchmark("dem2gbp_garch11_normal")
    fit = fitted(returns, "garch")
    assert [fit[name + suffix] for name in entry["order"]] == pytest.approx(
        entry["published"][column], rel=2e-5
    )


def test_nikkei_aparch():
    entry, returns = benchmark("nikkei_aparch11_normal")
    fit = fitted(returns, "aparch dist=normal")
    assert [fit[name] for name in entry["order"]] == pytest.approx(entry["published"]["coef"], abs=1e-4)
    errors = [fit[f"{name}.se"] for name in entry["order"]]
    assert errors == pytest.approx(entry["published"]["se_hessian"], rel=0.01)


@pytest.mark.parametrize("period", ["1998-09-01:2003-08-29", "2003-09-01:2008-08-29"])
@pytest.mark.parametrize("dist", DISTRIBUTIONS)
def test_ise_100(period, dist):
    expected = json.loads(shared_file("reference/apgarch_ise100.json").read_text(encoding="utf-8"))[period][
        dist
    ]
    returns, model = log_returns("ise100.csv", *period.split(":")), f"apgarch dist={dist}"
    path = np.ravel(formulas.RISK_PATH(returns, model))
    ours = {
        "next_var_long": formulas.VAR_APGARCH(returns, dist),
        "next_var_short": formulas.VAR_APGARCH(returns, dist, side="short"),
        "next_es_long": formulas.ES_APGARCH(returns, dist),
        "mean_var_long": path.mean(),
        "exceptions_long": np.sum(-returns > path),
        "exceptions_short": np.sum(returns > np.ravel(formulas.RISK_PATH(returns, model, side="short"))),
    }
    assert formulas.RISK_FIT(returns, model, "loglik") >= expected["loglik"] - 0.01
    assert ours == pytest.approx({key: expected[key] for key in ours}, rel=0.002)


HARD_CASES = {
    "S&P 500, where gamma goes to its bound": lambda: sp500()[-2000:],
    "EUR/TRY across February 2001": lambda: eur_try()[:1000],
    "EUR/TRY, 250 days that end after the float": lambda: eur_try()[320:570],
    "EUR/TRY, 250 days of 2018": lambda: eur_try()[4860:5110],
    "S&P 500, 250 calm days": lambda: sp500()[1260:1510],
    "S&P 500, 250 days of 2008": lambda: sp500()[2260:2510],
}


@pytest.mark.parametrize("case", HARD_CASES)
@pytest.mark.parametrize("dist", DISTRIBUTIONS)
def test_hard_cases_reach_a_likelihood_as_high_as_scipy_finds(case, dist):
    returns = HARD_CASES[case]()
    fit = fitted(returns, f"apgarch dist={dist}")
    parameters = [
        fit[key] for key in ("mu", "omega", "alpha", "gamma", "beta", "delta", "nu", "xi") if key in fit
    ]
    assert fit["loglik"] == pytest.approx(
        plain.daily_log_likelihood(returns, dist, parameters).sum(), abs=1e-4
    )
    assert fit["loglik"] >= plain.best_log_likelihood(returns, dist) - 0.01


@pytest.mark.parametrize("dist", ["normal", "t", "ged"])
@pytest.mark.parametrize(
    ("name", "specification"),
    [
        ("garch", {}),
        ("garch mean=zero", {"mean": "Zero"}),
        ("arch", {"vol": "ARCH"}),
        ("gjr", {"o": 1}),
        ("tgarch", {"o": 1, "power": 1.0}),
        ("pgarch", {"vol": "APARCH"}),
        ("apgarch", {"vol": "APARCH", "o": 1}),
    ],
)
def test_arch_gives_the_same_var(name, specification, dist):
    """arch starts its recursion differently, so the two agree closely and not exactly."""
    percent = 100 * eur_try()[1500:4800]
    theirs = arch_model(percent, dist=dist, **specification).fit(disp="off")
    shape = theirs.params[["nu"]] if dist != "normal" else None
    sigma = np.sqrt(theirs.forecast().variance.iloc[-1, 0])
    var = -(theirs.params.get("mu", 0) + sigma * theirs.model.distribution.ppf(0.01, shape))
    assert formulas.RISK_VAR(percent, f"{name} dist={dist}") == pytest.approx(var, rel=0.01)


def test_summed_variances_and_simulated_paths_are_archs():
    percent = 100 * sp500()[:3000]
    fit = fitted(percent, "gjr dist=t")
    weights = fit["alpha"] * (1 - fit["gamma"]) ** 2, 4 * fit["alpha"] * fit["gamma"]
    model = arch_model(percent, o=1, dist="t")
    model.distribution = type(model.distribution)(seed=5)
    theirs = model.fix([fit["mu"], fit["omega"], *weights, fit["beta"], fit["nu"]])
    summed = theirs.forecast(horizon=10).variance.iloc[-1].sum()
    var = -(10 * fit["mu"] + np.sqrt(summed) * model.distribution.ppf(0.01, [fit["nu"]]))
    assert formulas.RISK_VAR(percent, "gjr dist=t multiday=variance", 0.99, 10) == pytest.approx(
        var, rel=1e-6
    )
    paths = theirs.forecast(horizon=10, method="simulation", simulations=100_000).simulations.values[-1]
    for side, gains in (("long", paths.sum(axis=1)), ("short", -paths.sum(axis=1))):
        ours = formulas.RISK_VAR(percent, "gjr dist=t", 0.99, 10, side)
        assert ours == pytest.approx(-np.quantile(gains, 0.01), rel=0.025)


def test_ljung_box_is_statsmodels():
    returns = sp500()[:1500]
    fit, z = fitted(returns, "garch"), np.ravel(formulas.RISK_PATH(returns, "garch", output="residual"))
    assert [fit["q20"], fit["q20_p"]] == pytest.approx(acorr_ljungbox(z, [20]).iloc[0].tolist())
    assert [fit["q2_20"], fit["q2_20_p"]] == pytest.approx(
        acorr_ljungbox(z**2, [20], model_df=2).iloc[0].tolist()
    )


def test_the_second_step_keeps_the_normal_fit_and_finds_the_best_shape():
    returns = sp500()[:1500]
    first, both = fitted(returns, "garch"), fitted(returns, "garch dist=ged fit=twostep")
    z = np.ravel(formulas.RISK_PATH(returns, "garch", output="residual"))
    best = optimize.minimize_scalar(lambda nu: -plain.log_density(z, "ged", nu).sum(), (1, 2))
    assert [both[key] for key in ("omega", "alpha", "beta")] == [
        first[key] for key in ("omega", "alpha", "beta")
    ]
    assert both["nu"] == pytest.approx(best.x, rel=1e-5)
    assert both["k"] == 5


def test_filtered_historical_simulation_scales_the_residuals_quantile():
    returns = sp500()[:1500]
    fit = fitted(returns, "garch")
    sigma = plain.sigmas(returns, fit["mu"], fit["omega"], fit["alpha"], 0, fit["beta"], 2)
    quantile = np.quantile((returns - fit["mu"]) / sigma[:-1], 0.01)
    assert formulas.VAR_FHS(returns) == pytest.approx(-(fit["mu"] + sigma[-1] * quantile))


def test_errors_in_the_users_unit_are_those_of_the_plain_hessian():
    returns = np.ravel(formulas.RISK_SIMULATE(3000, 0.5, 0.1, 0.85, "skewt", 7, xi=1.2))
    fit = fitted(returns, "apgarch")
    keys = ["mu", "omega", "alpha", "gamma", "beta", "delta", "nu", "xi"]
    hessian = approx_hess(
        np.array([fit[key] for key in keys]),
        lambda at: plain.daily_log_likelihood(returns, "skewt", at).sum(),
    )
    expected = np.sqrt(np.diag(np.linalg.inv(-hessian)))
    assert [fit[f"{key}.se"] for key in keys] == pytest.approx(expected, rel=0.02)


def test_ten_skewed_days_on_both_sides_are_a_plain_simulation_of_the_reported_parameters():
    returns = sp500()[:1500]
    fit = fitted(returns, "apgarch")
    mu, omega, alpha, gamma, beta, delta = (
        fit[key] for key in ("mu", "omega", "alpha", "gamma", "beta", "delta")
    )
    grid = np.linspace(-25, 25, 50_001)
    cumulative = np.cumsum(np.exp(plain.log_density(grid, "skewt", fit["nu"], fit["xi"])))
    draws = np.interp(np.random.default_rng(1).random((10, 200_000)), cumulative / cumulative[-1], grid)
    sigma, sums = plain.sigmas(returns, mu, omega, alpha, gamma, beta, delta)[-1], 10 * mu
    for z in draws:
        error = sigma * z
        sums = sums + error
        sigma = (omega + alpha * (np.abs(error) - gamma * error) ** delta + beta * sigma**delta) ** (
            1 / delta
        )
    for side, gains in (("long", sums), ("short", -sums)):
        worst = np.sort(gains)[:2000]
        ours = [each(returns, None, 0.99, 10, side) for each in (formulas.VAR_APGARCH, formulas.ES_APGARCH)]
        assert ours == pytest.approx([-worst[-1], -worst.mean()], rel=0.025)
