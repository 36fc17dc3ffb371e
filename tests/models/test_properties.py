"""What holds for every model in the table of names."""

import numpy as np
import pytest

import riskfuncs
from riskfuncs import formulas
from riskfuncs.models.catalogue import METHODS, parse_model
from tests.models.real_returns import sp500

VARIANTS = [
    "normal mean=zero",
    "historical rule=inner",
    "bootstrap block=5",
    "garch dist=ged fit=twostep",
    "garch dist=gpd",
    "garch p=2",
    "montecarlo vol=ewma",
    "montecarlo vol=garch",
    "gev estimator=mle",
    "gpd estimator=pwm",
    "jump size=gamma",
]
every_model = pytest.mark.parametrize("model", [*METHODS, *VARIANTS])
RETURNS = np.ravel(formulas.RISK_SIMULATE(1300, 4e-6, 0.07, 0.89, "skewt", 9, seed=4, mu=3e-4, xi=0.9))


def quick(model):
    return f"{model} paths=4000" if hasattr(parse_model(model), "paths") else model


def through_arch(model):
    equation = getattr(parse_model(model), "equation", None)
    return equation is not None and not equation.is_compiled


def rolled(function, returns, model, **arguments):
    return np.array([row[0] for row in function(returns, quick(model), 1000, **arguments)[1000:]])


@every_model
@pytest.mark.parametrize("horizon", [1, 5])
def test_scale_sides_and_order(model, horizon):
    def figures(returns, confidence, side):
        functions = (formulas.RISK_VAR, formulas.RISK_ES)
        return np.array([each(returns, quick(model), confidence, horizon, side) for each in functions])

    for side in ("long", "short"):
        (var_95, es_95), (var_99, es_99) = figures(RETURNS, 0.95, side), figures(RETURNS, 0.99, side)
        assert 0 < var_95 < var_99 <= es_99
        assert var_95 <= es_95 < es_99
    assert figures(250 * RETURNS, 0.99, "long") == pytest.approx(
        250 * figures(RETURNS, 0.99, "long"), rel=1e-4
    )
    assert figures(RETURNS, 0.99, "short").tolist() == figures(-RETURNS, 0.99, "long").tolist()


@every_model
def test_every_multiday_route(model):
    def var(route, horizon, returns=RETURNS):
        return formulas.RISK_VAR(returns, f"{quick(model)} multiday={route}", 0.95, horizon)

    assert var("sqrt", 9) == pytest.approx(3 * var("own", 1))
    assert 1.5 * var("own", 1) < var("variance", 9) < 5 * var("own", 1)
    assert var("nonoverlap", 2, RETURNS[1:]) == pytest.approx(var("own", 1, RETURNS[2::2] + RETURNS[3::2]))


@every_model
@pytest.mark.parametrize("arguments", [{}, {"refit": 3, "horizon": 2}], ids=["daily", "held"])
def test_changing_a_day_moves_no_forecast_up_to_it(model, arguments):
    day = 4 if through_arch(model) else 57
    returns = RETURNS[: 1000 + day + 4]
    changed = returns.copy()
    changed[1000 + day] = -0.045
    before, after = (rolled(formulas.ROLLING_ES, each, model, **arguments) for each in (returns, changed))
    assert before[: day + 1].tolist() == after[: day + 1].tolist()
    assert before[-1] != after[-1]


@every_model
def test_a_rolling_row_is_the_one_off_figure_on_its_window(model):
    count = 5 if through_arch(model) else 200
    returns = (RETURNS if model == "cornish-fisher" else sp500()[3000:])[: 1000 + count]
    for rolling, one_off in (
        (formulas.ROLLING_VAR, formulas.RISK_VAR),
        (formulas.ROLLING_ES, formulas.RISK_ES),
    ):
        expected = np.array([one_off(returns[i : i + 1000], quick(model)) for i in range(count)])
        gaps = np.abs(rolled(rolling, returns, model) / expected - 1)
        is_iterative = "garch" in type(parse_model(model)).__module__ or "garch" in model or "jump" in model
        assert np.mean(gaps < 0.005) >= 0.99 if is_iterative else gaps.max() < 1e-5


@every_model
@pytest.mark.parametrize("route", ["own", "sqrt", "variance"])
def test_a_short_multiday_row_in_percent_stands_beside_its_day_among_blanks(model, route):
    text, percent = f"{quick(model)} multiday={route}", (100 * RETURNS[:1002]).tolist()
    cells = ["Return", None, *percent[:500], "", *percent[500:1001], None, percent[1001], None]
    column = [cell for (cell,) in formulas.ROLLING_ES(cells, text, 1000, 97.5, 3, "short")]
    first, second = (100 * formulas.RISK_ES(-RETURNS[i : i + 1000], text, 0.975, 3) for i in (0, 1))
    assert column == [""] * 1003 + [pytest.approx(first, rel=5e-4), "", pytest.approx(second, rel=5e-4)]


@every_model
def test_the_distribution_function_undoes_the_var(model):
    fit = riskfuncs.fit(RETURNS, quick(model))
    assert fit.cdf(-fit.var(0.95, side="short"), side="short") == pytest.approx(0.05, abs=0.003)


@every_model
def test_fit_table_and_path(model):
    assert isinstance(formulas.RISK_FIT(RETURNS, model, "status"), str)
    path = np.ravel(formulas.RISK_PATH(RETURNS, quick(model), 0.95))
    assert 0.025 < np.mean(path < -RETURNS) < 0.075
