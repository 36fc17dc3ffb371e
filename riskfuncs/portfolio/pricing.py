"""The value of all positions at once, at any levels of the factors and under any shocks."""

from dataclasses import dataclass, replace

import numpy as np

from riskfuncs.arrays import FloatArray, IntArray
from riskfuncs.errors import FitError
from riskfuncs.parsing.words import quoted
from riskfuncs.portfolio.discounting import Payments, payments_of
from riskfuncs.portfolio.legs import Holdings
from riskfuncs.portfolio.market import Market
from riskfuncs.portfolio.positions import Position
from riskfuncs.portfolio.quotes import Quote

BASIS_POINT = 0.01
"""In the unit of the yields, which is percent."""

_YIELD_STEP = 1e-3
_CELLS_AT_ONCE = 100_000  # temporary arrays of this size stay in the processor's cache


@dataclass(frozen=True, eq=False)
class Pricer:
    """The legs as arrays. Times to maturity stay as they are on the valuation date."""

    positions: tuple[Position, ...]
    owners: IntArray
    units: FloatArray
    """The number of units that each position holds."""
    per_unit: FloatArray
    """How much of each leg is in one unit of its position."""
    powers: FloatArray
    """Legs by factors: a leg's price is the product of the factors to these powers."""
    discounted: IntArray
    """The legs that have payments. The fields below have a row for each."""
    payments: Payments
    yield_columns: IntArray
    yield_scales: FloatArray
    fixed_yields: FloatArray

    @classmethod
    def of(cls, holdings: Holdings, history: Market) -> "Pricer":
        positions, legs = holdings.positions, holdings.legs
        columns = {name: column for column, name in enumerate(history.names)}
        powers = np.zeros((len(legs), len(columns)))
        for row, leg in enumerate(legs):
            for name, power in leg.price.powers + leg.fx.powers:
                powers[row, columns[name]] += power
        rates: dict[int, Quote] = {row: leg.rate for row, leg in enumerate(legs) if leg.rate}
        payments = [payments_of(positions[legs[row].owner], history.dates[-1]) for row in rates]
        pricer = cls(
            positions,
            owners=np.array([leg.owner for leg in legs]),
            units=np.array([position.amount for position in positions], dtype=np.float64),
            per_unit=np.array([leg.per_unit * leg.price.constant * leg.fx.constant for leg in legs]),
            powers=powers,
            discounted=np.array(list(rates), dtype=np.int64),
            payments=Payments(*np.array(payments).reshape(-1, len(Payments._fields)).T[..., None]),
            yield_columns=np.array(
                [columns[r.names[0]] if r.powers else 0 for r in rates.values()], np.int64
            ),
            yield_scales=np.array([rate.constant if rate.powers else 0.0 for rate in rates.values()]),
            fixed_yields=np.array([0.0 if rate.powers else rate.constant for rate in rates.values()]),
        )
        by_value = [position.unit == "value" for position in positions]
        return replace(pricer, units=pricer.units / np.where(by_value, pricer.prices(history.levels[-1]), 1))

    def prices(self, levels: FloatArray) -> FloatArray:
        """The value of one unit of each position."""
        return replace(self, units=np.ones(len(self.units))).values(levels)

    def values(self, levels: FloatArray) -> FloatArray:
        """Each position's market value in the base currency."""
        return self._by_position(self._leg_values(levels))

    def exposures(self, levels: FloatArray) -> FloatArray:
        """As `values`, but a forward counts with the currency that it buys or sells."""
        return self._leg_values(levels)[: len(self.positions)]

    def sensitivities(self, levels: FloatArray) -> FloatArray:
        """Positions by factors: the gain per unit of a price's simple return, or per point of a yield."""
        values = self._leg_values(levels)
        sensitivities = values[:, None] * self.powers
        yields = self._yields(levels)
        down, middle, up = self.payments.price(yields + np.array([-_YIELD_STEP, 0, _YIELD_STEP])).T
        per_point = (up - down) / (2 * _YIELD_STEP * middle) * self.yield_scales
        sensitivities[self.discounted, self.yield_columns] += values[self.discounted] * per_point
        return self._by_position(sensitivities)

    def pnl(self, levels: FloatArray, shocks: FloatArray) -> FloatArray:
        """Positions by scenarios: the gain, by full revaluation, under each row of `shocks`."""
        values, yields = self._leg_values(levels), self._yields(levels)
        prices = self.payments.price(yields)
        gains = np.empty((len(self.positions), len(shocks)))
        step = max(_CELLS_AT_ONCE // len(values), 1)
        for start in range(0, len(shocks), step):
            moves = shocks[start : start + step].T
            with np.errstate(over="ignore", invalid="ignore"):
                growth = np.expm1(self.powers @ moves)
                if len(self.discounted):
                    shocked = yields + self.yield_scales[:, None] * moves[self.yield_columns]
                    ratios = self.payments.price(shocked) / prices
                    growth[self.discounted] = growth[self.discounted] * ratios + (ratios - 1)
                growth *= values[:, None]
            gains[:, start : start + step] = self._by_position(growth)
        self._require_finite(gains.sum(axis=1))
        return gains

    def _yields(self, levels: FloatArray) -> FloatArray:
        return (self.fixed_yields + self.yield_scales * levels[self.yield_columns])[:, None]

    def _leg_values(self, levels: FloatArray) -> FloatArray:
        # A yield has no power in any price, so it does not matter what stands in for a negative one.
        prices = np.exp(self.powers @ np.log(np.where(levels > 0, levels, 1.0)))
        values = self.units[self.owners] * self.per_unit * prices
        values[self.discounted] *= self.payments.price(self._yields(levels))[:, 0]
        self._require_finite(values)
        return values

    def _by_position(self, of_legs: FloatArray) -> FloatArray:
        """Sums in place, so it overwrites `of_legs`."""
        count = len(self.positions)
        of_legs[self.owners[count:]] += of_legs[count:]
        return of_legs[:count]

    def _require_finite(self, figures: FloatArray) -> None:
        for row in np.flatnonzero(~np.isfinite(figures))[:1]:
            raise FitError(
                "Position {name} cannot be priced: a price is far too large, or a yield too far below zero. "
                "Check its factors and the shocks; yields are in percent.",
                name=quoted(self.positions[self.owners[row]].name),
            )
