"""A portfolio: positions, their factors' history, and the day on which they are valued."""

import hashlib
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from riskfuncs.arrays import FloatArray, IntArray
from riskfuncs.errors import InputError
from riskfuncs.i18n import Message
from riskfuncs.parsing.words import fold, quoted
from riskfuncs.portfolio.legs import Holdings
from riskfuncs.portfolio.loss_bounds import scaled_pnl
from riskfuncs.portfolio.market import Market, history_for_valuation
from riskfuncs.portfolio.positions import Position
from riskfuncs.portfolio.pricing import BASIS_POINT, Pricer


@dataclass(frozen=True, eq=False)
class Portfolio:
    holdings: Holdings
    market: Market
    """The factors in use, as they were given."""
    history: Market
    """The same, aligned. Its last date is the valuation date."""
    pricer: Pricer
    wanted_date: np.datetime64
    """The date asked for, or the market table's last."""
    digest: bytes

    @classmethod
    def of(cls, holdings: Holdings, market: Market, date: np.datetime64 | None = None) -> "Portfolio":
        """Valued on the last day up to `date` on which all factors in use are quoted."""
        wanted = market.dates[-1] if date is None else date
        market = market if date is None else market.until(date)
        history = history_for_valuation(market, date, [holdings.users[name].name for name in market.names])
        digest = hashlib.sha256(repr((holdings.positions, holdings.pairs, market.names)).encode())
        digest.update(market.dates.tobytes())
        digest.update(market.levels.tobytes())
        return cls(holdings, market, history, Pricer.of(holdings, history), wanted, digest.digest())

    @property
    def fingerprint(self) -> tuple[bytes, int]:
        """Its key in the cache."""
        return self.digest, self.days

    @property
    def positions(self) -> tuple[Position, ...]:
        return self.holdings.positions

    @property
    def date(self) -> np.datetime64:
        return self.history.dates[-1]

    @property
    def levels(self) -> FloatArray:
        return self.history.levels[-1]

    @property
    def days(self) -> int:
        """How many daily changes the history holds."""
        return len(self.history.dates) - 1

    @cached_property
    def exposures(self) -> FloatArray:
        return self.pricer.exposures(self.levels)

    def sensitivities(self) -> FloatArray:
        """Positions by factors: the gain per unit of a price's simple return, or per point of a yield."""
        return self.pricer.sensitivities(self.levels)

    def pv01(self) -> FloatArray:
        """Each position's gain if every yield rises by a basis point."""
        return self.sensitivities() @ self.history.is_yield * BASIS_POINT

    @cached_property
    def books(self) -> dict[str, IntArray]:
        """Each book's positions, under its first spelling and in the order of the table."""
        members: dict[str, list[int]] = {}
        for index, position in enumerate(self.positions):
            members.setdefault(fold(position.book), []).append(index)
        return {self.positions[rows[0]].book: np.array(rows) for rows in members.values()}

    def by_book(self, figures: FloatArray) -> FloatArray:
        """Sums along the first axis, which has a row for each position."""
        return np.array([figures[rows].sum(axis=0) for rows in self.books.values()])

    def days_ago(self, days: int) -> "Portfolio":
        """The same units with the same times to maturity, in the market as it was known then."""
        return replace(self, history=self.history.rows(slice(len(self.history.dates) - days)))

    def pnl(self, shocks: FloatArray, scale: float = 1.0) -> FloatArray:
        """Positions by scenarios. `scale` carries the P&L to a longer horizon."""
        return scaled_pnl(self.pricer.pnl(self.levels, shocks), scale, self.exposures)

    def total_pnl(self, shocks: FloatArray, scale: float = 1.0) -> FloatArray:
        return net(self.pnl(shocks, scale))

    def require_days(self, needed: int, purpose: Message) -> None:
        """Refuse a history with fewer daily changes than `purpose` needs."""
        if self.days < needed:
            starts = self.market.starts()
            youngest = quoted(self.market.names[starts.argmax()])
            raise InputError(
                "Too few rows: {purpose} needs {needed:,} daily changes, and the factors in use have "
                "{days:,} in common, from {first}. Give {name} a longer history.",
                purpose=purpose,
                needed=needed,
                days=self.days,
                first=self.history.dates[0],
                name=youngest if starts.min() < starts.max() else Message("the market data"),
            )


def net(parts: FloatArray) -> FloatArray:
    """The sum along the first axis, which has a row for each position."""
    return without_rounding(parts.sum(axis=0)[None], parts)[0]


def without_rounding(sums: FloatArray, parts: FloatArray) -> FloatArray:
    """`sums` with zeros where only the rounding error of a perfect hedge is left, so no model fits it."""
    largest = max(parts.max(initial=0), -parts.min(initial=0))
    sizes = np.abs(sums).max(axis=tuple(range(1, sums.ndim)), keepdims=True, initial=0)
    return np.where(sizes <= 1e-11 * largest, 0.0, sums)
