import math

import numpy as np
import pytest
from scipy import integrate, stats

from riskfuncs.distributions.cornish_fisher import Expansion
from riskfuncs.distributions.extremes import ExtremeValue, Pareto
from riskfuncs.distributions.mixture import NormalMixture
from riskfuncs.distributions.spliced import Spliced
from riskfuncs.errors import FitError

SHAPES = [-0.6, -1e-12, 0.0, 1e-9, 0.25, 0.7]
SAMPLE = np.sort(np.random.default_rng(1).standard_t(5, 200))
SPLICED = Spliced(Pareto(-SAMPLE[20], 0.7, 0.2).with_lower_threshold(0.1), SAMPLE, 20)
SMOOTH_DISTRIBUTIONS = [
    *(distribution(0.3, 1.7, xi) for distribution in (ExtremeValue, Pareto) for xi in SHAPES),
    NormalMixture(np.array([0.98, 0.02]), np.array([0.1, -3.0]), np.array([1.0, 4.0])),
    Expansion(-0.5, 3.0),
    Expansion(0.0, 0.0),
]


@pytest.mark.parametrize("distribution", [*SMOOTH_DISTRIBUTIONS, SPLICED])
@pytest.mark.parametrize("tail", [0.001, 0.025, 0.3])
def test_tail_mean_is_the_mean_of_the_quantiles(distribution, tail):
    steps = [math.log(k / 200) for k in range(20, 60)] if distribution is SPLICED and tail > 0.1 else None
    area, _ = integrate.quad(
        lambda u: distribution.quantile(math.exp(u)) * math.exp(u),
        -80,
        math.log(tail),
        points=steps,
        limit=500,
    )
    assert distribution.tail_mean(tail) == pytest.approx(area / tail, rel=1e-6)


@pytest.mark.parametrize("distribution", SMOOTH_DISTRIBUTIONS)
def test_cdf_inverts_the_quantile(distribution):
    tails = [1e-5, 0.01, 0.4, 0.9]
    assert distribution.cdf(np.array([distribution.quantile(each) for each in tails])) == pytest.approx(
        tails, rel=2e-5
    )


@pytest.mark.parametrize("distribution", [*SMOOTH_DISTRIBUTIONS, SPLICED])
def test_draws_follow_the_cdf(distribution):
    draws = np.sort(distribution.draw(np.random.default_rng(2), 100_000))
    probes = draws[[999, 4999, 29_999, 79_999]]
    assert distribution.cdf(probes) == pytest.approx(
        np.searchsorted(draws, probes, "right") / len(draws), abs=0.005
    )


@pytest.mark.parametrize("xi", SHAPES)
def test_extreme_distributions_are_scipys_distributions_of_the_loss(xi):
    losses = np.array([-50.0, -1.0, 0.5, 2.0, 3.0, 40.0])
    for ours, theirs in (
        (ExtremeValue(0.3, 1.7, xi), stats.genextreme(-xi, 0.3, 1.7)),
        (Pareto(0.3, 1.7, xi), stats.genpareto(xi, 0.3, 1.7)),
    ):
        assert -ours.quantile(0.01) == pytest.approx(theirs.isf(0.01))
        assert ours.cdf(-losses) == pytest.approx(theirs.sf(losses))
        assert np.exp(ours.log_density(-losses)) == pytest.approx(theirs.pdf(losses))


def test_a_positive_shape_is_a_heavy_tail():
    assert -ExtremeValue(0, 1, 0.25).quantile(0.01) == pytest.approx(8.63324, abs=5e-6)


def test_the_evt_papers_parameters_give_its_block_quantiles():
    distribution = ExtremeValue(0.05623757, 0.0246110, 0.068374)
    assert [-distribution.quantile(0.05), -distribution.quantile(0.01)] == pytest.approx(
        [0.13729, 0.18928], abs=5e-6
    )
    day = distribution.single_day(20)
    assert [-day.quantile(0.05), -day.quantile(0.01)] == pytest.approx([0.0556, 0.0980], abs=5e-5)
    assert day.quantile(0.01) == pytest.approx(distribution.quantile(1 - 0.99**20))


@pytest.mark.parametrize("distribution", [ExtremeValue(0, 1, 1.0), Pareto(0, 1, 1.3)])
def test_a_shape_of_one_or_more_has_a_quantile_but_no_tail_mean(distribution):
    assert math.isfinite(distribution.quantile(0.01))
    with pytest.raises(FitError, match="ES is infinite"):
        distribution.tail_mean(0.01)


def test_spliced_quantiles_never_fall_though_the_tail_overlaps_the_sample():
    distribution = Spliced(Pareto(-1.0, 0.3, 0.1), SAMPLE, 20)
    assert np.diff([distribution.quantile(each) for each in np.linspace(0.001, 0.999, 999)]).min() >= 0


def test_the_expansion_is_the_textbook_formula():
    z, skewness, excess = stats.norm.ppf(0.01), -0.5, 3.0
    textbook = (
        z + (z**2 - 1) * skewness / 6 + (z**3 - 3 * z) * excess / 24 - (2 * z**3 - 5 * z) * skewness**2 / 36
    )
    assert Expansion(skewness, excess).quantile(0.01) == pytest.approx(textbook)


@pytest.mark.parametrize(
    ("skewness", "excess", "monotone"),
    [
        (0, 7.9, True),
        (0, 8.1, False),
        (1, 2, True),
        (1, 1, False),
        (2.6, 12, False),
        (0, -0.2, True),
        (0, -0.3, False),
    ],
)
def test_the_expansions_domain(skewness, excess, monotone):
    assert Expansion(skewness, excess).is_monotone() is monotone
