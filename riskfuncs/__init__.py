"""Market risk: Value at Risk, Expected Shortfall, backtests and capital.

`fit`, `rolling`, `backtest` and `Portfolio` work with pandas objects. `formulas` holds every cell function.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from riskfuncs import formulas
from riskfuncs.errors import FitError, InputError, RiskError
from riskfuncs.i18n import set_language

__version__ = "0.2.0"
__all__ = [
    "Backtest",
    "FitError",
    "FittedModel",
    "InputError",
    "Portfolio",
    "RiskError",
    "RollingForecast",
    "backtest",
    "fit",
    "formulas",
    "rolling",
    "set_language",
]

if TYPE_CHECKING:
    from riskfuncs.api.backtesting import Backtest, backtest
    from riskfuncs.api.fitting import FittedModel, fit
    from riskfuncs.api.forecasting import RollingForecast, rolling
    from riskfuncs.api.portfolio import Portfolio
else:
    # Imported at first use, so that a spreadsheet's first cell does not wait for pandas.
    _API_MODULES = {
        "Backtest": "backtesting",
        "backtest": "backtesting",
        "FittedModel": "fitting",
        "fit": "fitting",
        "RollingForecast": "forecasting",
        "rolling": "forecasting",
        "Portfolio": "portfolio",
    }

    def __getattr__(name: str) -> object:
        if name not in _API_MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"riskfuncs.api.{_API_MODULES[name]}"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
