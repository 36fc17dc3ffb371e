"""A fixed number of points that stand for a series of any length, for charts."""

from dataclasses import dataclass

import numpy as np

from riskfuncs.arrays import FloatArray, IntArray
from riskfuncs.i18n import Message
from riskfuncs.statistics.returns import require_rows, require_variation


@dataclass(frozen=True)
class Histogram:
    centres: FloatArray
    counts: IntArray
    densities: FloatArray


def outline(values: FloatArray, count: int) -> IntArray:
    """`count` positions in order: the first, the last, and the lowest and highest of each segment between.

    A series with no more values than that keeps them all, and its last position is repeated.
    """
    last = len(values) - 1
    if len(values) <= count:
        return np.minimum(np.arange(count), last)
    segments = np.array_split(np.arange(1, last), (count - 2) // 2)
    extremes = [rows[pick(values[rows])] for rows in segments for pick in (np.argmin, np.argmax)]
    return np.sort([0, *extremes, *[last] * (1 + count % 2)])


def histogram(values: FloatArray, bins: int, reach: float | None = None) -> Histogram:
    """Equal bins over the values' range, or over `reach` standard deviations either side of their mean.

    The end bins take whatever lies beyond, so that every value is counted.
    """
    require_rows(values, 2, Message("a histogram"))
    require_variation(values)
    low, high = values.min(), values.max()
    if reach is not None:
        low, high = values.mean() + np.array([-reach, reach]) * values.std(ddof=1)
    counts, edges = np.histogram(np.clip(values, low, high), bins, (low, high))
    width = (high - low) / bins
    return Histogram(edges[:-1] + width / 2, counts, counts / (len(values) * width))
