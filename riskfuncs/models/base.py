"""The one interface behind which every method stands: a model is fitted, and the fit forecasts.

Everything here is about a long position's gains. `fitted` turns a short position into a long one, checks
the data, applies `multiday` and keeps results in the cache.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, Literal, Self

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.distributions.empirical import Empirical, Rule
from riskfuncs.limits import check_draws
from riskfuncs.models import options
from riskfuncs.models.forecast import Forecast, Measure
from riskfuncs.models.windows import RollingFigures, Windows
from riskfuncs.results import Summary

Multiday = Literal["own", "sqrt", "variance", "nonoverlap"]


@dataclass(frozen=True, eq=False)
class Fit(ABC):
    """A model with its parameters estimated, standing at the end of `returns`."""

    returns: FloatArray

    @abstractmethod
    def forecast(self, horizon: int) -> Forecast:
        """The model's own law of the sum of the next `horizon` returns."""

    @abstractmethod
    def summary(self) -> Summary:
        """Parameters and diagnostics by their public keys. `n` and `status` are added if missing."""

    def mean(self) -> float:
        """The expected return of one day."""
        return float(self.returns.mean())

    def volatility(self) -> FloatArray:
        """Each day's standard deviation and then the next day's: one more than there are returns."""
        return np.full(len(self.returns) + 1, self.returns.std(ddof=1))

    def daily_figures(self, measure: Measure, confidence: float) -> FloatArray:
        """Each day's in-sample VaR or ES: the next day's, stretched about the mean by the day's sigma."""
        sigma, mean = self.volatility(), self.mean()
        return (self.forecast(1).measure(measure, confidence) + mean) * (sigma[:-1] / sigma[-1]) - mean

    def variance_ratio(self, horizon: int) -> float:
        """The sum of the next `horizon` days' forecast variances, over the first day's."""
        return horizon

    def moved_to(self, returns: FloatArray) -> Self:
        """The same parameters at the end of other returns. Only models with a changing variance notice."""
        return self


@dataclass(frozen=True, kw_only=True)
class Model(ABC):
    """A method with its options set. Models are hashable values."""

    default_window: ClassVar[int] = 250

    multiday: Multiday | None = options.choice("own", "sqrt", "variance", "nonoverlap", unset=True)
    checks: Literal["on", "off"] = options.choice("on", "off")
    """`off` lifts the refusals that rest on a guess about the data."""

    @abstractmethod
    def fit(self, returns: FloatArray, start: Fit | None = None) -> Fit:
        """Fit finite, varying returns, at least `fewest_returns` of them, or raise `RiskError`.

        `start` is this model's fit to nearly the same data, from which a search may set out.
        """

    @property
    def min_observations(self) -> int:
        return 10

    @property
    def one_sided(self) -> bool:
        """Whether the parameters describe losses alone, and so differ between the two sides."""
        return False

    @property
    def can_collapse(self) -> bool:
        """Whether it has a heavy-tailed shape, which can narrow onto many equal returns and miss the rest."""
        return False

    def simulated_paths(self, horizon: int) -> int:
        """How many paths the model's own forecast draws."""
        return 0

    def roll(self, windows: Windows, confidence: float) -> RollingFigures | None:
        """One-day figures for many windows at once, if that is much faster than fitting them one by one.

        A window that it cannot serve gets a VaR of NaN.
        """
        return None


@dataclass(frozen=True, kw_only=True)
class SimulatingModel(Model):
    """A model that draws paths, by default only for horizons beyond one day."""

    paths: int = options.paths_option()
    seed: int = options.seed_option()

    def simulated_paths(self, horizon: int) -> int:
        return self.paths if horizon > 1 else 0

    def generator(self, horizon: int) -> np.random.Generator:
        """A freshly seeded source of draws, so that the same cells always give the same figure."""
        check_draws(self.paths, horizon)
        return np.random.default_rng(self.seed)

    def sum_of_days(self, one_day: Forecast, horizon: int, rule: Rule = "linear") -> Forecast:
        """The simulated law of a sum of independent days."""
        generator = self.generator(horizon)
        sums = np.zeros(self.paths)
        for _ in range(horizon):
            sums += one_day.draw(generator, self.paths)
        return Forecast(Empirical.of(sums, rule, simulated=True))
