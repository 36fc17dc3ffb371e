"""Rolling forecasts, the status of their fits, and simulated series to test them on."""

import math
from typing import Annotated

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.errors import FitError, InputError
from riskfuncs.formulas.arguments import (
    Confidence,
    Horizon,
    Language,
    ModelReturns,
    ModelText,
    PositionSide,
    Seed,
    number,
    returns_for,
    text,
    whole_number,
)
from riskfuncs.formulas.cells.outputs import TABLE, Output, pick, shortened
from riskfuncs.formulas.cells.ranges import Column
from riskfuncs.formulas.registry import cell_function
from riskfuncs.formulas.series.distributions import Dist, Nu, Xi, error_distribution
from riskfuncs.i18n import Message, translate
from riskfuncs.limits import MAX_CELLS
from riskfuncs.models.base import Model
from riskfuncs.models.forecast import Side
from riskfuncs.models.garch.simulation import simulate_garch
from riskfuncs.models.options import DEFAULT_SEED
from riskfuncs.models.rolling import roll
from riskfuncs.models.windows import RollingFigures, Source
from riskfuncs.parsing.words import fold
from riskfuncs.tables.limits import MAX_ROWS

CATEGORY = "Rolling forecasts"

Window = Annotated[
    int | None,
    whole_number(
        "Returns in each window. Default 1000 for GARCH, extreme-value and jump models, else 250.",
        2,
        MAX_CELLS,
    ),
]
Refit = Annotated[int, whole_number("Days between refits. Default 1: every day.", 1, MAX_CELLS)]


def _roll(
    returns: Column, model: Model, window: int | None, confidence: float, horizon: int, side: Side, refit: int
) -> RollingFigures:
    values = returns_for(model, returns)
    return roll(model, values, window or model.default_window, confidence, horizon, side, refit)


def _column(returns: Column, figures: FloatArray) -> Output:
    return returns.aligned(["" if math.isnan(value) else value for value in figures.tolist()])


def _reason(returns: Column, figures: RollingFigures) -> str:
    """Why the first row without a forecast, or else the first without an ES, has none."""
    column = figures.var if figures.failure else figures.es
    first = returns.place(int(np.isnan(column).argmax()) - len(column))
    return Message(
        "{place} has no forecast. {reason}" if figures.failure else "{place} has no ES. {reason}",
        place=first,
        reason=figures.failure or figures.es_failure,
    )


@cell_function(CATEGORY)
def ROLLING_VAR(
    returns: ModelReturns,
    model: ModelText,
    window: Window = None,
    confidence: Confidence = 0.99,
    horizon: Horizon = 1,
    side: PositionSide = "long",
    refit: Refit = 1,
) -> Output:
    """Out-of-sample VaR forecasts as a column beside the returns, each from the window before its row.
    Positive for a loss, in the unit of the returns.

    The rows of the first window are blank. So is a row whose window gives no forecast: ROLLING_STATUS says
    how many there are, and why. Between refits, a conditional variance is still updated with each new return.
    """
    return _column(returns, _roll(returns, model, window, confidence, horizon, side, refit).var)


@cell_function(CATEGORY)
def ROLLING_ES(
    returns: ModelReturns,
    model: ModelText,
    window: Window = None,
    confidence: Confidence = 0.99,
    horizon: Horizon = 1,
    side: PositionSide = "long",
    refit: Refit = 1,
) -> Output:
    """Out-of-sample ES forecasts as a column beside the returns, each from the window before its row.
    Positive for a loss, in the unit of the returns.

    The rows of the first window are blank. So is a row whose window gives no forecast, or an infinite ES: see
    ROLLING_STATUS.
    """
    figures = _roll(returns, model, window, confidence, horizon, side, refit)
    if np.isnan(figures.es).all():
        raise FitError("No row has an ES. {reason}", reason=figures.es_failure)
    return _column(returns, figures.es)


@cell_function(CATEGORY)
def ROLLING_PROBABILITY(
    returns: ModelReturns,
    model: ModelText,
    window: Window = None,
    horizon: Horizon = 1,
    side: PositionSide = "long",
    refit: Refit = 1,
) -> Output:
    """The probability integral transform: for each row, the forecast probability of the realised outcome or a
    worse one.

    Under a correct model these are uniform between 0 and 1. They are the input of DU_ESCANCIANO. Rows whose
    horizon runs past the data are blank.
    """
    # The result does not depend on the confidence. 99% shares ROLLING_VAR's cache, but needs 100 returns.
    confidence = 0.99 if (window or model.default_window) >= 100 else 0.9
    return _column(returns, _roll(returns, model, window, confidence, horizon, side, refit).probability)


@cell_function(CATEGORY)
def ROLLING_STATUS(
    returns: ModelReturns,
    model: ModelText,
    window: Window = None,
    confidence: Confidence = 0.99,
    horizon: Horizon = 1,
    side: PositionSide = "long",
    refit: Refit = 1,
    output: Annotated[
        str, text("table (the default), column, or a key such as forecasts, carried, missing or reason.")
    ] = "table",
    lang: Language = "en",
) -> Output:
    """The status of the fits behind ROLLING_VAR and ROLLING_ES, given the same arguments.

    The `forecasts` were `fitted`, `held` (no refit was due), `restarted` (the warm start failed, and a cold
    start succeeded) or `carried` (the fit failed, and the last valid parameters were used, for at most five
    days). `missing` counts the rows without a forecast, and `no_es` the forecasts without an ES. `reason`
    explains the first such row. The table shows those three only if there is one. `column` gives each row's
    status beside the returns.
    """
    figures = _roll(returns, model, window, confidence, horizon, side, refit)
    words = [source.name.lower() for source in Source]
    if fold(output) == "column":
        return returns.aligned([words[source] for source in figures.source])
    missing, blank_es = figures.count(Source.MISSING), np.count_nonzero(np.isnan(figures.es))
    counts: dict[str, object] = {"forecasts": len(figures.var) - missing}
    counts |= {words[each]: figures.count(each) for each in Source if each != Source.MISSING}
    if blank_es or fold(output) != TABLE:
        reason = shortened(translate(_reason(returns, figures))) if blank_es else ""
        counts |= {"missing": missing, "no_es": blank_es - missing, "reason": reason}
    return pick(counts, output)


@cell_function(CATEGORY)
def RISK_SIMULATE(
    days: Annotated[int, whole_number("How many returns to draw.", 1, MAX_ROWS)],
    omega: Annotated[float, number("The variance equation's constant, in squared units of the returns.")],
    alpha: Annotated[float, number("The ARCH coefficient: the weight of the last squared error.")],
    beta: Annotated[float, number("The GARCH coefficient: the weight of the last variance.")],
    dist: Dist = "normal",
    nu: Nu = None,
    seed: Seed = DEFAULT_SEED,
    mu: Annotated[float, number("The mean return. Default 0.")] = 0.0,
    xi: Xi = None,
) -> Output:
    """A column of seeded returns simulated from a GARCH(1,1) that starts at its unconditional variance."""
    if xi is not None and dist != "skewt":
        raise InputError("xi applies only to the dist skewt. Leave it blank, or give that dist.")
    if nu is not None and dist == "normal":
        raise InputError("The normal has no nu. Leave it blank, or give the dist t, ged or skewt.")
    return simulate_garch(days, omega, alpha, beta, error_distribution(dist, nu, xi or 1.0), seed, mu)
