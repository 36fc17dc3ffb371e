"""Diagnostics of the tails: block maxima, QQ points and mean excesses."""

from typing import Annotated

import numpy as np

from riskfuncs.distributions.normal import Normal
from riskfuncs.formulas.arguments import PositionSide, Returns, numbers, whole_number
from riskfuncs.formulas.cells.outputs import Cell, Output
from riskfuncs.formulas.cells.ranges import Column
from riskfuncs.formulas.registry import cell_function
from riskfuncs.i18n import Message
from riskfuncs.models.evt.gev import MAX_BLOCK, Gev, worst_days
from riskfuncs.models.forecast import position_gains
from riskfuncs.statistics.describe import moments
from riskfuncs.statistics.returns import require_rows
from riskfuncs.statistics.tail_points import mean_excesses, ranked_points

CATEGORY = "Extreme values"
_MAX_POINTS = 1_000


@cell_function(CATEGORY)
def RISK_BLOCK_MAXIMA(
    returns: Returns,
    block: Annotated[int, whole_number("Days in each block. Default 20.", 1, MAX_BLOCK)] = Gev.block,
    side: PositionSide = "long",
) -> Output:
    """Block maxima: a column beside the returns with each block's largest loss on its day, and blanks
    elsewhere.

    These are the values that the `gev` model fits. Blocks are counted from the first return, and days left
    over at the end are not used. A loss is positive, in the unit of the returns.
    """
    require_rows(returns.values, block, Message("a block of {days:,} days", days=block))
    gains = position_gains(returns.values, side)
    column: list[Cell] = [""] * len(gains)
    for day in worst_days(gains, block):
        column[day] = -gains[day]
    return returns.aligned(column)


@cell_function(CATEGORY)
def RISK_QQ(
    values: Annotated[Column, numbers("One column or row of numbers, such as returns or block maxima.")],
    points: Annotated[int, whole_number("How many rows to give. Default 200.", 2, _MAX_POINTS)] = 200,
) -> Output:
    """Rows for a QQ plot, with no header: fitted normal quantile, sample quantile, plotting position.

    The plotting position is the probability (rank - 0.5) / n: use it for the quantile of any other
    distribution. A long series keeps all its most extreme values, and its middle is thinned. A short one
    repeats its last row.
    """
    sample = moments(values.values)
    positions, observed = ranked_points(values.values, points)
    normal = sample.mean + sample.sd * np.array([Normal().quantile(each) for each in positions])
    return np.column_stack([normal, observed, positions])


@cell_function(CATEGORY)
def RISK_MEAN_EXCESS(
    returns: Returns,
    points: Annotated[int, whole_number("How many thresholds. Default 50.", 2, _MAX_POINTS)] = 50,
    side: PositionSide = "long",
) -> Output:
    """Rows for a mean-excess plot, with no header: threshold, mean excess, its standard error, exceedances.

    The thresholds are evenly spaced from the median loss to the highest one that ten losses still exceed.
    Where a generalised Pareto distribution holds, the plot is a straight line, which rises if the tail is
    heavy.
    """
    return mean_excesses(-position_gains(returns.values, side), points)
