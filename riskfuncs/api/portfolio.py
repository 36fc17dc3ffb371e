"""A table of positions with its market data. Every figure comes from a PORTFOLIO_ cell function."""

import copy
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Literal

import pandas as pd

from riskfuncs import formulas
from riskfuncs.api.arguments import as_read_by
from riskfuncs.api.backtesting import Backtest, backtest
from riskfuncs.api.display import Printable, Printout, percent, shown
from riskfuncs.api.frames import timestamp, to_frame, to_series
from riskfuncs.api.plots import plot_components
from riskfuncs.api.tables import dates_first
from riskfuncs.formulas.signatures import Day, Range
from riskfuncs.i18n import Message, gettext, translate
from riskfuncs.parsing.words import choose

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Grouping = Literal["position", "book"]
Measure = Literal["var", "es"]

_TABLES = {"position": "table", "book": "books"}
_MEASURES = {"var": formulas.PORTFOLIO_VAR, "es": formulas.PORTFOLIO_ES}
_STANDARD_TERMS = {"linear": "risk_theoretical", "front_office": "reported_hypothetical"}
_STRESS_PERIOD = ("stress_first", "stress_last")
_PRINTED_ROWS = 20


class Portfolio(Printable):
    """Positions with their market data, on one valuation date.

    Money is in the base currency, which is whichever one the factors come out in. VaR and ES are positive for
    a loss, and P&L is negative for one. docs/desk.md defines the tables, the methods and the capital figures.

    Parameters
    ----------
    positions : DataFrame or list of rows
        A row for each position, under the headings name, book, kind, amount, factor, fx and so on.
    market : DataFrame or list of rows
        A column for each price, or yield in percent. The dates are the index, a column of datetimes, a column
        named "date" or else the first column, in any order of time. NaN is a day without a quote: only the
        days on which all factors in use are quoted count, and the next change spans the others.
    date : date or str, optional
        The valuation date. Default: the last day on which all factors in use are quoted.

    Raises
    ------
    InputError
        If a table cannot be used. A position is never dropped silently.
    """

    def __init__(self, positions: Range, market: Range, *, date: Day | None = None) -> None:
        self._tables = (copy.deepcopy(positions), dates_first(market))
        self._asked_date = date
        self._date = timestamp(formulas.PORTFOLIO_CHECK(*self._tables, "date", date=date))

    @property
    def date(self) -> pd.Timestamp:
        """The valuation date: the last day, up to the one given, on which all factors in use are quoted."""
        return self._date

    def value(self, *, item: str = "") -> float:
        """The market value, with accrued interest.

        Parameters
        ----------
        item : str, optional
            A position or a book, by name or as "position:NAME" or "book:NAME". Default: everything.

        Returns
        -------
        float
        """
        return self._call(formulas.PORTFOLIO_VALUE, item=item)

    def valuation(self, *, by: Grouping = "position") -> pd.DataFrame:
        """The value and exposure of each position or book.

        Parameters
        ----------
        by : {"position", "book"}

        Returns
        -------
        DataFrame
            `value`; `exposure`, in which a forward counts with the currency that it buys or sells; `gross`,
            the exposure without its sign; and `pv01`, the gain if all yields rise by a basis point. A
            position also has its `book` and the `price` of one unit.
        """
        return to_frame(self._call(formulas.PORTFOLIO_VALUE, output=_table_key(by)))

    def var(
        self,
        confidence: float = 0.99,
        horizon: int = 1,
        *,
        method: str = "historical",
        window: int | None = None,
        item: str = "",
    ) -> float:
        """Value at Risk.

        Parameters
        ----------
        confidence : float
            Such as 0.99, or 99.
        horizon : int
            The holding period in days.
        method : str
            "historical", "covariance", "montecarlo", "fhs", or a model of the P&L such as "garch dist=t",
            with any options.
        window : int, optional
            The days to look back. Default 250, or 1000 for fhs, GARCH, extreme-value and jump models.
        item : str, optional
            A position or a book, as if held alone. Default: everything.

        Returns
        -------
        float
            In the base currency, and positive for a loss.
        """
        return self._call(formulas.PORTFOLIO_VAR, method, confidence, horizon, item=item, window=window)

    def es(
        self,
        confidence: float = 0.99,
        horizon: int = 1,
        *,
        method: str = "historical",
        window: int | None = None,
        item: str = "",
    ) -> float:
        """Expected Shortfall: the mean loss beyond the VaR.

        Parameters
        ----------
        confidence, horizon, method, window, item
            As for `var`.

        Returns
        -------
        float
            In the base currency, and positive for a loss.
        """
        return self._call(formulas.PORTFOLIO_ES, method, confidence, horizon, item=item, window=window)

    def components(
        self,
        confidence: float = 0.99,
        horizon: int = 1,
        *,
        by: Grouping = "position",
        measure: Measure = "var",
        method: str = "historical",
        window: int | None = None,
    ) -> pd.DataFrame:
        """Each position's or book's part in the VaR or ES.

        Parameters
        ----------
        confidence, horizon, method, window
            As for `var`.
        by : {"position", "book"}
        measure : {"var", "es"}

        Returns
        -------
        DataFrame
            `exposure`; `standalone`, its figure if held alone; `component`, which sums to the total;
            `marginal`, the component over the exposure, or NaN without one; and `incremental`, the fall in
            the total if it is closed. A position also has its `book`.
        """
        function, output = (
            _risk_function(measure),
            _table_key(by),
        )
        return to_frame(self._call(function, method, confidence, horizon, output, window=window))

    def tail_days(
        self,
        confidence: float = 0.99,
        horizon: int = 1,
        *,
        measure: Measure = "var",
        method: str = "historical",
        window: int | None = None,
    ) -> pd.DataFrame:
        """The past days that set the VaR or ES, for the methods "historical" and "fhs".

        Parameters
        ----------
        confidence, horizon, measure, method, window
            As for `components`.

        Returns
        -------
        DataFrame
            Each day's `loss` and `weight` by date, the greatest loss first.
        """
        function = _risk_function(measure)
        rows = self._call(function, method, confidence, horizon, "dates", window=window)
        return to_frame(rows, dates=["date"])

    def what_if(
        self,
        trades: Range,
        confidence: float = 0.99,
        horizon: int = 1,
        *,
        method: str = "historical",
        window: int | None = None,
    ) -> pd.DataFrame:
        """What trades would do to the VaR and ES. The portfolio itself does not change.

        Parameters
        ----------
        trades : DataFrame or list of rows
            A table like the positions.
        confidence, horizon, method, window
            As for `var`.

        Returns
        -------
        DataFrame
            The rows `var` and `es`, with the columns `before`, `after`, `alone` and `change`. All rest on the
            days on which the trades' factors are quoted too, so `before` can differ from `var()`.
        """
        figures = dict(
            self._call(formulas.PORTFOLIO_TRADE, trades, method, confidence, horizon, "table", window)
        )
        columns = ("before", "after", "alone", "change")
        return pd.DataFrame({key: {row: figures[f"{row}.{key}"] for row in _MEASURES} for key in columns})

    def stress(self, shocks: Range, *, item: str = "") -> pd.DataFrame:
        """The P&L of each scenario by full revaluation. Factors that it does not name stand still.

        Parameters
        ----------
        shocks : DataFrame or list of rows
            A row for each factor that a scenario moves, under the headings scenario, factor, price change
            (0.1 for 10%) and yield change (basis points).
        item : str, optional
            A position or a book. Default: everything.

        Returns
        -------
        DataFrame
            By scenario, the `pnl`, negative for a loss. Without an item there is also a column for each book.
        """
        return to_frame(self._call(formulas.PORTFOLIO_STRESS, shocks, item=item))

    def replay(self, first: Day, last: Day, *, item: str = "") -> pd.Series:
        """The P&L if the market's move over a past range of dates came again today.

        Parameters
        ----------
        first, last : date or str
            The first and last days whose moves count.
        item : str, optional
            A position or a book. Default: everything.

        Returns
        -------
        Series
            `pnl`, negative for a loss; `lowest`, the P&L at the worst close, with `lowest_date`; and
            `worst_day`, the worst single day's P&L, with `worst_date`.
        """
        rows = self._call(formulas.PORTFOLIO_REPLAY, first, last, "table", item)
        return to_series(rows, dates=("lowest_date", "worst_date"))

    def worst_days(self, count: int = 10, *, window: int | None = None, item: str = "") -> pd.Series:
        """The past days whose moves would cost today's positions most.

        Parameters
        ----------
        count : int
        window : int, optional
            The days to look back. Default: all, with a proxy where a factor has no history.
        item : str, optional
            A position or a book. Default: everything.

        Returns
        -------
        Series
            The P&L by date, negative for a loss, the worst first.
        """
        rows = self._call(formulas.PORTFOLIO_WORST, count, "table", item, window)
        return to_frame(rows, dates=["date"])["pnl"]

    def daily_pnl(
        self,
        confidence: float = 0.99,
        *,
        method: str = "historical",
        window: int | None = None,
        actual: Range | None = None,
    ) -> pd.DataFrame:
        """The last 250 days' one-day VaR and P&L, for today's units at each day's prices.

        Parameters
        ----------
        confidence, method, window
            As for `var`.
        actual : Series, DataFrame or list of rows, optional
            The booked P&L by date. A table has the column actual, and may have hypothetical (the front
            office's), var_99 and var_975 (the VaRs that were reported for each day).

        Returns
        -------
        DataFrame
            By date, oldest first: `var`, the forecast made at the close before; the `hypothetical` P&L, by
            full revaluation; and the `risk_theoretical` P&L, by sensitivities. From the table `actual`, and
            NaN where it has none: `actual` and `reported_hypothetical`. `actual_var` is the reported VaR, or
            else `var`.
        """
        rows = self._call(formulas.PORTFOLIO_BACKTEST, method, confidence, "table", _records(actual), window)
        return to_frame(rows, dates=["date"]).rename(columns=_STANDARD_TERMS)

    def backtest(
        self,
        confidence: float = 0.99,
        *,
        method: str = "historical",
        window: int | None = None,
        actual: Range | None = None,
        options: str = "",
    ) -> Backtest:
        """Test the last 250 days' VaR against the hypothetical P&L, or against the actual P&L if given.

        Parameters
        ----------
        confidence, method, window, actual
            As for `daily_pnl`. Days without actual P&L are skipped.
        options : str
            As for `riskfuncs.backtest`.

        Returns
        -------
        Backtest
        """
        days = self.daily_pnl(confidence, method=method, window=window, actual=actual)
        pnl, var = ("hypothetical", "var") if actual is None else ("actual", "actual_var")
        return backtest(days[pnl], days[var], confidence=confidence, options=options)

    def basel(
        self, *, method: str = "historical", window: int | None = None, actual: Range | None = None
    ) -> pd.Series:
        """The Basel 2.5 charge for general market risk, from ten-day 99% VaR and stressed VaR.

        No regulator has approved it. Specific risk, default risk and options are left out.

        Parameters
        ----------
        method, window, actual
            As for `daily_pnl`.

        Returns
        -------
        Series
            The keys of PORTFOLIO_BASEL, such as `charge`, `rwa`, `var`, `svar`, `zone` and `multiplier`.
        """
        rows = self._call(formulas.PORTFOLIO_BASEL, method, "table", _records(actual), window)
        counts = ("exceptions", "exceptions.hypothetical", "exceptions.actual")
        return to_series(rows, dates=_STRESS_PERIOD, counts=counts)

    def frtb(
        self, *, method: str = "historical", window: int | None = None, actual: Range | None = None
    ) -> pd.Series:
        """FRTB capital (MAR33), from stressed 97.5% ES with liquidity horizons.

        No regulator has approved it. Default risk, non-modellable factors, options and the surcharge for a
        yellow P&L attribution are left out.

        Parameters
        ----------
        method, window, actual
            As for `daily_pnl`. They are for the backtest: the ES is always by historical simulation.

        Returns
        -------
        Series
            The keys of PORTFOLIO_FRTB, such as `charge`, `rwa`, `imcc`, `es`, `multiplier` and `desk`.
        """
        rows = self._call(formulas.PORTFOLIO_FRTB, method, "table", _records(actual), window)
        counts = ("reduced_factors", "exceptions_99", "exceptions_975", "missing")
        return to_series(rows, dates=_STRESS_PERIOD, counts=counts)

    def warnings(
        self, *, trades: Range | None = None, shocks: Range | None = None, actual: Range | None = None
    ) -> list[str]:
        """What looks wrong in the positions and the market data, such as a stale price.

        Parameters
        ----------
        trades, shocks, actual : optional
            Tables to check too, as for `what_if`, `stress` and `daily_pnl`.

        Returns
        -------
        list of str
            In the current language. If one of these tables is refused, the only text is the reason.
        """
        rows = self._call(
            formulas.PORTFOLIO_CHECK, "warnings", trades=trades, shocks=shocks, actual=_records(actual)
        )
        return [text for text, *_ in rows if text]

    def factors(self) -> pd.DataFrame:
        """The market columns in use.

        Returns
        -------
        DataFrame
            Each one's `level` on the valuation date, `first` date, number of `missing` days, and FRTB risk
            `class` and liquidity `horizon` in days.
        """
        rows = self._call(formulas.PORTFOLIO_CHECK, "factors")
        return to_frame(rows, dates=["first"], counts=("missing", "horizon"))

    def dropped_days(self) -> pd.Series:
        """The days that do not count, since only some of the factors are quoted.

        Returns
        -------
        Series
            The names of the missing factors by date, latest first.
        """
        return to_frame(self._call(formulas.PORTFOLIO_CHECK, "dropped_dates"), dates=["date"])["missing"]

    def plot(
        self,
        *,
        confidence: float = 0.99,
        horizon: int = 1,
        by: Grouping = "position",
        measure: Measure = "var",
        method: str = "historical",
        window: int | None = None,
        ax: "Axes | None" = None,
    ) -> "Axes":
        """Draw the components of the VaR or ES as bars. Beyond the 20 largest, they are added up in one.

        Parameters
        ----------
        confidence, horizon, by, measure, method, window
            As for `components`.
        ax : matplotlib.axes.Axes, optional
            By default a new figure is made.

        Returns
        -------
        matplotlib.axes.Axes
        """
        table = self.components(confidence, horizon, by=by, measure=measure, method=method, window=window)
        confidence, horizon = as_read_by("PORTFOLIO_VAR", confidence=confidence, horizon=horizon)
        title = Message(
            "Components of the {horizon}-day {measure} at {confidence}: {method}, {date}",
            horizon=horizon,
            measure=gettext("VaR") if _risk_function(measure) is formulas.PORTFOLIO_VAR else gettext("ES"),
            confidence=percent(confidence),
            method=method,
            date=self.date,
        )
        return plot_components(table["component"], translate(title), ax)

    def _call(self, function: Callable[..., Any], *arguments: object, **options: object) -> Any:
        return function(*self._tables, *arguments, date=self._asked_date, **options)

    def _printout(self) -> Printout:
        positions = self.valuation()
        facts = [
            (gettext("Valuation date"), self.date),
            (gettext("Positions"), len(positions)),
            (gettext("Value"), shown(self.value(), ",.2f")),
        ]
        table = [(gettext("Position"), gettext("Book"), gettext("Value"), gettext("Exposure"))]
        for name, book, value, exposure in positions[["book", "value", "exposure"]][
            :_PRINTED_ROWS
        ].itertuples():
            table.append((name, book, shown(value, ",.2f"), shown(exposure, ",.2f")))
        if len(positions) > _PRINTED_ROWS:
            table.append(("...", "", "", ""))
        return Printout(gettext("Portfolio"), facts, table, self.warnings())


def _table_key(by: Grouping) -> str:
    return _TABLES[choose(str(by), _TABLES, "by")]


def _risk_function(measure: Measure) -> Callable[..., Any]:
    return _MEASURES[choose(str(measure), _MEASURES, "measure")]


def _records(actual: Range | None) -> Range | None:
    if isinstance(actual, pd.Series):
        actual = actual.rename("actual")
    return None if actual is None else dates_first(actual)
