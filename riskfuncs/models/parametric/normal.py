"""Variance-covariance: a normal distribution with the sample's standard deviation."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.distributions.normal import Normal
from riskfuncs.models import options
from riskfuncs.models.base import Fit, Model
from riskfuncs.models.forecast import Forecast
from riskfuncs.models.inference import sample_rows
from riskfuncs.models.windows import RollingFigures, Windows
from riskfuncs.results import Summary


@dataclass(frozen=True, eq=False)
class NormalFit(Fit):
    mu: float
    sigma: float
    has_mean: bool

    def forecast(self, horizon: int) -> Forecast:
        return Forecast(Normal(), self.mu * horizon, self.sigma * math.sqrt(horizon))

    def summary(self) -> Summary:
        residuals = (self.returns - self.mu) / self.sigma
        fit_rows = sample_rows(Normal(), residuals, self.sigma, 1 + self.has_mean)
        return {"mu": self.mu, "sigma": self.sigma} | fit_rows

    def mean(self) -> float:
        return self.mu


@dataclass(frozen=True, kw_only=True)
class VarianceCovariance(Model):
    """`mean=zero` drops the mean from the VaR. The sd is still about the sample's mean, as STDEV.S is."""

    mean: Literal["sample", "zero"] = options.choice("sample", "zero")

    def fit(self, returns: FloatArray, start: Fit | None = None) -> NormalFit:
        has_mean = self.mean == "sample"
        mu = float(returns.mean()) if has_mean else 0.0
        return NormalFit(returns, mu, float(returns.std(ddof=1)), has_mean)

    def roll(self, windows: Windows, confidence: float) -> RollingFigures:
        matrix = windows.matrix()
        means = matrix.mean(axis=1)
        deviations = matrix - means[:, None]
        sigmas = np.sqrt(np.einsum("ij,ij->i", deviations, deviations) / (windows.length - 1))
        return windows.figures(
            Forecast(Normal(), means if self.mean == "sample" else 0.0, sigmas), confidence
        )
