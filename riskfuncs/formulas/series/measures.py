"""VaR and ES of the next period, by any model and by a shortcut for each."""

from collections.abc import Callable
from typing import Annotated, get_args

from riskfuncs.formulas.arguments import (
    Confidence,
    Horizon,
    ModelReturns,
    ModelText,
    PositionSide,
    one_of,
    returns_for,
    text,
)
from riskfuncs.formulas.cells.values import read_text
from riskfuncs.formulas.registry import Argument, cell_function
from riskfuncs.i18n import Message
from riskfuncs.models.catalogue import parse_model
from riskfuncs.models.fitted import forecast
from riskfuncs.models.forecast import Measure
from riskfuncs.parsing.words import choose

CATEGORY = "VaR and ES"

_DISTRIBUTIONS = ("normal", "t", "ged", "skewt", "empirical", "gpd")
_MEASURE_NAMES: dict[Measure, str] = {"var": "Value at Risk", "es": "Expected Shortfall"}
_UNIT = "Positive for a loss, in the unit of the returns."
_SHORTCUTS_WITH_DIST = {
    "apgarch": "APGARCH(1,1), with skewed-t errors by default",
    "garch": "GARCH(1,1), with normal errors by default",
}
_SHORTCUTS = {
    "normal": "the variance-covariance method with a normal distribution",
    "historical": "historical simulation",
    "bootstrap": "the bootstrap",
    "montecarlo": "Monte Carlo simulation",
    "ewma": "an exponentially weighted moving average (EWMA) of the variance",
    "fhs": "filtered historical simulation",
    "gev": "a generalised extreme value distribution fitted to block maxima",
    "gpd": "peaks over threshold, with a generalised Pareto tail",
    "jump": "jump diffusion",
}

Options = Annotated[str, text('Model options separated by spaces, such as "multiday=sqrt".')]
Dist = Annotated[
    str,
    Argument(
        lambda cell, name: choose(read_text(cell, name), _DISTRIBUTIONS, Message("distribution")),
        f"The error distribution: {', '.join(_DISTRIBUTIONS)}.",
    ),
]


@cell_function(CATEGORY)
def RISK_VAR(
    returns: ModelReturns,
    model: ModelText,
    confidence: Confidence = 0.99,
    horizon: Horizon = 1,
    side: PositionSide = "long",
) -> float:
    """Value at Risk of the next period by any model: the loss that is exceeded with probability 1 -
    confidence. Positive for a loss, in the unit of the returns.
    """
    return forecast(model, returns_for(model, returns), horizon, side).var(confidence)


@cell_function(CATEGORY)
def RISK_ES(
    returns: ModelReturns,
    model: ModelText,
    confidence: Confidence = 0.99,
    horizon: Horizon = 1,
    side: PositionSide = "long",
) -> float:
    """Expected Shortfall of the next period by any model: the mean loss beyond the VaR. Positive for a loss,
    in the unit of the returns.
    """
    return forecast(model, returns_for(model, returns), horizon, side).es(confidence)


@cell_function(CATEGORY)
def RISK_SIMULATION_SE(
    returns: ModelReturns,
    model: ModelText,
    confidence: Confidence = 0.99,
    horizon: Horizon = 1,
    side: PositionSide = "long",
    measure: Annotated[Measure, one_of(get_args(Measure), '"var" (the default) or "es".')] = "var",
) -> float:
    """The Monte Carlo standard error of a VaR or ES, in the unit of the returns. 0 if nothing is simulated.

    It does not include the estimation error of the model's parameters. Four times the `paths` halve it.
    """
    return forecast(model, returns_for(model, returns), horizon, side).simulation_error(measure, confidence)


def _shortcut(name: str, measure: Measure) -> Callable[..., float]:
    def shortcut(
        returns: ModelReturns,
        confidence: Confidence = 0.99,
        horizon: Horizon = 1,
        side: PositionSide = "long",
        options: Options = "",
    ) -> float:
        model = parse_model(f"{name} {options}")
        return forecast(model, returns_for(model, returns), horizon, side).measure(measure, confidence)

    return shortcut


def _shortcut_with_dist(name: str, measure: Measure) -> Callable[..., float]:
    plain = _shortcut(name, measure)

    def shortcut(
        returns: ModelReturns,
        dist: Dist = "",
        confidence: Confidence = 0.99,
        horizon: Horizon = 1,
        side: PositionSide = "long",
        options: Options = "",
    ) -> float:
        return plain(returns, confidence, horizon, side, f"dist={dist} {options}" if dist else options)

    return shortcut


def _register_shortcuts() -> None:
    for make, methods in ((_shortcut_with_dist, _SHORTCUTS_WITH_DIST), (_shortcut, _SHORTCUTS)):
        for name, method in methods.items():
            for measure, title in _MEASURE_NAMES.items():
                body = make(name, measure)
                body.__name__ = body.__qualname__ = f"{measure}_{name}".upper()
                body.__doc__ = f"{title} of the next period by {method}. {_UNIT}"
                cell_function(CATEGORY)(body)


_register_shortcuts()
