"""The generalised extreme value (GEV) distribution, fitted to the worst loss of each block of days."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from riskfuncs.arrays import FloatArray, IntArray
from riskfuncs.distributions.extremes import ExtremeValue, scaled_expm1
from riskfuncs.distributions.spliced import Spliced
from riskfuncs.errors import FitError, InputError
from riskfuncs.i18n import Message, join
from riskfuncs.models import options
from riskfuncs.models.base import Fit, SimulatingModel
from riskfuncs.models.evt.tail_fit import (
    MIN_EXTREMES,
    Estimator,
    require_spread,
    spliced_forecast,
    tail_summary,
)
from riskfuncs.models.forecast import Forecast
from riskfuncs.models.hessian import maximise
from riskfuncs.results import Summary

MAX_BLOCK = 10_000
_MAXIMA = Message("block maxima")

# Workbooks saved by release 0.1.0 test that the status starts with these English words, so they stay outside
# the text that is translated.
_WORST_LOSS_LEFT_OUT = join(
    " ",
    [
        "the worst loss",
        Message("is among the days that fill no block: change align=", code="worst_loss_left_out"),
    ],
)


def worst_days(gains: FloatArray, block: int) -> IntArray:
    """The index of each whole block's worst gain. Blocks are counted from the first day."""
    blocks = len(gains) // block
    return gains[: blocks * block].reshape(blocks, block).argmin(axis=1) + block * np.arange(blocks)


def by_moments(maxima: FloatArray) -> ExtremeValue:
    """Unbiased probability-weighted moments, with the shape by the formula of Hosking, Wallis and Wood."""
    require_spread(maxima, _MAXIMA)
    mean, n = float(maxima.mean()), len(maxima)
    centred = np.sort(maxima) - mean
    below = np.arange(n)
    first = 2 * float(np.mean(centred * below / (n - 1)))
    second = 3 * float(np.mean(centred * below * (below - 1) / ((n - 1) * (n - 2))))
    c = first / second - math.log(2) / math.log(3)
    xi = -(7.8590 * c + 2.9554 * c * c)
    gamma = math.gamma(1 - xi)
    sigma = first / (gamma * float(scaled_expm1(np.asarray(math.log(2)), xi)))
    standard_mean = (gamma - 1) / xi if abs(xi) > 1e-8 else np.euler_gamma
    return ExtremeValue(mean - sigma * standard_mean, sigma, xi)


def by_likelihood(maxima: FloatArray) -> ExtremeValue:
    """Maximum likelihood, by Newton's method from the moment estimates."""
    guess = by_moments(maxima)
    # Quartiles give the unit: under a very heavy tail, moments are far from the scale of the bulk.
    lower, centre, upper = np.quantile(maxima, [0.25, 0.5, 0.75])
    unit = float(upper - lower) or guess.sigma
    gains = (centre - maxima) / unit

    def terms(point: FloatArray) -> FloatArray:
        return ExtremeValue(point[0], math.exp(point[1]), point[2]).log_density(gains)

    location, log_scale = (guess.mu - centre) / unit, math.log(guess.sigma / unit)
    # The second start is a Gumbel distribution, whose support holds any data.
    for start in ([location, log_scale, guess.xi], [location, log_scale, 0.0]):
        optimum = maximise(terms, np.array(start))
        if optimum is not None and optimum[2] > -1:
            return ExtremeValue(
                float(centre + unit * optimum[0]), unit * math.exp(optimum[1]), float(optimum[2])
            )
    raise FitError(
        "The GEV likelihood of these {count:,} block maxima has no maximum, as happens when they are few, "
        "tied or capped. Use estimator=pwm, or a longer history.",
        count=len(maxima),
    )


@dataclass(frozen=True, eq=False)
class GevFit(Fit):
    model: "Gev"
    maxima: FloatArray
    distribution: ExtremeValue

    def forecast(self, horizon: int) -> Forecast:
        if self.model.basis == "daily":
            return spliced_forecast(self.model, self._one_day(), horizon)
        if horizon > 1:
            raise InputError(
                "basis=block is the worst single day of a block, and has no longer horizon of its own. Use "
                "basis=daily, or name multiday=sqrt or multiday=nonoverlap."
            )
        return Forecast(self.distribution)

    def _one_day(self) -> Spliced:
        """The GEV tail as far in as the smallest block maximum is expected, and the sample inside that."""
        probability = 1 - (len(self.maxima) + 1) ** (-1 / self.model.block)
        replaced = max(1, math.floor(probability * len(self.returns)))
        return Spliced(self.distribution.single_day(self.model.block), np.sort(self.returns), replaced)

    def summary(self) -> Summary:
        model, xi = self.model, self.distribution.xi
        rows = tail_summary(
            self.distribution, ("mu", "sigma", "xi"), self.maxima, model.estimator, by_moments
        )
        if rows["status"] == "ok" and -self.returns.min() > self.maxima.max():
            rows["status"] = _WORST_LOSS_LEFT_OUT
        return rows | {
            "family": "Fréchet" if xi > 0 else "Weibull" if xi < 0 else "Gumbel",
            "block": model.block,
            "blocks": len(self.maxima),
            "left_out": len(self.returns) % model.block,
        }


@dataclass(frozen=True, kw_only=True)
class Gev(SimulatingModel):
    default_window = 1000
    one_sided = True

    block: int = options.whole_number(20, 1, MAX_BLOCK)
    estimator: Estimator = options.choice("pwm", "mle")
    basis: Literal["daily", "block"] = options.choice("daily", "block")
    align: Literal["start", "end"] = options.choice("start", "end")
    """Which end of the sample the blocks are counted from. Days left over at the other end are not used."""

    @property
    def min_observations(self) -> int:
        return MIN_EXTREMES * self.block

    def fit(self, returns: FloatArray, start: Fit | None = None) -> GevFit:
        used = returns[len(returns) % self.block :] if self.align == "end" else returns
        maxima = -used[worst_days(used, self.block)]
        return GevFit(
            returns, self, maxima, (by_moments if self.estimator == "pwm" else by_likelihood)(maxima)
        )
