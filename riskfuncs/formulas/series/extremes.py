"""A look at the tails before a law is fitted to them: block maxima, QQ points and mean excesses."""

from typing import Annotated

import numpy as np

from riskfuncs.distributions.normal import Normal
from riskfuncs.formulas.arguments import PositionSide, Returns, numbers, whole_number
from riskfuncs.formulas.cells.outputs import Cell, Output
from riskfuncs.formulas.cells.ranges import Column
from riskfuncs.formulas.registry import cell_function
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
    """A column beside the returns with each block's worst loss on the day that it fell, and blanks elsewhere.

    These are the values that the `gev` model fits. Blocks are counted from the first return, and days left
    over at the end are not used. A loss is positive.
    """
    require_rows(returns.values, block, f"a block of {block:,} days")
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
    """Rows for a QQ plot, with no header: a fitted normal's quantile, the value seen, its probability.

    The probability is (rank - 0.5) / n: use it for the quantile of any other law. Of a long series the most
    extreme values are all kept and the middle is thinned. A short one repeats its last row.
    """
    sample = moments(values.values)
    shares, seen = ranked_points(values.values, points)
    normal = sample.mean + sample.sd * np.array([Normal().quantile(share) for share in shares])
    return np.column_stack([normal, seen, shares])


@cell_function(CATEGORY)
def RISK_MEAN_EXCESS(
    returns: Returns,
    points: Annotated[int, whole_number("How many thresholds. Default 50.", 2, _MAX_POINTS)] = 50,
    side: PositionSide = "long",
) -> Output:
    """Rows for a mean-excess plot, with no header: threshold, mean excess, its standard error, count.

    The thresholds run evenly from the median loss to the highest one that ten losses still pass. Where a
    generalised Pareto law holds the plot is a straight line, which rises if the tail is heavy.
    """
    return mean_excesses(-position_gains(returns.values, side), points)
