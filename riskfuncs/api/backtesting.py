"""A history of VaR and ES forecasts, tested against what happened."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import pandas as pd

from riskfuncs import formulas
from riskfuncs.api.arguments import as_read_by
from riskfuncs.api.display import Printable, Printout, percent, shown, side_name
from riskfuncs.api.frames import to_frame, to_series
from riskfuncs.api.observations import Observations
from riskfuncs.api.plots import plot_forecasts
from riskfuncs.backtests.coverage import hit_sequence
from riskfuncs.errors import InputError
from riskfuncs.formulas.cells.pairing import paired
from riskfuncs.formulas.signatures import Range, Rows
from riskfuncs.i18n import Message, gettext, translate
from riskfuncs.models.forecast import Side, position_gains

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_VAR_TESTS = {
    "binomial": Message("Binomial"),
    "pof": Message("Proportion of failures (Kupiec)"),
    "tuff": Message("Time until first failure"),
    "cci": Message("Independence (Christoffersen)"),
    "cc": Message("Conditional coverage (Christoffersen)"),
    "tbf": Message("Time between failures (Haas)"),
    "tbfi": Message("Time between failures, independence"),
    "duration": Message("Duration (Christoffersen-Pelletier)"),
    "dq": Message("Dynamic quantile (Engle-Manganelli)"),
}
_ES_TESTS = {
    "z1": Message("ES: Z1 (Acerbi-Szekely)"),
    "z2": Message("ES: Z2 (Acerbi-Szekely)"),
    "residual": Message("ES: residuals (McNeil-Frey)"),
}
_COLUMNS = {
    "stat": "statistic",
    "p": "p_value",
    "decision": "verdict",
    "exact_p": "exact_p_value",
    "exact_decision": "exact_verdict",
}
_WORDS = {
    str(word): word
    for word in (
        Message("rejected"),
        Message("not rejected"),
        Message("green"),
        Message("yellow"),
        Message("red"),
    )
}


@dataclass(frozen=True, eq=False, repr=False)
class Backtest(Printable):
    """The tests of a VaR history, as `backtest` gives them.

    Attributes
    ----------
    confidence : float
        The forecasts' confidence level, as a fraction.
    side : {"long", "short"}
    """

    confidence: float
    side: str
    _days: pd.DataFrame
    _table: pd.DataFrame
    _traffic_light: pd.Series
    _expected: float

    @property
    def table(self) -> pd.DataFrame:
        """A row for each test, under its key in VAR_BACKTEST or ES_BACKTEST, such as "pof" for Kupiec's.

        The columns are `statistic`, `p_value`, `verdict`, `exact_p_value` and `exact_verdict`. A verdict is
        "rejected" if its p-value is 5% or less, and otherwise "not rejected". `p_value` is the textbook's
        large-sample figure, so in short samples decide by the exact one. A test that the data cannot support
        is NaN.
        """
        return self._table.copy()

    @property
    def exceptions(self) -> pd.Series:
        """For each tested day, oldest first, whether the loss was greater than the VaR."""
        return self._days["exception"].copy()

    @property
    def traffic_light(self) -> pd.Series:
        """The Basel traffic light of the last 250 tested days, by the keys of TRAFFIC_LIGHT.

        They are `zone` ("green", "yellow" or "red"), `exceptions`, `n`, `probability`, `plus` and
        `multiplier`. The last two are NaN where the rules give none.
        """
        return self._traffic_light.copy()

    def plot(self, *, ax: "Axes | None" = None) -> "Axes":
        """Draw the tested days' returns with the VaR, any ES, and the exceptions.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            By default a new figure is made.

        Returns
        -------
        matplotlib.axes.Axes
        """
        return plot_forecasts(self._days, translate(self._title()), ax)

    def _title(self) -> Message:
        return Message(
            "Backtest at {confidence}, {side}", confidence=percent(self.confidence), side=side_name(self.side)
        )

    def _printout(self) -> Printout:
        light = self._traffic_light
        zone = Message(
            "{zone} (exceptions in the last {days:,} days: {count:,})",
            zone=_WORDS[light["zone"]],
            days=light["n"],
            count=light["exceptions"],
        )
        facts = [
            (gettext("Days"), len(self._days)),
            (gettext("Exceptions"), int(self.exceptions.sum())),
            (gettext("Expected"), shown(self._expected, ",.1f")),
            (gettext("Traffic light"), zone),
        ]
        headings = [gettext("Test"), gettext("Statistic"), gettext("p-value"), gettext("Verdict")]
        table = [[*headings, gettext("Exact p-value"), gettext("Exact verdict")]]
        for key, statistic, p, verdict, exact_p, exact_verdict in self._table.itertuples():
            usual = [shown(statistic, ",.3f"), shown(p, ".4f"), _WORDS.get(verdict, "")]
            table.append(
                [(_VAR_TESTS | _ES_TESTS)[key], *usual, shown(exact_p, ".4f"), _WORDS.get(exact_verdict, "")]
            )
        notes = [gettext("Verdicts are at the 5% level. In short samples, decide by the exact p-value.")]
        if self._table["statistic"].isna().any():
            notes.append(
                gettext("A test is blank if the data cannot support it, as with too few exceptions.")
            )
        return Printout(self._title(), facts, table, notes)


def backtest(
    returns: Range,
    var: Range,
    *,
    es: Range | None = None,
    confidence: float = 0.99,
    side: str = "long",
    options: str = "",
) -> Backtest:
    """Test one-day VaR forecasts, and ES forecasts if given, against the returns that followed.

    Series that both have an index of dates are aligned by date, and may be in any order. Anything else is
    paired row by row, oldest first, so two Series without dates need the same index. A day on which the
    return or the VaR is NaN is skipped, and the ES tests also skip the days without an ES.

    Parameters
    ----------
    returns : Series, array or list
        Returns or P&L, negative for a long position's loss.
    var : Series, array, list or float
        The forecast for each day, made on the day before: in the unit of the returns, and positive for a
        loss. One number stands for every day.
    es : Series, array, list or float, optional
        The ES forecasts, at the same confidence: for a 97.5% ES, give the 97.5% VaR too.
    confidence : float
        That of the forecasts, such as 0.99 or 99. Nothing can check that it is.
    side : {"long", "short"}
    options : str
        "checks=off" lifts the refusals that guess at a mix-up, such as of units or of signs.

    Returns
    -------
    Backtest

    Raises
    ------
    InputError
        If VAR_BACKTEST, ES_BACKTEST or TRAFFIC_LIGHT refuses the input.

    Notes
    -----
    The VaR tests are those of Kupiec (1995), Christoffersen (1998), Haas (2001), Christoffersen and Pelletier
    (2004) and Engle and Manganelli (2004). The ES tests are those of Acerbi and Szekely (2014) and McNeil and
    Frey (2000). docs/backtests.md defines them.
    """
    tables = [_tests(formulas.VAR_BACKTEST(returns, var, confidence, "table", side, options), _VAR_TESTS)]
    outcomes = Observations.read(returns, "returns")
    if outcomes.column.size == 1:  # TRAFFIC_LIGHT would read two single numbers as counts
        raise InputError("returns is a single number. Give a series, or for two counts use KUPIEC.")
    if es is not None:
        rows = formulas.ES_BACKTEST(returns, var, es, confidence, "table", side, options)
        tables.append(_tests(rows, _ES_TESTS))
    light = formulas.TRAFFIC_LIGHT(returns, var, confidence, "table", side, options)
    expected = formulas.KUPIEC(returns, var, confidence, "expected", side, options)
    level, position = as_read_by("VAR_BACKTEST", confidence=confidence, side=side)
    return Backtest(
        level,
        position,
        _tested_days(outcomes, var, es, position),
        pd.concat(tables),
        to_series(light, counts=("exceptions", "n")),
        expected,
    )


def _tests(rows: Rows, tests: Mapping[str, Message]) -> pd.DataFrame:
    return to_frame(rows).loc[list(tests), list(_COLUMNS)].rename(columns=_COLUMNS)


def _tested_days(outcomes: Observations, var: Range, es: Range | None, side: Side) -> pd.DataFrame:
    """The position's gain and the forecasts on the rows that the VaR tests pair, oldest first."""
    limits = _forecasts(var, "var", outcomes)
    returns, forecasts = paired(outcomes.column, limits.column)
    is_dated_by_var = returns.index is None and forecasts.index is not None
    index = limits.index[forecasts.rows] if is_dated_by_var else outcomes.index[returns.rows]
    gains = position_gains(returns.values, side)
    days = pd.DataFrame({"gain": gains, "var": forecasts.values}, index)
    days["exception"] = hit_sequence(gains, forecasts.values)
    if es is not None:
        with_es, _, shortfalls = paired(outcomes.column, limits.column, _forecasts(es, "es", outcomes).column)
        days["es"] = pd.Series(shortfalls.values, with_es.rows).reindex(returns.rows).to_numpy()
    return days


def _forecasts(given: Range, name: str, outcomes: Observations) -> Observations:
    """One figure stands for every day, unless it is dated: the cell functions would ignore its date."""
    forecasts = Observations.read(given, name)
    if forecasts.column.size > 1:
        _require_same_labels(outcomes, forecasts)
        return forecasts
    if forecasts.column.index is not None and outcomes.column.index is not None:
        raise InputError(
            "{name} has only one date. Give a forecast for each day, or a plain number for all days.",
            name=name,
        )
    values = forecasts.column.values.repeat(len(outcomes.column.values))
    return replace(outcomes, column=replace(outcomes.column, values=values))


def _require_same_labels(first: Observations, other: Observations) -> None:
    """pandas would align them by label, and the tests pair them by position."""
    if first.labels is None or other.labels is None or (first.column.index and other.column.index):
        return
    if not first.labels.equals(other.labels):
        raise InputError(
            "{first} and {other} have different indexes, which are not both of dates. Align them first, or "
            "give their .to_numpy() to pair them row by row.",
            first=first.column.name,
            other=other.column.name,
        )
