"""arch and scivol, used as well as they can be: on percent returns, each fit started from the last."""

import time
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

from riskfuncs.arrays import FloatArray

Refit = Callable[[FloatArray, Any], Any]
"""Fits one window of percent returns, given the last window's result or None."""

APARCH_SKEWT = {"vol": "APARCH", "o": 1, "dist": "skewt"}
_RUNS = 8


def arch_refit(**specification: Any) -> Refit:
    from arch import arch_model

    def refit(window: FloatArray, last: Any) -> Any:
        model = arch_model(window, rescale=False, **specification)
        start = None if last is None else _inside_constraints(last)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return model.fit(disp="off", starting_values=start, show_warning=False)

    return refit


def _inside_constraints(last: Any) -> FloatArray:
    """arch drops a start that breaks a constraint by a rounding error, so pull it a little towards safety."""
    start = last.params.to_numpy()
    if len(start) == 4:
        return 0.9999 * start + 0.0001 * np.array([0.0, 0.05, 0.05, 0.9])
    return 0.9999 * start + 0.0001 * np.array([0.0, 0.05, 0.05, 0.0, 0.9, 1.5, 8.0, 0.0])


def scivol_refit(errors: str, log_mode: bool) -> Refit:
    """It gets demeaned returns, and so has one parameter fewer to find than we do."""
    import scivol

    model = scivol.GARCH(1, 1) + (scivol.StudentT() if errors == "t" else scivol.Normal())

    def refit(window: FloatArray, last: Any) -> Any:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return model.fit(window - window.mean(), initial_params=last, solver="slsqp", log_mode=log_mode)

    return refit


def seconds_per_window(refit: Refit, returns: FloatArray, length: int, run: int) -> float:
    """The mean over runs of `run` windows spread through the series, less each run's first, cold fit."""
    percent, seconds = 100 * returns, 0.0
    for first in np.linspace(0, len(returns) - length - run - 1, _RUNS).astype(int):
        last = refit(percent[first : first + length], None)
        started = time.perf_counter()
        for i in range(first + 1, first + run + 1):
            last = refit(percent[i : i + length], last)
        seconds += time.perf_counter() - started
    return seconds / (_RUNS * run)
