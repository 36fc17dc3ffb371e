"""Variance-covariance with the normal quantile corrected for the sample's skewness and kurtosis."""

import math
from dataclasses import dataclass
from typing import Literal

from riskfuncs.arrays import FloatArray
from riskfuncs.distributions.cornish_fisher import Expansion
from riskfuncs.errors import FitError
from riskfuncs.models import options
from riskfuncs.models.base import Fit, Model
from riskfuncs.models.forecast import Forecast
from riskfuncs.results import Summary
from riskfuncs.statistics.describe import Moments, moments


def _expansion(sample: Moments, horizon: int) -> Expansion:
    """The expansion for the sum of `horizon` independent days, whose cumulants add."""
    expansion = Expansion(sample.skewness / math.sqrt(horizon), (sample.kurtosis - 3) / horizon)
    if not expansion.is_monotone():
        raise FitError(
            "The Cornish-Fisher expansion is not monotone at a skewness of size {skewness:.3g} and a "
            "kurtosis of {kurtosis:.3g}: a higher confidence could give a lower VaR. Use student, historical "
            "or gpd for these returns.",
            skewness=abs(expansion.skewness),
            kurtosis=expansion.excess_kurtosis + 3,
        )
    return expansion


@dataclass(frozen=True, eq=False)
class CornishFisherFit(Fit):
    mu: float
    sample: Moments

    def forecast(self, horizon: int) -> Forecast:
        distribution = _expansion(self.sample, horizon)
        return Forecast(distribution, self.mu * horizon, self.sample.sd * math.sqrt(horizon))

    def summary(self) -> Summary:
        sample = self.sample
        return {"mu": self.mu, "sigma": sample.sd, "skewness": sample.skewness, "kurtosis": sample.kurtosis}

    def mean(self) -> float:
        return self.mu


@dataclass(frozen=True, kw_only=True)
class CornishFisher(Model):
    mean: Literal["sample", "zero"] = options.choice("sample", "zero")

    def fit(self, returns: FloatArray, start: Fit | None = None) -> CornishFisherFit:
        sample = moments(returns)
        _expansion(sample, 1)
        return CornishFisherFit(returns, sample.mean if self.mean == "sample" else 0.0, sample)
