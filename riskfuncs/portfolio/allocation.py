"""Where the risk sits: figures for each position, or for groups of them."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from riskfuncs.arrays import FloatArray, IntArray
from riskfuncs.errors import RiskError
from riskfuncs.models.forecast import Measure
from riskfuncs.parsing.words import quoted
from riskfuncs.portfolio.pnl_distribution import Members, PnlDistribution
from riskfuncs.portfolio.valuation import Portfolio, net, without_rounding


@dataclass(frozen=True, eq=False)
class Allocation:
    """Each figure is worked out only when it is asked for, since some need a fit for every member."""

    portfolio: Portfolio
    pnl_distribution: PnlDistribution
    measure: Measure
    confidence: float
    groups: tuple[IntArray, ...] | None = None
    """The positions of each member. Without groups, every position is a member."""

    def by_book(self) -> "Allocation":
        return replace(self, groups=tuple(self.portfolio.books.values()))

    def only(self, positions: IntArray) -> "Allocation":
        return replace(self, groups=(positions,))

    @property
    def total(self) -> float:
        return self.pnl_distribution.total(self.measure, self.confidence)

    def figure(self, key: str) -> FloatArray:
        """One of the methods below, by name."""
        return getattr(self, key)()

    def exposure(self) -> FloatArray:
        return self._summed(self.portfolio.exposures)

    def standalone(self) -> FloatArray:
        """The risk of each member held alone."""
        return self._risk(self._summed(self.pnl_distribution.parts), self._positions, "alone")

    def component(self) -> FloatArray:
        return self._summed(self.pnl_distribution.components(self.measure, self.confidence))

    def marginal(self) -> FloatArray:
        """The change in the total for one more unit of base currency held long. NaN without net exposure."""
        exposure = self.exposure()
        return self.component() / np.where(exposure == 0, np.nan, exposure)

    def incremental(self) -> FloatArray:
        """How far the total falls if the member is closed."""
        others = self.pnl_distribution.whole - self._summed(self.pnl_distribution.parts)
        everything = np.arange(len(self.pnl_distribution.parts))
        return self.total - self._risk(
            without_rounding(others, self.pnl_distribution.parts),
            lambda member: np.delete(everything, self._positions(member)),
            "left out",
        )

    def _positions(self, member: int) -> IntArray:
        return np.array([member]) if self.groups is None else self.groups[member]

    def _summed(self, figures: FloatArray) -> FloatArray:
        return figures if self.groups is None else np.array([net(figures[rows]) for rows in self.groups])

    def _risk(self, rows: FloatArray, members: Members, how: str) -> FloatArray:
        try:
            return self.pnl_distribution.risk(rows, members, self.measure, self.confidence)
        except RiskError:
            self.pnl_distribution.total(self.measure, self.confidence)  # a fault of the whole is no member's
            for member, row in enumerate(rows):
                try:
                    self.pnl_distribution.risk(
                        row[None], partial(_of_member, members, member), self.measure, self.confidence
                    )
                except RiskError as error:
                    raise type(error)(f"{self._title(member)} {how}: {error}") from None
            raise

    def _title(self, member: int) -> str:
        first, *others = (self.portfolio.positions[row] for row in self._positions(member))
        return f"Book {quoted(first.book)}" if others else f"Position {quoted(first.name)}"


def _of_member(members: Members, member: int, _row: int) -> IntArray:
    return members(member)
