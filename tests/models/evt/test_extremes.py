import numpy as np
import pytest
from scipy import stats

from riskfuncs.errors import FitError, InputError
from riskfuncs.formulas import RISK_ES, RISK_FIT, RISK_VAR
from tests.models.reference_data import benchmark, fitted, log_returns

RETURNS = 0.01 * np.random.default_rng(3).standard_t(4, 2000)


def test_port_pirie():
    entry, levels = benchmark("portpirie_gev")
    fit = fitted(levels, "gev block=1 estimator=mle", "short")
    assert [fit[key] for key in entry["order"]] == pytest.approx(entry["measured"]["coef"], abs=1e-5)
    assert [fit[f"{key}.se"] for key in entry["order"]] == pytest.approx(entry["measured"]["se"], rel=1e-3)
    assert fit["loglik"] == pytest.approx(entry["measured"]["loglik"], abs=1e-6)
    assert fit["xi.se"] ** 2 == pytest.approx(entry["published"]["var_xi"], abs=5e-6)
    assert fit["family"] == "Weibull"


@pytest.mark.parametrize(
    ("name", "threshold"), [("rain_gpd_u30", 30), ("danish_gpd", 10), ("danish_gpd", 20)]
)
def test_pareto_benchmarks(name, threshold):
    entry, losses = benchmark(name)
    expected = entry["measured"].get(f"u{threshold}", entry["measured"])
    fit = fitted(losses, f"gpd threshold={threshold}", "short")
    assert fit["exceedances"] == expected["exceedances"]
    assert [fit["sigma"], fit["xi"]] == pytest.approx(expected["coef"], rel=2e-5)
    assert [fit["sigma.se"], fit["xi.se"]] == pytest.approx(expected["se"], rel=1e-4)
    assert fit["loglik"] == pytest.approx(expected["loglik"], abs=1e-6)


def test_the_evt_papers_sample_gives_what_a_separate_implementation_found():
    returns = log_returns("ise100_weekdays_padded.csv", "1998-01-01", "2002-01-03")
    fit = fitted(returns, "gev", "short")
    assert [fit["mu"], fit["sigma"], fit["xi"]] == pytest.approx([0.0537, 0.0246, 0.0657], abs=5e-5)
    assert (fit["family"], fit["blocks"], fit["left_out"]) == ("Fréchet", 52, 6)


@pytest.mark.parametrize("seed", range(8))
def test_likelihood_fits_are_at_least_as_good_as_scipys(seed):
    returns = np.random.default_rng(seed).standard_t(2 + seed, 1000)
    maxima = (-returns).reshape(-1, 20).max(axis=1)
    theirs = stats.genextreme.fit(maxima, 0.0)
    fit = fitted(returns, "gev estimator=mle")
    assert fit["loglik"] >= stats.genextreme.logpdf(maxima, *theirs).sum() - 1e-9
    assert [-fit["xi"], fit["mu"], fit["sigma"]] == pytest.approx(theirs, abs=1e-3)

    losses = np.sort(-returns)
    xi, _, sigma = stats.genpareto.fit(losses[-100:] - losses[-101], floc=0)
    fit = fitted(returns, "gpd")
    assert [fit["xi"], fit["sigma"], fit["threshold"]] == pytest.approx([xi, sigma, losses[-101]], abs=1e-3)


@pytest.mark.parametrize("xi", [-0.2, 0.15])
@pytest.mark.parametrize("model", ["gev block=1", "gpd threshold=0 estimator=pwm"])
def test_moment_estimates_centre_on_the_truth_and_spread_as_their_errors_say(model, xi):
    distribution = stats.genextreme(-xi, scale=2) if model.startswith("gev") else stats.genpareto(xi, scale=2)
    samples = distribution.rvs((150, 120), random_state=4)
    fits = [fitted(np.append(each, -1) if "gpd" in model else each, model, "short") for each in samples]
    for key, truth in (("xi", xi), ("sigma", 2)):
        estimates = np.array([fit[key] for fit in fits])
        assert estimates.mean() == pytest.approx(truth, abs=0.4 * estimates.std())
        assert np.mean([fit[f"{key}.se"] for fit in fits]) == pytest.approx(estimates.std(), rel=0.2)


def test_hill_and_pickands_find_a_pure_pareto_tail_with_the_stated_errors():
    samples = np.random.default_rng(5).random((200, 2000)) ** -0.4
    fits = [fitted(-each, "gpd tail=0.2") for each in samples]
    for key in ("hill", "pickands"):
        estimates = np.array([fit[key] for fit in fits])
        assert estimates.mean() == pytest.approx(0.4, abs=0.25 * estimates.std())
        assert np.mean([fit[f"{key}.se"] for fit in fits]) == pytest.approx(estimates.std(), rel=0.15)


def test_pareto_var_and_es_are_the_textbook_formulas():
    fit = fitted(RETURNS, "gpd")
    u, sigma, xi = fit["threshold"], fit["sigma"], fit["xi"]
    var = u + sigma / xi * ((0.001 / 0.1) ** -xi - 1)
    assert RISK_VAR(RETURNS, "gpd", 0.999) == pytest.approx(var)
    assert RISK_ES(RETURNS, "gpd", 0.999) == pytest.approx((var + sigma - xi * u) / (1 - xi))


@pytest.mark.parametrize("confidence", [0.9, 0.99, 0.9999])
def test_the_daily_basis_takes_the_confidence_to_the_power_of_the_block(confidence):
    fit = fitted(RETURNS, "gev")
    distribution = stats.genextreme(-fit["xi"], fit["mu"], fit["sigma"])
    assert RISK_VAR(RETURNS, "gev basis=block", confidence) == pytest.approx(distribution.ppf(confidence))
    assert RISK_VAR(RETURNS, "gev", confidence) == pytest.approx(distribution.ppf(confidence**20))
    assert RISK_ES(RETURNS, "gev basis=block", confidence) == pytest.approx(
        distribution.expect(lb=distribution.ppf(confidence), conditional=True), rel=1e-5
    )


@pytest.mark.parametrize("model", ["gev", "gpd"])
def test_inside_the_fitted_tail_the_sample_answers(model):
    assert RISK_VAR(RETURNS, model, 0.6) == RISK_VAR(RETURNS, "historical rule=rank", 0.6)


@pytest.mark.parametrize("model", ["gev", "gpd"])
def test_a_long_period_nears_the_central_limit(model):
    returns = np.random.default_rng(6).normal(0.001, 0.01, 4000)
    assert RISK_VAR(returns, f"{model} paths=20000", 0.95, 60) == pytest.approx(
        RISK_VAR(returns, "normal", 0.95, 60), rel=0.06
    )


def test_blocks_can_be_counted_from_the_latest_day():
    crashed = np.append(RETURNS, -0.3)
    assert RISK_FIT(crashed, "gev", "xi") == RISK_FIT(RETURNS, "gev", "xi")
    assert "worst loss" in RISK_FIT(crashed, "gev", "status")
    assert RISK_FIT(crashed, "gev align=end", "xi") == RISK_FIT(crashed[1:], "gev", "xi")


@pytest.mark.parametrize("model", ["gpd", "gev estimator=mle"])
@pytest.mark.parametrize("horizon", [1, 10])
def test_an_infinite_es_is_refused_at_every_horizon(model, horizon):
    returns = np.random.default_rng(7).standard_t(0.6, 2000)
    assert RISK_VAR(returns, f"{model} paths=1000", 0.99, horizon) > 0
    with pytest.raises(FitError, match="ES is infinite"):
        RISK_ES(returns, f"{model} paths=1000", 0.99, horizon)
    assert "infinite" in RISK_FIT(returns, model, "status")


def test_moments_say_when_the_tail_is_too_heavy_for_them():
    fit = fitted(np.random.default_rng(7).standard_t(0.6, 2000), "gev")
    assert "estimator=mle" in fit["status"]
    assert fit["xi.se"] == ""


def test_a_tail_that_ends_at_the_data_sits_on_its_bound():
    returns = np.concatenate([-np.sqrt(np.linspace(0.01, 1, 20)), np.linspace(0, 1, 180)])
    fit = fitted(returns, "gpd")
    assert (fit["xi"], fit["xi.se"], fit["status"]) == (-1, "", "on a bound: xi")
    assert RISK_VAR(returns, "gpd") == pytest.approx(0.9)


@pytest.mark.parametrize(
    ("model", "returns", "error", "reason"),
    [
        ("gpd threshold=1", RETURNS, InputError, "Only 0 of 2,000 losses"),
        ("gpd threshold=-0.02", RETURNS, InputError, "positive loss"),
        ("gpd threshold=0.02 tail=0.1", RETURNS, InputError, "Keep one"),
        ("gpd", RETURNS[:99], InputError, "at least 100"),
        ("gev", RETURNS[:199], InputError, "at least 200"),
        ("gev", RETURNS.clip(-0.001, None), FitError, "fewer than three different values"),
        ("gpd threshold=0.5", np.sign(RETURNS), FitError, "fewer than three different values"),
        ("gev estimator=mle", RETURNS.clip(-0.02, None), FitError, "no maximum"),
    ],
)
def test_refusals(model, returns, error, reason):
    with pytest.raises(error, match=reason):
        RISK_VAR(returns, model)


def test_the_block_basis_has_no_longer_horizon_of_its_own():
    with pytest.raises(InputError, match="basis=daily"):
        RISK_VAR(RETURNS, "gev basis=block", 0.99, 10)


@pytest.mark.parametrize("model", ["gev", "gev estimator=mle", "gpd", "gpd estimator=pwm"])
def test_every_estimator_has_the_same_keys(model):
    fit = fitted(RETURNS, model)
    assert {name + end for name in ("mu", "sigma", "xi") for end in ("", ".se", ".robust_se")} <= set(fit)
    assert fit["mu"] == fit.get("threshold", fit["mu"]) > 0
    assert fit["xi.robust_se"] == pytest.approx(fit["xi.se"], rel=0.5)
