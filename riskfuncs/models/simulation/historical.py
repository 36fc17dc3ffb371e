"""Historical simulation: the empirical distribution of the past returns."""

from dataclasses import dataclass

from riskfuncs.arrays import FloatArray
from riskfuncs.distributions.empirical import Empirical, Rule, tail_first
from riskfuncs.i18n import Message
from riskfuncs.models import options
from riskfuncs.models.base import Fit, SimulatingModel
from riskfuncs.models.forecast import Forecast, tail_probability
from riskfuncs.models.windows import RollingFigures, Windows
from riskfuncs.results import Summary
from riskfuncs.statistics.returns import require_rows

_MIN_TO_RESAMPLE = 10
_RESAMPLING = Message("resampling over several days")


@dataclass(frozen=True, eq=False)
class HistoricalFit(Fit):
    model: "Historical"

    def forecast(self, horizon: int) -> Forecast:
        one_day = Forecast(Empirical.of(self.returns, self.model.rule))
        if horizon > 1:
            require_rows(self.returns, _MIN_TO_RESAMPLE, _RESAMPLING)
        return self.model.sum_of_days(one_day, horizon, self.model.rule)

    def summary(self) -> Summary:
        return {"rule": self.model.rule}


@dataclass(frozen=True, kw_only=True)
class Historical(SimulatingModel):
    min_observations = 2  # the quantile asked for sets the real need

    rule: Rule = options.rule_option()

    def fit(self, returns: FloatArray, start: Fit | None = None) -> HistoricalFit:
        return HistoricalFit(returns, self)

    def roll(self, windows: Windows, confidence: float) -> RollingFigures:
        distribution = Empirical(tail_first(windows.matrix().copy(), tail_probability(confidence)), self.rule)
        return windows.figures(Forecast(distribution), confidence)
