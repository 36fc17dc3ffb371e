"""Peaks over threshold: a generalised Pareto distribution (GPD) beyond it, and the sample inside."""

import math
from dataclasses import dataclass

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.distributions.extremes import Pareto
from riskfuncs.distributions.spliced import Spliced
from riskfuncs.errors import InputError
from riskfuncs.i18n import Message
from riskfuncs.models import options
from riskfuncs.models.base import Fit, SimulatingModel
from riskfuncs.models.evt.tail_fit import (
    MIN_EXTREMES,
    Estimator,
    require_spread,
    spliced_forecast,
    tail_summary,
)
from riskfuncs.models.evt.tail_index import hill_rows, pickands_rows
from riskfuncs.models.forecast import Forecast
from riskfuncs.models.inference import parameter_rows
from riskfuncs.results import Summary, Unavailable

DEFAULT_TAIL = 0.1
_EXCESSES = Message("losses beyond the threshold")

# Values of log(1 + xi * largest excess / sigma), from a tail that ends at the data to an absurdly heavy one.
_SEARCH_GRID = np.arange(-14.25, 50, 0.5)


def by_moments(excesses: FloatArray) -> Pareto:
    """Unbiased probability-weighted moments, after Hosking and Wallis."""
    require_spread(excesses, _EXCESSES)
    mean = float(excesses.mean())
    weighted = float(np.mean(np.sort(excesses) * np.linspace(1, 0, len(excesses))))
    return Pareto(0.0, 2 * mean * weighted / (mean - 2 * weighted), 2 - mean / (mean - 2 * weighted))


def by_likelihood(excesses: FloatArray) -> Pareto:
    """Maximum likelihood, by the profile likelihood of xi / sigma: given that ratio, xi has a closed form."""
    from scipy.optimize import minimize_scalar

    require_spread(excesses, _EXCESSES)
    largest = float(excesses.max())
    scaled = excesses / largest

    def shape_and_cost(position: FloatArray) -> tuple[FloatArray, FloatArray]:
        ratio = np.expm1(position) + 1e-100  # the exponential distribution is the limit at zero
        xi = np.log1p(np.multiply.outer(ratio, scaled)).mean(axis=-1)
        return xi, np.log(xi / ratio) + xi

    shapes, costs = shape_and_cost(_SEARCH_GRID)
    # Below xi = -1 the likelihood is unbounded, so only a local maximum above it counts.
    maxima = 1 + np.flatnonzero(
        (costs[1:-1] <= costs[:-2]) & (costs[1:-1] <= costs[2:]) & (shapes[1:-1] > -1)
    )
    if len(maxima) == 0:
        return Pareto(0.0, largest, -1.0)
    best = maxima[costs[maxima].argmin()]
    position = minimize_scalar(
        lambda each: shape_and_cost(each)[1],
        bounds=_SEARCH_GRID[[best - 1, best + 1]],
        method="bounded",
        options={"xatol": 1e-9},
    ).x
    xi, cost = map(float, shape_and_cost(position))
    return Pareto(0.0, largest * math.exp(cost - xi), xi)


@dataclass(frozen=True, eq=False)
class GpdFit(Fit):
    model: "Gpd"
    threshold: float
    excesses: FloatArray
    excess_distribution: Pareto

    def forecast(self, horizon: int) -> Forecast:
        count = len(self.excesses)
        beyond = Pareto(self.threshold, self.excess_distribution.sigma, self.excess_distribution.xi)
        one_day = Spliced(
            beyond.with_lower_threshold(count / len(self.returns)), np.sort(self.returns), count
        )
        return spliced_forecast(self.model, one_day, horizon)

    def summary(self) -> Summary:
        chosen = Unavailable("mu is the threshold, which is chosen and not estimated")
        return (
            parameter_rows("mu", self.threshold, chosen, chosen)
            | tail_summary(
                self.excess_distribution, ("sigma", "xi"), self.excesses, self.model.estimator, by_moments
            )
            | {
                "threshold": self.threshold,
                "exceedances": len(self.excesses),
                "tail": len(self.excesses) / len(self.returns),
            }
            | hill_rows(self.excesses, self.threshold)
            | pickands_rows(self.excesses)
        )


@dataclass(frozen=True, kw_only=True)
class Gpd(SimulatingModel):
    default_window = 1000
    one_sided = True

    tail: float | None = options.number(None, above=0, below=1)
    """The fraction of the data that lies beyond the threshold: `DEFAULT_TAIL` unless a threshold is given."""
    threshold: float | None = options.number(None)
    """A loss, so positive, in the unit of the returns."""
    estimator: Estimator = options.choice("mle", "pwm")

    def __post_init__(self) -> None:
        if self.tail is not None and self.threshold is not None:
            raise InputError("Options tail and threshold both set where the tail begins. Keep one.")

    @property
    def min_observations(self) -> int:
        if self.threshold is not None:
            return MIN_EXTREMES + 1
        return math.ceil(round(MIN_EXTREMES / (self.tail or DEFAULT_TAIL), 9))

    def fit(self, returns: FloatArray, start: Fit | None = None) -> GpdFit:
        losses = 0.0 - returns
        threshold = self._threshold(losses)
        excesses = losses[losses > threshold] - threshold
        if len(excesses) < MIN_EXTREMES:
            raise InputError(
                "Only {count} of {n:,} losses pass the threshold of {threshold:.6g}, and a tail needs "
                "{needed}. Lower the threshold, raise tail=, or give a longer history.",
                count=len(excesses),
                n=len(losses),
                threshold=threshold,
                needed=MIN_EXTREMES,
            )
        distribution = (by_moments if self.estimator == "pwm" else by_likelihood)(excesses)
        return GpdFit(returns, self, threshold, excesses, distribution)

    def _threshold(self, losses: FloatArray) -> float:
        if self.threshold is None:
            beyond = min(math.floor(round(len(losses) * (self.tail or DEFAULT_TAIL), 9)), len(losses) - 1)
            return float(np.partition(losses, -beyond - 1)[-beyond - 1])
        if self.threshold < min(0, np.median(losses)) or self.threshold < losses.min():
            raise InputError(
                "Most losses pass the threshold of {threshold:g}, so it marks no tail. Give it as a positive "
                "loss, in the unit of the returns, for either side.",
                threshold=self.threshold,
            )
        return self.threshold
