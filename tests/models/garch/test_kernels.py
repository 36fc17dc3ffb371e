"""The compiled pieces against plain twins."""

import math

import numpy as np
import pytest
from scipy import special

from riskfuncs.models.garch.kernels import arithmetic, elementary, entries, selection
from riskfuncs.models.garch.process import Equation
from riskfuncs.models.garch.space import space_of
from tests.models.garch import plain

SHAPES = {"normal": (0, 0), "t": (1 / 6, 0), "ged": (1.3, 0), "skewt": (1 / 5, -0.2)}


def test_logarithms_and_exponentials_are_good_to_the_last_digits():
    powers = np.random.default_rng(0).uniform(-1, 1, 5000) * np.repeat([1e-6, 0.1, 1, 30, 290], 1000)
    out = np.empty(len(powers))
    elementary.exp_into(powers, 1.0, out, len(out))
    assert np.all(np.abs(out / np.exp(powers) - 1) < 5e-16 * (2 + np.abs(powers)))
    elementary.log_into(np.exp(powers), out, len(out))
    np.testing.assert_allclose(out, np.log(np.exp(powers)), rtol=2e-15)


@pytest.mark.parametrize("n", [0, 1, 3, 15, 16, 17, 50, 1001])
def test_sums_take_each_of_the_first_n_terms(n):
    x, y = np.random.default_rng(n).lognormal(size=(2, n + 20))
    assert arithmetic.total(x, n) == pytest.approx(math.fsum(x[:n]), rel=1e-14)
    assert arithmetic.dot(x[1:], y, n) == pytest.approx(math.fsum(x[1 : n + 1] * y[:n]), rel=1e-14)
    logs = elementary.total_log(x, np.empty(n), np.empty(n), n)
    assert logs == pytest.approx(math.fsum(np.log(x[:n])), abs=1e-12)


@pytest.mark.parametrize("count", [1, 2, 11, 60, 101])
def test_the_lowest_values_come_first_and_none_is_lost(count):
    rows = np.random.default_rng(count).standard_normal((20, 101)).round(1)
    ordered = np.sort(rows)
    selection.lowest_first(rows, count)
    assert np.array_equal(rows[:, :count], ordered[:, :count])
    assert np.array_equal(np.sort(rows), ordered)


def test_digamma():
    x = [0.05, 0.5, 1.025, 3.3, 12, 100.5]
    assert [elementary.digamma(float(each)) for each in x] == pytest.approx(special.digamma(x), rel=1e-12)


@pytest.mark.parametrize("dist", SHAPES)
@pytest.mark.parametrize(
    ("family", "delta", "n"),
    [("apgarch", 1.4, 301), ("apgarch", 0.7, 302), ("gjr", 2, 303), ("tgarch", 1, 304)],
)
def test_likelihood_gradient_and_scores(dist, family, delta, n):
    y = np.random.default_rng(n).standard_t(6, n)
    space = space_of(Equation(family, dist))
    theta = np.array([0.03, 0.06, 0.1, 0.35, 0.85, delta, *SHAPES[dist]], float)

    def daily(at):
        shape = {"normal": [], "ged": [at[6]]}.get(dist, [1 / (at[6] or 1), math.exp(at[7])])
        return plain.daily_log_likelihood(y, dist, [*at[:6], *shape])

    steps = 1e-7 * np.eye(8)[space.free]
    differences = np.array([(daily(theta + step) - daily(theta - step)) / 2e-7 for step in steps])
    loglik, gradient, scores = entries.evaluate(y, space.density, space.lower, space.upper, theta)
    assert loglik == pytest.approx(daily(theta).sum(), rel=1e-13)
    assert gradient[space.free] == pytest.approx(differences.sum(axis=1), rel=1e-5, abs=1e-4)
    np.testing.assert_allclose(scores[space.free], differences, rtol=1e-4, atol=1e-6)
