"""Fixed payments and their price at a yield. Settlement is on the valuation date, and prices are dirty."""

import calendar
import datetime
from typing import NamedTuple

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.errors import InputError
from riskfuncs.parsing.words import quoted
from riskfuncs.portfolio.positions import Position

_YEARS_PER_PERIOD = {"annual": 1.0, "semiannual": 0.5, "quarterly": 0.25}


class Payments(NamedTuple):
    """`number` coupons, `step` years apart, and a principal of 1 with the last. Fields may be arrays."""

    first: float | FloatArray
    """Years until the first payment."""
    step: float | FloatArray
    number: float | FloatArray
    coupon: float | FloatArray
    period: float | FloatArray
    """Years over which the yield accrues before it compounds."""

    def price(self, yields: FloatArray) -> FloatArray:
        """Per unit of face value, at yields in percent. NaN where a yield is too far below zero."""
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            rate = np.log1p(yields * (self.period / 100)) / self.period
            per_step = -rate * self.step
            annuity = np.where(rate == 0, self.number, np.expm1(per_step * self.number) / np.expm1(per_step))
            return np.exp(-rate * self.first) * (self.coupon * annuity + np.exp(per_step * (self.number - 1)))


def payments_of(position: Position, today: np.datetime64) -> Payments:
    """Bonds count days as actual/actual (ICMA); bills and forwards as actual/365."""
    assert position.maturity is not None
    if position.maturity <= today:
        raise InputError(
            "Position {name} matured on {maturity}, and the valuation date is {date}. Remove it, or correct "
            "the date.",
            name=quoted(position.name),
            maturity=position.maturity,
            date=today,
        )
    period = _YEARS_PER_PERIOD.get(position.compounding or "simple")
    if position.coupon is None or position.frequency is None:
        years = float((position.maturity - today) / np.timedelta64(365, "D"))
        return Payments(years, 1.0, 1, 0.0, period or years)
    step = 1 / position.frequency
    count, share_left = _coupons_left(
        today.astype(object), position.maturity.astype(object), round(12 * step)
    )
    return Payments(share_left * step, step, count, position.coupon / 100 * step, period or step)


def _coupons_left(today: datetime.date, maturity: datetime.date, months: int) -> tuple[int, float]:
    """How many coupons fall after today, and the share of the running period that is still to come."""
    count = (12 * (maturity.year - today.year) + maturity.month - today.month) // months
    if _months_before(maturity, count * months) > today:
        count += 1
    previous, coming = (_months_before(maturity, periods * months) for periods in (count, count - 1))
    return count, (coming - today) / (coming - previous)


def _months_before(maturity: datetime.date, months: int) -> datetime.date:
    """A bond that matures on a month's last day pays on the last days of months."""
    year, month = divmod(12 * maturity.year + maturity.month - 1 - months, 12)
    last_day = calendar.monthrange(year, month + 1)[1]
    at_month_end = maturity.day == calendar.monthrange(maturity.year, maturity.month)[1]
    return datetime.date(year, month + 1, last_day if at_month_end else min(maturity.day, last_day))
