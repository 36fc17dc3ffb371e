"""The results' charts. matplotlib is optional, so it is imported only when a chart is drawn."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from riskfuncs.api.display import shown
from riskfuncs.formulas.cells.date_index import date_index
from riskfuncs.i18n import gettext

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MAX_BARS = 20
_GREY, _BLUE, _ORANGE, _RED = "#a0a0a0", "#0072b2", "#e69f00", "#c00000"


def plot_forecasts(days: pd.DataFrame, title: str, ax: "Axes | None") -> "Axes":
    """The column `gain` over time, with `var` and any `es` drawn as losses, and any `exception` marked."""
    ax = _axes(ax, 4.5)
    dates = date_index(days)
    times = np.arange(len(days)) if dates is None else dates.local
    if dates is None and days.index.dtype.kind in "iu":
        times = days.index.to_numpy()
    days = days.set_axis(pd.Index(times)).dropna(subset="gain").sort_index(kind="stable")
    ax.plot(days["gain"], color=_GREY, linewidth=0.6, label=gettext("Return or P&L"))
    if "es" in days:
        ax.plot(-days["es"], color=_ORANGE, linewidth=0.8, label=gettext("ES"))
    ax.plot(-days["var"], color=_BLUE, linewidth=1, label=gettext("VaR"))
    if "exception" in days:
        ax.plot(days["gain"][days["exception"]], "o", color=_RED, markersize=3, label=gettext("Exception"))
    ax.yaxis.set_major_formatter(_tick)
    ax.set_ylabel(gettext("Gain (+) or loss (-)"))
    ax.set_title(title, parse_math=False)
    ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.07), ncols=4, frameon=False)
    return ax


def plot_components(components: pd.Series, title: str, ax: "Axes | None") -> "Axes":
    """A bar for each, the largest on top. Of many, the smallest in size are added up in one."""
    kept = components.abs().rank(method="first", ascending=False) <= _MAX_BARS
    bars = list(components[kept].sort_values(ascending=False).items())
    if not kept.all():
        bars.append((gettext("All others"), components[~kept].sum()))
    names, values = zip(*reversed(bars), strict=True)
    ax = _axes(ax, 1.5 + 0.3 * len(bars))
    ax.barh(range(len(bars)), values, color=[_BLUE if value >= 0 else _ORANGE for value in values])
    ax.set_yticks(range(len(bars)), names, parse_math=False)  # a name may hold dollar signs
    ax.axvline(0, color="black", linewidth=0.8)
    ax.xaxis.set_major_formatter(_tick)
    ax.set_xlabel(gettext("Contribution in the base currency (a hedge is negative)"))
    ax.set_title(title, parse_math=False)
    return ax


def _axes(ax: "Axes | None", height: float) -> "Axes":
    if ax is not None:
        return ax
    try:
        from matplotlib import pyplot
    except ImportError as error:
        raise ImportError(
            gettext('Plots need matplotlib. Install it with "pip install matplotlib".'), name="matplotlib"
        ) from error
    return pyplot.subplots(figsize=(10, height), layout="constrained")[1]


def _tick(value: float, _position: float) -> str:
    return shown(round(float(value), 12) + 0.0)
