"""The checks on a workbook's data and inputs. `checks_sheet` writes them."""

from dataclasses import dataclass
from enum import IntEnum

from xlsx_templates.kit import rules
from xlsx_templates.kit.cells import Calc, Input, Words
from xlsx_templates.kit.phrases import compose, quote
from xlsx_templates.wording import Text

STATUS, WARNING_COUNT = "check_status", "check_warnings"
"""The names of the cells that hold the status line and the number of warnings."""
_INPUTS_PER_CHECK = 12


class Rank(IntEnum):
    """The status line shows the warning of the lowest rank."""

    DATA = 1
    INPUT = 2
    SETUP = 3
    MISSING = 4
    WARNING = 5


@dataclass(frozen=True)
class Check:
    rank: Rank
    what: Calc | Words
    condition: Words
    message: Words


class Checks:
    def __init__(self, lang: str) -> None:
        self._lang = lang
        self._checks: list[Check] = []
        self._inputs: list[tuple[str, Words]] = []

    def add(self, what: Calc | Words, condition: Words, message: Words, rank: Rank = Rank.SETUP) -> None:
        """Warn while `condition` holds. `message` is a formula too: make it with `quote` or `sentence`."""
        self._checks.append(Check(rank, what, condition, message))

    def watch_input(self, entry: Input, cell: str) -> None:
        """Warn while `cell` does not meet the input's rule."""
        assert entry.rule is not None
        place = cell.replace("$", "").replace("'", "")
        message = compose("{place}: {advice}", place=place, advice=rules.advice(entry.rule))
        self._inputs.append((rules.is_invalid(entry, cell, self._lang), message))

    def ranked(self) -> list[Check]:
        """All the checks, the most serious first."""
        inputs = map(self._input_check, range(0, len(self._inputs), _INPUTS_PER_CHECK))
        return sorted([*self._checks, *inputs], key=lambda check: check.rank)

    def _input_check(self, start: int) -> Check:
        """One check on a group of inputs. Its message names the first invalid cell."""
        group = self._inputs[start : start + _INPUTS_PER_CHECK]
        message: Words = '""'
        for invalid, advice in reversed(group):
            message = compose("IF({invalid},{say},{rest})", invalid=invalid, say=quote(advice), rest=message)
        what = Text("Inputs {first} to {last} are valid").format(first=start + 1, last=start + len(group))
        return Check(Rank.INPUT, what, "OR(" + ",".join(invalid for invalid, _ in group) + ")", message)
