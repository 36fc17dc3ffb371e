"""Market risk: Value at Risk, Expected Shortfall, backtests and capital."""

from riskfuncs import formulas
from riskfuncs.api.fitting import FittedModel, fit
from riskfuncs.errors import FitError, InputError, RiskError

__version__ = "0.2.0"
__all__ = ["FitError", "FittedModel", "InputError", "RiskError", "fit", "formulas"]
