"""Totals, averages and times of printing that carry a date, and so look like a last price."""

from contextlib import suppress

import numpy as np

from riskfuncs.arrays import DateArray, FloatArray, IntArray
from riskfuncs.errors import AmbiguousInput, InputError
from riskfuncs.i18n import Message, Option
from riskfuncs.parsing.vocabulary import Role, meaning_of
from riskfuncs.parsing.words import quoted
from riskfuncs.prices.detect.candidates import Candidate
from riskfuncs.tables.table import sample_of

_MIN_ABOVE = 3
_SUMMARY_ROWS = 3
_USUAL_MOVES = 4
_BEYOND_CHANCE = 2000


def refuse_footer(candidate: Candidate, positions: IntArray, dates: DateArray, values: FloatArray) -> None:
    """Raise if one of the last rows is a footer. The arrays are in the file's order."""
    block, options = candidate.block, candidate.block.options
    first, last = (np.datetime64(day or "NaT", "D") for day in (options.first, options.last))
    wanted = ~((dates < first) | (dates > last))

    def refusal(position: int, reason: Message) -> InputError:
        above, day = dates[positions < position], dates[positions == position][0]
        option = None
        if len(above) > 1 and day > above.max():
            option = Option("last", above.max().item())
        elif len(above) > 1 and day < above.min():
            option = Option("first", above.min().item())
        message = Message(
            "Row {row} has a date, but seems to be a footer: {reason}. {remedy} If it is a price, write it "
            "like the rows above.",
            row=block.rows[position] + 1,
            reason=reason,
            remedy=Message(
                "Remove it, or leave it out with {option}." if option else "Remove it.", option=option
            ),
        )
        return AmbiguousInput(message) if option else InputError(message)

    for position, (column, label) in block.ending.labels.items():
        if np.any(wanted & (positions == position)):
            # In a long table, TOTAL may be a ticker.
            cells = [block.table.columns[column][block.rows[each]] for each in sample_of(positions.tolist())]
            if 2 * cells.count(label) <= len(cells):
                raise refusal(position, Message("it is marked {label}", label=quoted(label)))

    for index in range(max(len(values) - _SUMMARY_ROWS, _MIN_ABOVE), len(values)):
        if not wanted[index] or positions[index] < len(block.rows) - _SUMMARY_ROWS:
            continue
        above, value = values[:index], values[index]
        nearest = above[np.abs(dates[:index] - dates[index]).argmin()]
        figure = _summary_figure(above, value, nearest)
        if figure and (
            _is_no_coincidence(above, value, nearest) or _sums_volumes(candidate, positions[: index + 1])
        ):
            raise refusal(positions[index], figure)
        # Today's row may look odd too, but it stands right below the others.
        if positions[index] == len(block.rows) - 1 and block.ending.stands_apart:
            sign = block.ending.oddity or figure
            if not sign and above.min() > 0 and not nearest / 2 < value < 2 * nearest:
                sign = Message("its value is far from the others")
            if sign:
                raise refusal(positions[index], Message("it stands apart and {reason}", reason=sign))


def _rounding(value: float) -> float:
    return 0.51 * 10.0 ** -max(len(f"{value:.12g}".partition(".")[2]), 2)


def _summary_figure(above: FloatArray, value: float, nearest: float) -> Message | None:
    # The sum may have been taken before the prices were rounded.
    if above.min() > 0 and abs(value / above.sum() - 1) < 1e-4:
        return Message("its value is the sum of those above")
    if abs(value - above.mean()) < _rounding(value) < abs(value - nearest):
        return Message("its value is the average of those above")
    if value == len(above) and abs(value - nearest) > 0.2 * abs(nearest):
        return Message("its value is the number of rows above")
    return None


def _is_no_coincidence(above: FloatArray, value: float, nearest: float) -> bool:
    """Whether the match is no coincidence: it takes an unusually large move, or holds to many digits."""
    moves = np.abs(np.diff(above))
    if not moves.any():
        return False
    usual = np.quantile(moves[moves > 0], 0.7)
    return bool(abs(value - nearest) > _USUAL_MOVES * usual or usual > _BEYOND_CHANCE * _rounding(value))


def _sums_volumes(candidate: Candidate, positions: IntArray) -> bool:
    block = candidate.block
    for column in block.numeric:
        if any(meaning_of(block.label(row, column)).role is Role.EXTRA for row in block.head):
            with suppress(InputError):
                volumes = block.values(column, positions)
                if np.sum(volumes > 0) > _MIN_ABOVE and np.isclose(volumes[-1], np.nansum(volumes[:-1])):
                    return True
    return False
