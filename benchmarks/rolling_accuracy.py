"""Rolling VaRs against one-off ones, on every 1,000-day window of four series, for both sides."""

import os
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import get_args

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from benchmarks.series import named_returns
from benchmarks.timing import Row
from riskfuncs import formulas
from riskfuncs.arrays import FloatArray
from riskfuncs.models.forecast import Side

_WINDOW = 1000
_RANGE_STARTS = (0, 17, 33)  # each puts the cold starts on other days
_CLOSE, _SHARE_CLOSE, _FAR = 0.005, 0.999, 0.05
_WITH_TARGET = ("garch", "fhs", "garch dist=gpd", "garch dist=t", "garch dist=ged", "garch dist=skewt", "gjr")
_MODELS = (*_WITH_TARGET, "apgarch")


def rows() -> Iterator[Row]:
    for series, returns in named_returns().items():
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            one_off = np.array(list(pool.map(_one_off, sliding_window_view(returns[:-1], _WINDOW))))
        for place, model in enumerate(_MODELS):
            gaps = [
                np.abs(_rolling(returns[start:], model) / one_off[start:, place] - 1).max(axis=1)
                for start in _RANGE_STARTS
            ]
            apart = max(np.count_nonzero(each > _CLOSE) for each in gaps)
            worst = max(each.max() for each in gaps)
            work = f"Rolling against one-off: {series}, `{model}`"
            result = f"{apart} of {len(one_off):,} rows over 0.5% apart, the worst by {worst:.1%}"
            if model in _WITH_TARGET:
                met = apart <= (1 - _SHARE_CLOSE) * len(one_off) and worst <= _FAR
                yield Row(work, result, "99.9% within 0.5%, none over 5%", bool(met))
            else:
                yield Row(work, result)


def _one_off(window: FloatArray) -> list[list[float]]:
    return [[formulas.RISK_VAR(window, model, side=side) for side in get_args(Side)] for model in _MODELS]


def _rolling(returns: FloatArray, model: str) -> FloatArray:
    sides = [formulas.ROLLING_VAR(returns, model, _WINDOW, side=side)[_WINDOW:] for side in get_args(Side)]
    return np.hstack(sides)
