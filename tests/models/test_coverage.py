"""On long samples simulated from a model, its one-day VaR is exceeded at the stated rate, out of sample."""

import numpy as np
import pytest
from arch.univariate import APARCH, EGARCH, FIGARCH, GARCH
from scipy import stats

from riskfuncs.distributions.cornish_fisher import Expansion
from riskfuncs.distributions.ged import Ged
from riskfuncs.distributions.normal import Normal
from riskfuncs.distributions.skewed_student import SkewedStudent
from riskfuncs.distributions.student import Student
from riskfuncs.models.catalogue import METHODS, parse_model

FITTED_DAYS, TESTED_DAYS = 10_000, 30_000
DAYS = FITTED_DAYS + TESTED_DAYS


def independent(distribution):
    return lambda generator: 0.05 + distribution.draw(generator, DAYS)


def clustered(process, parameters, distribution=None):
    """Simulated by arch, so that the recursion is not ours."""

    def simulate(generator):
        draw = (distribution or Normal()).draw
        return 0.05 + process.simulate(parameters, DAYS, lambda count: draw(generator, count))[0]

    return simulate


def ewma(generator):
    """The variance of a true EWMA process dies away, so only a slow decay survives this many days."""
    z = generator.standard_normal(DAYS)
    return z * np.sqrt(np.append(1, np.cumprod(0.99 + 0.01 * z[:-1] ** 2)))


def extreme(generator):
    return -stats.genextreme.rvs(-0.15, size=DAYS, random_state=generator)


def pareto(generator):
    return 1.25 - stats.genpareto.rvs(0.2, size=DAYS, random_state=generator)


def jumpy(draw_sums):
    def simulate(generator):
        return PLAIN_GARCH(generator) + draw_sums(generator, generator.poisson(0.006, DAYS))

    return simulate


def power(gamma, delta, distribution=None):
    return clustered(APARCH(1, 1, 1), [0.05, 0.08, gamma, 0.85, delta], distribution)


PLAIN_GARCH = power(0, 2)
SKEWED = SkewedStudent(6, 0.85)
PROCESSES = {
    "normal": independent(Normal()),
    "student": independent(Student(5)),
    "cornish-fisher": independent(Expansion(-0.2, 0.5)),
    "historical": independent(SKEWED),
    "bootstrap": independent(SKEWED),
    "kernel": independent(SKEWED),
    "ewma decay=0.99": ewma,
    "garch": PLAIN_GARCH,
    "garch dist=t": power(0, 2, Student(5)),
    "garch dist=ged fit=twostep": power(0, 2, Ged(1.2)),
    "garch dist=gpd": power(0, 2, SKEWED),
    "garch q=2": clustered(GARCH(1, 0, 2), [0.05, 0.15, 0.3, 0.5]),
    "gjr": power(0.4, 2),
    "tgarch": power(0.4, 1),
    "pgarch": power(0, 1.3),
    "apgarch": power(0.4, 1.3, SKEWED),
    "aparch dist=ged": power(-0.3, 2.5, Ged(1.4)),
    "arch": clustered(GARCH(1, 0, 0), [0.6, 0.4]),
    "egarch dist=skewt": clustered(EGARCH(1, 1, 1), [0.0, 0.2, -0.08, 0.95], SKEWED),
    "figarch": clustered(FIGARCH(), [0.05, 0.15, 0.4, 0.45]),
    "fhs": power(0, 2, SKEWED),
    "montecarlo": independent(Normal()),
    "montecarlo vol=ewma decay=0.99": ewma,
    "montecarlo vol=garch": PLAIN_GARCH,
    "gev": extreme,
    "gev estimator=mle": extreme,
    "gpd": pareto,
    "gpd estimator=pwm": pareto,
    "jump": jumpy(lambda generator, counts: generator.normal(-5 * counts, 1.5 * np.sqrt(counts))),
    "jump size=gamma": jumpy(lambda generator, counts: -generator.gamma(12 * counts, 0.45)),
}


def test_every_name_in_the_table_is_tried():
    assert {text.split()[0] for text in PROCESSES} == set(METHODS)


def forecasts(fit, returns, confidence):
    moved = fit.moved_to(returns)
    if moved is fit:
        return fit.forecast(1).var(confidence)
    return moved.daily_figures("var", confidence)[FITTED_DAYS:]


@pytest.mark.parametrize("text", PROCESSES)
def test_exceptions_come_at_the_stated_rate(text):
    returns = PROCESSES[text](np.random.default_rng(15))
    fit = parse_model(text).fit(returns[:FITTED_DAYS])
    for confidence in (0.95, 0.99):
        rate = np.mean(-returns[FITTED_DAYS:] > forecasts(fit, returns, confidence))
        # Both samples add error: the fit's is at most about that of a quantile read off the sample.
        error = np.sqrt(confidence * (1 - confidence) * (1 / FITTED_DAYS + 1 / TESTED_DAYS))
        assert rate == pytest.approx(1 - confidence, abs=3 * error)
