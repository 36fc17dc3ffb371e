"""One-day moves that may be data errors: rebasings, spikes and unexplained jumps."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from riskfuncs.arrays import FloatArray
from riskfuncs.prices.quality.warning import Figure

_NEIGHBOURS = 20
_MIN_SPIKE = 0.03
_USUAL_MOVES = 8  # a suspect move is more than this many usual ones
_MAX_PLAIN_FALL = math.log(0.7)
_MAX_CALM_FALL = math.log(0.8)  # a bonus issue of one share for three takes off 25%
_MAX_PLAIN_RISE = math.log(1.8)  # the lira's float in February 2001 was 1.7
_MAX_ZEROS = 100
_SPLITS = (*range(2, 11), 12, 15, 20, 25, 30, 40, 50, 200, 250, 500)
_PEGGED, _VOLATILE = 0.002, 0.05  # a share's usual daily move lies between these
_MAX_EXAMINED = 20_000


@dataclass(frozen=True)
class Move:
    kind: Literal["rebasing", "spike", "jump"]
    row: int
    """The first price at the new level."""
    size: float
    """The log return into that row."""
    factor: float = 1.0
    """For a rebasing, what one unit of the old prices is in the new: 0.01 when two zeros are dropped."""

    @property
    def rebasing_figures(self) -> dict[str, Figure]:
        """The factor, and the ratio of old units to new: "100:1" when two zeros are dropped."""
        ratio = f"{1 / self.factor:.0f}:1" if self.factor < 1 else f"1:{self.factor:.0f}"
        return {"factor": self.factor, "ratio": ratio}


def suspect_moves(prices: FloatArray, is_rate: bool = False) -> list[Move]:
    """The suspect moves among prices above zero, oldest first. An interest rate has no splits."""
    rows = np.flatnonzero(prices > 0)
    prices = prices[rows]
    returns = np.diff(np.log(prices))
    sizes = np.abs(returns)
    reverts = (sizes > _MIN_SPIKE) & (np.abs(returns + np.append(returns[1:], 0.0)) < 0.3 * sizes)
    huge = (returns < _MAX_PLAIN_FALL) | (returns > _MAX_PLAIN_RISE)
    steep = returns < _MAX_CALM_FALL
    # A price quoted in coarse steps, such as a yield of 0.02, doubles by moving two steps.
    suspects = np.flatnonzero((reverts | huge | steep) & (np.abs(np.diff(prices)) > 10 * _tick(prices)))
    if not len(suspects):
        return []
    suspects = np.sort(suspects[np.argsort(-sizes[suspects])[:_MAX_EXAMINED]])

    # The sizes of each suspect's neighbours on both sides, NaN beyond the ends.
    padded = np.pad(sizes, (_NEIGHBOURS, _NEIGHBOURS + 1), constant_values=np.nan)
    windows = sliding_window_view(padded, 2 * _NEIGHBOURS + 2)[suspects]
    before, after = windows[:, :_NEIGHBOURS], windows[:, _NEIGHBOURS + 1 :]
    usual = _usual_move(np.hstack([before, after[:, 1:]]))

    moves: list[Move] = []
    end_of_spike = -1
    for index in np.flatnonzero(sizes[suspects] > _USUAL_MOVES * usual):
        day = suspects[index]
        row, size = int(rows[day + 1]), float(returns[day])
        if day == end_of_spike:
            continue
        if reverts[day]:
            end_of_spike = day + 1
            follows_a_crash = np.any(before[index, -2:] > sizes[day])
            moves += [Move("spike", row, size)] if huge[day] or not follows_a_crash else []
            continue
        is_calm = _is_calm(float(usual[index]), before[index, -5:], after[index, :5])
        days_after = int(np.sum(~np.isnan(after[index])))
        may_split = is_calm and not is_rate
        if huge[day] and (factor := _round_factor(size, float(usual[index]), may_split, days_after)):
            moves.append(Move("rebasing", row, size, factor))
        elif huge[day] or (is_calm and _stands_alone(size, before[index], after[index])):
            moves.append(Move("jump", row, size))
    return moves


def rescaled(prices: FloatArray, rebasings: list[Move]) -> FloatArray:
    """All prices on the latest scale. What the market moved on the day of a rebasing is kept."""
    prices = prices.copy()
    for move in rebasings:
        prices[: move.row] *= move.factor
    return prices


def _usual_move(sizes: FloatArray) -> FloatArray:
    """About one standard deviation for each row: the size that 70% of its moves stay below."""
    known = (~np.isnan(sizes)).sum(axis=1)
    rank = np.maximum(np.ceil(0.7 * known).astype(int) - 1, 0)
    return np.nan_to_num(np.sort(sizes, axis=1)[np.arange(len(sizes)), rank])


def _tick(prices: FloatArray) -> float:
    """The last decimal place that the prices use."""
    some = prices[:: max(1, len(prices) // 200)]
    return next((10.0**-places for places in range(5) if np.array_equal(some.round(places), some)), 0.0)


def _is_calm(usual: float, *sides: FloatArray) -> bool:
    known = [side[~np.isnan(side)] for side in sides]
    return usual < _VOLATILE and all(side.mean() <= max(3 * usual, 0.01) for side in known if len(side))


def _stands_alone(size: float, before: FloatArray, after: FloatArray) -> bool:
    """Whether the weeks around a move have no other large one, as with a bonus issue but not a crash."""
    around = np.concatenate([before, after])
    return bool(np.sum(~np.isnan(around)) >= _NEIGHBOURS and np.nanmax(around) < abs(size) / 4)


def _round_factor(size: float, usual: float, may_split: bool, days_after: int) -> float | None:
    """The factor of a split or redenomination, or None. A split has a round ratio and calm days around."""
    zeros = round(size / math.log(10))
    if 2 <= abs(zeros) <= _MAX_ZEROS and abs(size - zeros * math.log(10)) < 0.25:
        return 10.0**zeros

    split = min(_SPLITS, key=lambda split: abs(abs(size) - math.log(split)))
    is_round = abs(abs(size) - math.log(split)) <= np.clip(4 * usual, 0.03, 0.11)
    # A pegged currency is devalued by a round factor too, and the last row has no later days to judge by.
    can_tell = split == 10 or (usual > _PEGGED and days_after >= 2)
    return (split if size > 0 else 1 / split) if is_round and may_split and can_tell else None
