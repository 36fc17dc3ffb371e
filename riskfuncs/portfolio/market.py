"""The history of the risk factors in use, aligned across their different holidays."""

from dataclasses import dataclass, replace

import numpy as np

from riskfuncs.arrays import BoolArray, DateArray, FloatArray
from riskfuncs.errors import InputError
from riskfuncs.text import quoted

LONGEST_HOLIDAY = np.timedelta64(14, "D")
"""Markets in Turkey close for up to ten days. A quote older than this is stale."""

LONGEST_GAP = np.timedelta64(40, "D")
"""The history starts after the last gap longer than this, whose change would pass for one day's."""


@dataclass(frozen=True, eq=False)
class Market:
    """A row for each date, oldest first, and a column for each factor. NaN where there is no quote."""

    names: tuple[str, ...]
    is_yield: BoolArray
    """Yields are in percent. The other factors are prices."""
    dates: DateArray
    levels: FloatArray

    def rows(self, chosen: BoolArray | slice) -> "Market":
        return replace(self, dates=self.dates[chosen], levels=self.levels[chosen])

    def until(self, date: np.datetime64) -> "Market":
        return self.rows(slice(np.searchsorted(self.dates, date, side="right")))

    def starts(self) -> DateArray:
        """The day on which each factor's own unbroken history begins."""
        quoted_dates = (self.dates[~np.isnan(levels)] for levels in self.levels.T)
        return np.array([dates[_after_last_gap(dates)][0] for dates in quoted_dates])

    def shocks(self, before: FloatArray, after: FloatArray) -> FloatArray:
        """The moves between two sets of levels: a price's log change, a yield's change in points."""
        with np.errstate(divide="ignore", invalid="ignore"):  # only yields are ever zero or negative
            moves = np.log(after / before)
        moves[..., self.is_yield] = after[..., self.is_yield] - before[..., self.is_yield]
        return moves

    def simple(self, shocks: FloatArray) -> FloatArray:
        """The same moves with the prices' as simple returns."""
        moves = shocks.copy()
        moves[..., ~self.is_yield] = np.expm1(shocks[..., ~self.is_yield])
        return moves

    def changes(self, days: int = 1, last: int | None = None) -> FloatArray:
        """The overlapping moves over `days` rows: all of them, or the `last` ones."""
        levels = self.levels if last is None else self.levels[-(last + days) :]
        return self.shocks(levels[:-days], levels[days:])

    def aligned(self) -> "Market":
        """The dates on which every factor is quoted."""
        complete = ~np.isnan(self.levels).any(axis=1)
        market = self if complete.all() else self.rows(np.asarray(complete))
        return market.rows(_after_last_gap(market.dates))

    def spliced(self, wanted: BoolArray | None = None) -> "Market":
        """All the history of the wanted factors, as indices that are good for their changes only.

        Holidays are dropped, as in `aligned`. But a factor stands still before its first quote and across any
        longer gap, so that it takes no days from the others. Factors that are not wanted always stand still.
        """
        is_quoted = ~np.isnan(self.levels) & (True if wanted is None else wanted)
        any_open = np.asarray(is_quoted.any(axis=1))
        all_open = any_open.copy()
        moves = np.zeros(self.levels.shape)
        for column in np.flatnonzero(is_quoted.any(axis=0)):
            rows = np.flatnonzero(is_quoted[:, column])
            levels = self.levels[rows, column]
            steps = np.diff(levels if self.is_yield[column] else np.log(levels))
            moves[rows[1:], column] = steps * (np.diff(self.dates[rows]) <= LONGEST_HOLIDAY)
            all_open &= ~_on_holiday(self.dates, is_quoted[:, column])
        indices = moves.cumsum(axis=0)
        indices[:, ~self.is_yield] = np.exp(indices[:, ~self.is_yield])
        # Factors that are never quoted on the same day must not drop all of each other's days.
        return replace(self, levels=indices).rows(any_open & ~_on_holiday(self.dates, all_open))


def _on_holiday(dates: DateArray, is_open: BoolArray) -> BoolArray:
    """The days between two open days that are no further apart than a holiday lasts."""
    is_short = np.diff(dates[is_open]) <= LONGEST_HOLIDAY
    return ~is_open & np.concatenate([[False], is_short, [False]])[is_open.cumsum()]


def _after_last_gap(dates: DateArray) -> slice:
    gaps = np.flatnonzero(np.diff(dates) > LONGEST_GAP)
    return slice(gaps[-1] + 1 if len(gaps) else 0, None)


def history_for_valuation(market: Market, date: np.datetime64 | None, users: list[str]) -> Market:
    """The aligned history, checked. `users` names a position that needs each factor, for the messages."""

    def refusal(column: int, reason: str) -> InputError:
        name = quoted(market.names[column])
        return InputError(f"Position {quoted(users[column])} needs the factor {name}, which {reason}")

    is_quoted = ~np.isnan(market.levels)
    for column in np.flatnonzero(~is_quoted.any(axis=0)).tolist():
        by = "" if date is None else f" by {date}"
        raise refusal(column, f"has no quotes{by}. Fill in its column, or remove the position.")
    for row, column in np.argwhere((market.levels <= 0) & ~market.is_yield)[:1]:
        raise refusal(
            column,
            f"is {market.levels[row, column]:g} on {market.dates[row]}. A price must be above zero: "
            "clear the cell if the quote is missing.",
        )
    last_quotes = market.dates[::-1][is_quoted[::-1].argmax(axis=0)]
    today = last_quotes.max() if date is None else date
    if today - last_quotes.min() > LONGEST_HOLIDAY:
        raise refusal(
            int(last_quotes.argmin()),
            f"was last quoted on {last_quotes.min()}, long before {today}. Add its quotes, remove the "
            "position, or give an earlier valuation date (--to on the command line).",
        )
    history = market.aligned()
    if not len(history.dates) or today - history.dates[-1] > LONGEST_HOLIDAY:
        raise InputError(
            f"On no date near {today} are all of the factors in use quoted together. "
            "Check that the market data's columns stand beside the right dates."
        )
    return history
