"""Rolling forecasts by any model. Each row uses only the window of returns before it."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from riskfuncs.arrays import FloatArray
from riskfuncs.cache import cached
from riskfuncs.errors import InputError, RiskError
from riskfuncs.i18n import Message
from riskfuncs.limits import MAX_ROLLING_DRAWS, MAX_ROLLING_ROWS
from riskfuncs.models.base import Model
from riskfuncs.models.checks import padded_windows
from riskfuncs.models.forecast import Side, position_gains
from riskfuncs.models.refitting import Refitter
from riskfuncs.models.windows import FITS_BETWEEN_COLD_STARTS, RollingFigures, Source, Windows
from riskfuncs.statistics.returns import require_rows

_CELLS_AT_ONCE = 1_000_000  # bounds the memory of a model's `roll`
_COLUMNS = ("var", "es", "probability", "source")


@cached
def roll(
    model: Model,
    returns: FloatArray,
    window: int,
    confidence: float,
    horizon: int = 1,
    side: Side = "long",
    refit: int = 1,
) -> RollingFigures:
    """Entry i forecasts the `horizon` days that begin with `returns[window + i]`.

    A window that gives no forecast leaves NaN in its own row. It is an error only if all do.
    """
    _check_work(model, returns, window, horizon)
    gains = position_gains(returns, side)
    padded = np.concatenate([gains[window:], np.full(horizon - 1, np.nan)])
    windows = Windows(gains[:-1], window, sliding_window_view(padded, horizon).sum(axis=1))

    figures = None
    if refit == 1 and (horizon == 1 or model.multiday == "sqrt"):
        figures = _all_at_once(model, windows, confidence, math.sqrt(horizon))
    if figures is None:
        var, es, probability = np.full((3, len(windows)), np.nan)
        figures = RollingFigures(var, es, probability, np.full(len(windows), Source.MISSING))
    return _one_by_one(Refitter(model, windows, confidence, horizon, refit), figures)


def _check_work(model: Model, returns: FloatArray, window: int, horizon: int) -> None:
    if window < model.min_observations:
        raise InputError(
            "A window of {window:,} is too short: this model needs at least {needed:,}.",
            window=window,
            needed=model.min_observations,
        )
    require_rows(returns, window + 1, Message("a rolling window of {window:,}", window=window))
    count = len(returns) - window
    if count * window > MAX_ROLLING_ROWS:
        raise InputError(
            "{count:,} forecasts from windows of {window:,} are past the limit of {limit:,} for their "
            "product. Use fewer rows or a shorter window.",
            count=count,
            window=window,
            limit=MAX_ROLLING_ROWS,
        )
    days = horizon if model.multiday in (None, "own", "variance") else 1
    draws = count * model.simulated_paths(days) * days
    if draws > MAX_ROLLING_DRAWS:
        raise InputError(
            "{count:,} simulated forecasts take {draws:,} draws, past the limit of {limit:,}. Lower paths= "
            "or the horizon, use fewer rows, or use multiday=sqrt.",
            count=count,
            draws=draws,
            limit=MAX_ROLLING_DRAWS,
        )


def _all_at_once(model: Model, windows: Windows, confidence: float, factor: float) -> RollingFigures | None:
    """The one-day figures of `Model.roll` times `factor`, or None if the model has no such fast path."""
    one_day = Windows(windows.history, windows.length, windows.outcomes / factor)
    size = FITS_BETWEEN_COLD_STARTS * max(1, _CELLS_AT_ONCE // (FITS_BETWEEN_COLD_STARTS * windows.length))
    parts = []
    for first in range(0, len(windows), size):
        with np.errstate(invalid="ignore", divide="ignore"):  # such windows come out as NaN
            part = model.roll(one_day.part(first, size), confidence)
        if part is None:
            return None
        parts.append(part)
    var, es, probability, source = (
        np.concatenate([getattr(part, name) for part in parts]) for name in _COLUMNS
    )
    var[windows.constant()] = np.nan
    if model.checks == "on":
        var[padded_windows(windows.history, windows.length)] = np.nan
    probability[np.isnan(windows.outcomes)] = np.nan
    return RollingFigures(factor * var, factor * es, probability, source)


def _one_by_one(refitter: Refitter, figures: RollingFigures) -> RollingFigures:
    """Fill in, in place, the rows that have no VaR yet."""
    missing = np.isnan(figures.var)
    failure, es_failure = None, ""
    for i in np.flatnonzero(missing).tolist():
        figures.es[i] = figures.probability[i] = math.nan
        if i and not missing[i - 1]:
            with suppress(RiskError):
                refitter.row(i - 1)  # for parameters to fall back on
        try:
            row = refitter.row(i)
        except RiskError as error:
            figures.source[i], failure = Source.MISSING, failure or error
            continue
        figures.var[i], figures.source[i] = row.var, row.source
        outcome = refitter.windows.outcomes[i : i + 1]
        if not math.isnan(outcome[0]):
            figures.probability[i] = row.forecast.cdf(outcome)[0]
        try:
            figures.es[i] = row.forecast.es(refitter.confidence)
        except RiskError as error:
            es_failure = es_failure or error.message
    if failure and np.isnan(figures.var).all():
        text = Message(
            "No window gives a forecast. In the first, returns 1 to {window:,}: {failure}",
            code=failure.code,
            window=refitter.windows.length,
            failure=failure,
        )
        raise type(failure)(text)
    return replace(figures, failure=failure.message if failure else "", es_failure=es_failure)
