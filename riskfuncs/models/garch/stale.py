"""Equal returns at the end of a sample, as from stale prices, can pull a fitted variance towards zero."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from riskfuncs.arrays import BoolArray, FloatArray
from riskfuncs.errors import FitError
from riskfuncs.models.garch.process import Process

_MIN_RUN = 4
_MOVES_COMPARED = 20
_MIN_SIGMA_RATIO = 0.3  # of the median move before the run, so about a fifth of the volatility then


def refuse_collapsed(process: Process) -> Process:
    """The process, unless its next volatility has collapsed."""
    if _has_collapsed(process.returns, process.sigma[-1]):
        raise FitError(
            "The fit failed: the latest returns are all equal, and have pulled the volatility down to almost "
            "zero. Remove stale or padded prices, or use the historical model."
        )
    return process


def collapsed_windows(history: FloatArray, length: int, next_sigmas: FloatArray) -> BoolArray:
    """For each window of `length` returns, whether `refuse_collapsed` would refuse its fit."""
    endings = sliding_window_view(history[length - _MIN_RUN :], _MIN_RUN)
    collapsed = np.zeros(len(next_sigmas), bool)
    for first in np.flatnonzero(np.ptp(endings, axis=1) == 0):
        collapsed[first] = _has_collapsed(history[first : first + length], next_sigmas[first])
    return collapsed


def _has_collapsed(returns: FloatArray, next_sigma: float) -> bool:
    if np.ptp(returns[-_MIN_RUN:]) > 0:
        return False
    moves = np.abs(returns[returns != returns[-1]] - returns[-1])[-_MOVES_COMPARED:]
    return not len(moves) or bool(next_sigma < _MIN_SIGMA_RATIO * np.median(moves))
