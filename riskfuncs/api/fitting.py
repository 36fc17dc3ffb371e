"""The plain interface for notebooks. It reads its arguments as the cell functions do."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from riskfuncs import formulas
from riskfuncs.arrays import FloatArray
from riskfuncs.formulas.arguments import read_model, read_side, returns_for
from riskfuncs.formulas.cells.ranges import read_numbers
from riskfuncs.formulas.cells.values import read_number, read_text, read_whole_number
from riskfuncs.limits import MAX_HORIZON
from riskfuncs.models.catalogue import parse_model
from riskfuncs.models.fitted import fit_model, forecast


@dataclass(frozen=True, eq=False)
class FittedModel:
    """What `fit` gives. Figures are in the unit of the returns, and positive for a loss."""

    model: str
    _returns: FloatArray = field(repr=False)

    def var(self, confidence: float = 0.99, horizon: int = 1, side: str = "long") -> float:
        return formulas.RISK_VAR(self._returns, self.model, confidence, horizon, side)

    def es(self, confidence: float = 0.99, horizon: int = 1, side: str = "long") -> float:
        return formulas.RISK_ES(self._returns, self.model, confidence, horizon, side)

    def cdf(self, gain: float, horizon: int = 1, side: str = "long") -> float:
        """The probability that the position gains `gain` or less over the horizon."""
        days = read_whole_number(horizon, "horizon", 1, MAX_HORIZON)
        distribution = forecast(parse_model(self.model), self._returns, days, read_side(side, "side"))
        return float(distribution.cdf(np.array([read_number(gain, "gain")]))[0])

    def summary(self, side: str = "long") -> dict[str, float | str]:
        """Parameters and diagnostics, by the keys of RISK_FIT. Those that do not exist are left out."""
        table = formulas.RISK_FIT(self._returns, self.model, "table", side)
        return {key: value for key, value in table if value != ""}

    def path(self, output: str = "var", confidence: float = 0.99, side: str = "long") -> FloatArray:
        """The in-sample `var`, `es`, `sigma` or `residual` of each return that is not blank."""
        return np.ravel(formulas.RISK_PATH(self._returns, self.model, confidence, output, side))


def fit(returns: Any, model: str) -> FittedModel:
    """Fit a model, such as "apgarch dist=skewt", to a list, array or Series of returns, oldest first."""
    column, parsed = read_numbers(returns, "returns"), read_model(model, "model")
    values = returns_for(parsed, column)
    if not parsed.one_sided:  # a model of one tail waits until a side is asked for
        fit_model(parsed, values, "long")
    return FittedModel(read_text(model, "model"), values)
