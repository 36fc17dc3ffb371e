"""Two series below one another, which must not be read as one."""

import numpy as np

from riskfuncs.arrays import BoolArray, DateArray, FloatArray, IntArray
from riskfuncs.errors import InputError
from riskfuncs.prices.detect.candidates import Candidate

_MIN_ROWS = 3
_USUAL_MOVES = 8
_MIN_BREAK = 0.03
_MIN_PAGE_ROWS = 10


def refuse_stacked(candidate: Candidate, positions: IntArray, dates: DateArray, values: FloatArray) -> None:
    """Raise if the prices do not join up where the rows break off. The arrays are in the file's order."""
    days = dates.astype(np.int64)
    seams = (np.diff(candidate.block.sections[positions]) != 0) | _turns(days)
    if not seams.any() or seams.all():
        return
    parts = np.concatenate([[0], np.cumsum(seams)])
    order = np.argsort(days, kind="stable")
    order = order[np.bincount(parts)[parts[order]] >= _MIN_ROWS]
    across = np.flatnonzero(np.diff(parts[order]))
    if not len(across):
        return

    levels = np.log(values) if values.min() > 0 else values / (np.abs(values).max() or 1)

    def daily_moves(rows: IntArray) -> FloatArray:
        apart = np.maximum(np.abs(np.diff(days[rows])), 1)
        # Over a long gap, a trend such as the lira's outgrows the square root of time.
        return np.abs(np.diff(levels[rows])) / np.maximum(np.sqrt(apart), apart / _USUAL_MOVES)

    within = daily_moves(np.arange(len(days)))[~seams]
    usual = np.quantile(within[within > 0], 0.7) if within.any() else np.inf
    moves, steps = daily_moves(order)[across], np.abs(np.diff(levels[order]))[across]
    breaks = (moves > _USUAL_MOVES * usual) & (steps > _MIN_BREAK)
    if 2 * breaks.sum() <= len(across):
        # A crash may fall on one of many page breaks, but then large moves follow, or the pages are short.
        breaks &= (moves > 2 * within.max()) & (_MIN_PAGE_ROWS * seams.sum() <= len(days))
    if not breaks.any():
        return
    first = across[breaks][0]
    upper, lower = sorted(order[first : first + 2])
    start = positions[np.searchsorted(parts, parts[lower])]
    raise InputError(
        "Row {row} seems to start a second table: its {value:.10g} on {date} does not join the {above:.10g} "
        "on {date_above} further up. Give each table a file or sheet of its own, or add a column of tickers. "
        "If it is one series, sort it by date with no other rows in between.",
        row=candidate.block.rows[start] + 1,
        value=values[lower],
        date=dates[lower],
        above=values[upper],
        date_above=dates[upper],
    )


def _turns(days: IntArray) -> BoolArray:
    """The steps at which the dates reverse their direction, less the next step, which only resumes it."""
    steps = np.diff(days)
    moving = np.flatnonzero(steps)
    turned = np.diff(np.sign(steps[moving])) != 0
    turned[1:] &= ~turned[:-1]
    turns = np.zeros(len(steps), dtype=bool)
    turns[moving[1:][turned]] = True
    return turns
