"""Every closed form against quadrature of the density, and the densities against SciPy's."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

from riskfuncs.distributions.ged import Ged
from riskfuncs.distributions.normal import Normal
from riskfuncs.distributions.skewed_student import SkewedStudent
from riskfuncs.distributions.student import Student

DISTRIBUTIONS = [
    Normal(),
    Student(4.5),
    Student(200),
    Ged(0.8),
    Ged(1.4),
    Ged(3),
    SkewedStudent(5, 0.7),
    SkewedStudent(6.1, 1.09),
    SkewedStudent(30, 3),
]
every_distribution = pytest.mark.parametrize("distribution", DISTRIBUTIONS, ids=str)


def expectation(distribution, function, up_to=math.inf):
    edges = [-math.inf, *(edge for edge in (-3, -1, 0, 1, 3) if edge < up_to), up_to]
    pieces = zip(edges[:-1], edges[1:], strict=True)  # noqa: RUF007
    return sum(
        integrate.quad(lambda x: function(x) * distribution.density(np.asarray(x)), *piece)[0]
        for piece in pieces
    )


@every_distribution
def test_it_is_a_density_with_zero_mean_and_unit_variance(distribution):
    moments = [expectation(distribution, lambda x, k=k: x**k) for k in range(3)]
    assert moments == pytest.approx([1, 0, 1], abs=1e-6)


@every_distribution
@pytest.mark.parametrize("tail", [0.0001, 0.01, 0.45, 0.8])
def test_quantile_cdf_and_tail_mean(distribution, tail):
    quantile = distribution.quantile(tail)
    assert expectation(distribution, lambda x: 1, quantile) == pytest.approx(tail, rel=1e-5)
    assert distribution.cdf(np.array([quantile]))[0] == pytest.approx(tail, rel=1e-9)
    assert distribution.tail_mean(tail) == pytest.approx(
        expectation(distribution, lambda x: x, quantile) / tail, rel=1e-5
    )


@every_distribution
@pytest.mark.parametrize("power", [0.5, 1.3, 3.5])
def test_half_moments(distribution, power):
    below = expectation(distribution, lambda x: abs(x) ** power, 0)
    above = expectation(distribution, lambda x: abs(x) ** power) - below
    assert distribution.half_moments(power) == pytest.approx((below, above), rel=1e-5)


def test_a_moment_that_the_tails_lack_is_infinite():
    assert Student(3).absolute_moment(3.5) == SkewedStudent(3, 1.2).absolute_moment(3) == math.inf


def test_a_moment_that_barely_exists():
    assert SkewedStudent(2.05, 1).half_moments(2) == pytest.approx((0.5, 0.5), rel=1e-6)


@every_distribution
def test_draws_follow_the_distribution(distribution):
    assert stats.kstest(distribution.draw(np.random.default_rng(3), 50_000), distribution.cdf).pvalue > 0.001


@pytest.mark.parametrize(
    ("distribution", "theirs"), [(Student(5), stats.t(5)), (Ged(1.3), stats.gennorm(1.3))]
)
def test_densities_are_scipys(distribution, theirs):
    x = np.linspace(-6, 6, 25)
    assert distribution.density(x) == pytest.approx(theirs.pdf(x * theirs.std()) * theirs.std())


def test_the_t_has_unit_variance_not_unit_scale():
    assert (Student(5).quantile(0.01), Student(5).tail_mean(0.01)) == pytest.approx(
        (-2.60646, -3.44884), abs=1e-5
    )


@pytest.mark.parametrize(
    ("distribution", "gamma", "delta", "alpha", "beta", "persistence"),
    [
        (Normal(), 0.08215, 2.52427, 0.11536, 0.79642, 0.9422),
        (SkewedStudent(6.11168, math.exp(0.0827)), 0.14773, 1.92725, 0.12325, 0.84264, 0.962066),
        (SkewedStudent(11.05424, math.exp(-0.0221)), 0.38932, 1.39426, 0.09011, 0.85606, 0.933342),
    ],
)
def test_persistence_of_the_apgarch_papers_estimates(distribution, gamma, delta, alpha, beta, persistence):
    below, above = distribution.half_moments(delta)
    ours = alpha * ((1 + gamma) ** delta * below + (1 - gamma) ** delta * above) + beta
    assert ours == pytest.approx(persistence, abs=2e-5)
