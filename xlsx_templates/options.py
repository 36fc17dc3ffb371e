"""What a user may choose about a workbook."""

import math
from dataclasses import dataclass, fields
from datetime import date
from pathlib import Path

from riskfuncs.errors import InputError
from riskfuncs.i18n import LANGUAGES
from riskfuncs.parsing.words import choose

Period = tuple[date, date]
"""The first and the last day, both included."""


@dataclass(frozen=True)
class ReportOptions:
    """An option left at its default here takes the template's own default."""

    lang: str = "en"
    periods: tuple[Period, ...] = ()
    confidence: float | None = None
    """Such as 0.99. 99 is read as 0.99."""
    value: float | None = None
    """The position's value in money, negative if short."""
    simulate: bool = False
    positions: Path | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "lang", choose(self.lang, LANGUAGES, "language"))
        object.__setattr__(self, "periods", tuple(self.periods))
        if self.confidence is not None:
            object.__setattr__(self, "confidence", _as_share(self.confidence))
        if self.value is not None and (self.value == 0 or not math.isfinite(self.value)):
            raise InputError(f"The position value is {self.value:g}. Give an amount such as 1000000.")
        for first, last in self.periods:
            if first > last:
                raise InputError(f"The period {first}:{last} ends before it starts. Swap the two dates.")

    def given(self) -> set[str]:
        """The names of the options that differ from their defaults."""
        return {field.name for field in fields(self) if getattr(self, field.name) != field.default}


def _as_share(confidence: float) -> float:
    share = confidence / 100 if confidence > 1 else confidence
    if not 0.5 < share < 1:
        raise InputError(
            f"The confidence level is {confidence:g}. Give one above 50% and below 100%, such as 0.99."
        )
    return round(share, 12)
