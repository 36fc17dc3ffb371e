"""How often the checks that guess about the data refuse real data, on every window of every series at hand.

Each series is tried as daily returns and as overlapping ten-day sums. A refusal counts only if the same call
works with `checks=off`.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from typing import get_args

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from benchmarks.series import every_series
from benchmarks.timing import Row
from riskfuncs import InputError
from riskfuncs.arrays import BoolArray, FloatArray
from riskfuncs.formulas.arguments import refuse_levels
from riskfuncs.formulas.backtests.arguments import read_record
from riskfuncs.formulas.cells.ranges import read_numbers
from riskfuncs.models.catalogue import parse_model
from riskfuncs.models.checks import padded_windows
from riskfuncs.models.forecast import Side
from riskfuncs.models.rolling import roll

_WINDOWS = (250, 1000)
_HORIZONS = (1, 10)
_MODELS = ("student", "garch dist=t", "garch dist=skewt", "apgarch")

Check = Callable[[FloatArray, int], BoolArray]
"""From returns and a window's length, whether each window is refused."""


def rows() -> Iterator[Row]:
    checks: dict[str, Check] = {"Levels": _as_levels, "Zeros": padded_windows, "Backtests": _in_backtest}
    checks |= {f"`{model}` contradicted": _contradicted(model) for model in _MODELS}
    series = every_series()
    for name, check in checks.items():
        calls, refused = 0, Counter[str]()
        for label, daily in series.items():
            for days in _HORIZONS:
                returns = np.convolve(daily, np.ones(days), "valid")
                for window in (each for each in _WINDOWS if each < len(returns)):
                    found = check(returns, window)
                    calls += len(found)
                    refused[label if days == 1 else f"{label}, ten days"] += int(found.sum())
        places = "; ".join(f"{label}: {count:,}" for label, count in (+refused).most_common())
        result = f"{refused.total():,} of {calls:,} refused" + (f" ({places})" if places else "")
        yield Row(f"{name}, on {len(series)} series", result, "none", not refused.total())


def _is_refused(call: Callable[..., object], *arguments: object) -> bool:
    try:
        call(*arguments)
    except InputError:
        return True
    return False


def _as_levels(returns: FloatArray, window: int) -> BoolArray:
    windows = sliding_window_view(returns, window)
    return np.array([_is_refused(refuse_levels, read_numbers(each, "returns")) for each in windows])


def _in_backtest(returns: FloatArray, window: int) -> BoolArray:
    """Beside the historical VaR, without the history that its first rows come from. The sides take turns."""
    sides = get_args(Side)
    var = [roll(parse_model("historical checks=off"), returns, 250, 0.99, 1, side).var for side in sides]
    found = []
    for first in range(len(returns) - 250 - window + 1):
        outcomes = read_numbers(returns[250 + first :][:window], "returns")
        forecasts = read_numbers(var[first % 2][first:][:window], "var")
        found.append(_is_refused(read_record, outcomes, [forecasts], 0.99, sides[first % 2], None))
    return np.array(found, bool)


def _contradicted(model: str) -> Check:
    def check(returns: FloatArray, window: int) -> BoolArray:
        found = []
        for side in get_args(Side):
            refused = np.isnan(roll(parse_model(model), returns, window, 0.99, 1, side).var)
            if refused.any():
                unchecked = roll(parse_model(f"{model} checks=off"), returns, window, 0.99, 1, side)
                refused &= ~np.isnan(unchecked.var) & ~padded_windows(returns[:-1], window)
            found.append(refused)
        return np.concatenate(found)

    return check
