"""Rolling forecasts, how their fits went, and simulated series to try them on."""

import math
from typing import Annotated, get_args

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.distributions.base import Standardised
from riskfuncs.distributions.normal import Normal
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
    one_of,
    returns_for,
    text,
    whole_number,
)
from riskfuncs.formulas.cells.outputs import TABLE, Output, pick, shortened
from riskfuncs.formulas.cells.ranges import Column
from riskfuncs.formulas.registry import cell_function
from riskfuncs.i18n import Message, translate
from riskfuncs.limits import MAX_CELLS
from riskfuncs.models.base import Model
from riskfuncs.models.forecast import Side
from riskfuncs.models.garch.process import ErrorDistribution
from riskfuncs.models.garch.simulation import simulate_garch
from riskfuncs.models.options import DEFAULT_SEED
from riskfuncs.models.rolling import roll
from riskfuncs.models.windows import RollingFigures, Source
from riskfuncs.parsing.words import fold

CATEGORY = "Rolling forecasts"
_SHEET_ROWS = 2**20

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
    """A column of VaR forecasts beside the returns, each from the window before it, and blank until then.

    A row whose window gives no forecast is blank too: ROLLING_STATUS says how many are, and why. Between
    refits a model with a changing variance still follows the new returns.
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
    """A column of ES forecasts beside the returns, each from the window before it, and blank until then.

    A row is blank too if its window gives no forecast, or an infinite ES: see ROLLING_STATUS.
    """
    figures = _roll(returns, model, window, confidence, horizon, side, refit)
    if np.isnan(figures.es).all():
        raise FitError(f"No row has an ES. {figures.es_failure}")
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
    """For each row, the probability that its forecast gave to the real outcome or a worse one.

    Under a true model these are uniform between 0 and 1. Rows whose horizon runs past the data are blank.
    """
    # Any confidence serves. The usual one shares its work with ROLLING_VAR, but needs 100 returns.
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
        str,
        text("table (the default), column, or a key such as forecasts, carried, missing or reason."),
    ] = "table",
    lang: Language = "en",
) -> Output:
    """How the fits behind ROLLING_VAR and ROLLING_ES went, given the same arguments.

    The `forecasts` were `fitted`, `held` (no refit was due), `restarted` (the search from the last fit
    failed, and a cold start succeeded) or `carried` (no fit: the last good parameters were used, for at most
    five days). `missing` counts the rows without a forecast, and `no_es` the forecasts without an ES.
    `reason` explains the first such row. The table shows those three only if there is one. `column` gives
    each row's word beside the returns.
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
    days: Annotated[int, whole_number("How many returns to draw.", 1, _SHEET_ROWS)],
    omega: Annotated[float, number("The variance equation's constant.")],
    alpha: Annotated[float, number("The weight of yesterday's squared error.")],
    beta: Annotated[float, number("The weight of yesterday's variance.")],
    dist: Annotated[
        ErrorDistribution, one_of(get_args(ErrorDistribution), "normal (the default), t, ged or skewt.")
    ] = "normal",
    nu: Annotated[float | None, number("Degrees of freedom of t and skewt, or the GED's shape.")] = None,
    seed: Seed = DEFAULT_SEED,
    mu: Annotated[float, number("The mean return. Default 0.")] = 0.0,
    xi: Annotated[
        float | None, number("The skew of skewt: 1 is symmetric, and less leans to losses.")
    ] = None,
) -> Output:
    """A column of seeded returns from a GARCH(1,1) that starts at its long-run variance."""
    return simulate_garch(days, omega, alpha, beta, _error_distribution(dist, nu, xi), seed, mu)


def _error_distribution(dist: ErrorDistribution, nu: float | None, xi: float | None) -> Standardised:
    from riskfuncs.distributions.ged import Ged
    from riskfuncs.distributions.skewed_student import SkewedStudent
    from riskfuncs.distributions.student import Student

    if xi is not None and (dist != "skewt" or not 0.01 <= xi <= 100):
        raise InputError(
            "xi applies only to the dist skewt, and lies from 0.01 to 100. Mend it or leave it blank."
        )
    if dist == "normal":
        if nu is not None:
            raise InputError("The normal has no nu. Leave it blank, or give the dist t, ged or skewt.")
        return Normal()
    least, most = (0.1, 50) if dist == "ged" else (2, 1e6)
    if nu is None or not least < nu <= most:
        raise InputError(f"The dist {dist} needs a nu above {least} and up to {most:,.0f}.")
    if dist == "ged":
        return Ged(nu)
    return Student(nu) if dist == "t" else SkewedStudent(nu, xi or 1.0)
