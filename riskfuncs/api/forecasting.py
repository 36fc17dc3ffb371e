"""Rolling VaR and ES forecasts, each from the window of returns before its day."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import pandas as pd

from riskfuncs import formulas
from riskfuncs.api.arguments import as_read_by
from riskfuncs.api.backtesting import Backtest, backtest
from riskfuncs.api.display import Printable, Printout, percent, side_name
from riskfuncs.api.frames import to_column
from riskfuncs.api.observations import Observations
from riskfuncs.api.plots import plot_forecasts
from riskfuncs.errors import FitError, InputError
from riskfuncs.formulas.signatures import Range
from riskfuncs.i18n import Message, gettext, translate
from riskfuncs.models.forecast import Side, position_gains

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_PRINTED_DAYS = 5


@dataclass(frozen=True, eq=False, repr=False)
class RollingForecast(Printable):
    """A history of forecasts, as `rolling` gives it.

    Each Series is on the index of the returns, in their order. A row holds the forecast for the `horizon`
    days that begin with its own, made from earlier days only. So it needs no shifting for a backtest.

    Attributes
    ----------
    model : str
    window : int
    confidence : float
        As a fraction.
    horizon : int
    side : {"long", "short"}
    """

    model: str
    window: int
    confidence: float
    horizon: int
    side: Side
    _returns: Observations
    _var: pd.Series
    _es: pd.Series | Message
    """Or the reason why no row has an ES."""
    _status: pd.Series
    _reason: str

    @property
    def var(self) -> pd.Series:
        """The VaR, in the unit of the returns and positive for a loss, as ROLLING_VAR gives it.

        It is NaN in the first window, beside a blank return, and where a window gives no forecast.
        """
        return self._var.copy()

    @property
    def es(self) -> pd.Series:
        """The ES, as ROLLING_ES gives it. It is also NaN where infinite, and a `FitError` if it always is."""
        if isinstance(self._es, Message):
            raise FitError(self._es)
        return self._es.copy()

    @property
    def status(self) -> pd.Series:
        """How each row's forecast was made, as ROLLING_STATUS gives it. NaN where none is due.

        It is "fitted", "held" (no refit was due), "restarted" (a cold start was needed), "carried" (the fit
        failed, and the last good parameters were used) or "missing" (there is no forecast).
        """
        return self._status.copy()

    def backtest(self, *, options: str = "") -> Backtest:
        """Test the VaR, and the ES if any row has one, at the forecasts' own confidence and side.

        Parameters
        ----------
        options : str
            As for `riskfuncs.backtest`.

        Returns
        -------
        Backtest

        Raises
        ------
        InputError
            If the horizon is over one day, since the tests need forecasts that do not overlap.
        """
        if self.horizon > 1:
            raise InputError(
                "These forecasts cover {horizon} days each, so they cannot be tested against daily returns. "
                "Backtest the forecasts for horizon=1.",
                horizon=self.horizon,
            )
        returns = self._returns.series(self._returns.column.values, "returns")
        es = None if isinstance(self._es, Message) else self._es
        return backtest(
            returns, self._var, es=es, confidence=self.confidence, side=self.side, options=options
        )

    def plot(self, *, ax: "Axes | None" = None) -> "Axes":
        """Draw the position's daily returns with the VaR and ES. `backtest().plot()` marks the exceptions.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            By default a new figure is made.

        Returns
        -------
        matplotlib.axes.Axes
        """
        gains = self._returns.series(position_gains(self._returns.column.values, self.side), "gain")
        title = Message(
            "Rolling {horizon}-day forecasts at {confidence}: {model}, {side}",
            horizon=self.horizon,
            confidence=percent(self.confidence),
            model=self.model,
            side=side_name(self.side),
        )
        return plot_forecasts(self._frame().assign(gain=gains.to_numpy()), translate(title), ax)

    def _frame(self) -> pd.DataFrame:
        es = {} if isinstance(self._es, Message) else {"es": self._es.to_numpy()}
        return self._var.to_frame().assign(**es, status=self._status.to_numpy())

    def _printout(self) -> Printout:
        facts = [
            (gettext("Window"), self.window),
            (gettext("Confidence level"), percent(self.confidence)),
            (gettext("Holding period (days)"), self.horizon),
            (gettext("Side"), side_name(self.side)),
            (gettext("Forecasts"), int(self._var.count())),
            (gettext("Missing forecasts"), int((self._status == "missing").sum())),
        ]
        latest = (
            self._frame()
            .reindex(columns=["var", "es", "status"])
            .iloc[self._returns.column.rows[-_PRINTED_DAYS:]]
        )
        table = [
            (gettext("Latest days"), gettext("VaR"), gettext("ES"), gettext("Status")),
            *latest.itertuples(),
        ]
        title = Message("Rolling forecasts: {model}", model=self.model)
        return Printout(title, facts, table, [self._reason] if self._reason else [])


def rolling(
    returns: Range,
    model: str,
    *,
    window: int | None = None,
    confidence: float = 0.99,
    horizon: int = 1,
    side: str = "long",
    refit: int = 1,
) -> RollingForecast:
    """Forecast each day's VaR and ES from the window of returns before it.

    Parameters
    ----------
    returns : Series, array or list
        Log returns, percent returns or money P&L. A Series with an index of dates may be in any order, and
        anything else must be oldest first. NaN is skipped, so a window always holds `window` returns.
    model : str
        A name and options, such as "garch dist=t". docs/methods.md defines each model and gives its source.
    window : int, optional
        The returns in each window. Default 1000 for GARCH, extreme-value and jump models, else 250.
    confidence : float
        Such as 0.99, or 99.
    horizon : int
        The holding period in days.
    side : {"long", "short"}
    refit : int
        The days between refits. In between, a changing variance still follows the new returns.

    Returns
    -------
    RollingForecast

    Raises
    ------
    InputError
        If the returns or an argument cannot be used.
    FitError
        If no window gives a forecast.
    """
    arguments = (returns, model, window, confidence, horizon, side, refit)
    var = formulas.ROLLING_VAR(*arguments)
    observations = Observations.read(returns, "returns")
    es: pd.Series | Message
    try:
        es = to_column(formulas.ROLLING_ES(*arguments), observations.index, "es")
    except FitError as error:  # the VaR is still valid
        es = error.message
    parsed, length, level, days, position = as_read_by(
        "ROLLING_VAR", model=model, window=window, confidence=confidence, horizon=horizon, side=side
    )
    return RollingForecast(
        model.strip(),
        length or parsed.default_window,
        level,
        days,
        position,
        observations,
        to_column(var, observations.index, "var"),
        es,
        to_column(formulas.ROLLING_STATUS(*arguments, "column"), observations.index, "status"),
        formulas.ROLLING_STATUS(*arguments, "reason"),
    )
