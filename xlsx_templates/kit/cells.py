"""What a template may put in a cell. A bare Text or str is a label, and is never read as a formula."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from xlsx_templates.kit.formats import DATE, GENERAL
from xlsx_templates.kit.style import Tone
from xlsx_templates.wording import Text

Words = Text | str
"""A label or a formula: a Text where the languages differ."""


@dataclass(frozen=True)
class Calc:
    """A live formula, written without its "=". It shows MISSING where it fails."""

    formula: Words
    number_format: str = GENERAL
    name: str = ""
    """A defined name for the cell."""
    needs: Sequence[str] = ()
    """Cells that must hold numbers. Name each one that the formula compares, since "n/a" > 0.05 is TRUE."""
    tones: Mapping[Words, Tone] = field(default_factory=dict)
    """The colour that the cell takes when it shows each of these words."""
    headline: Words = ""
    """A label under which the figure is printed on screen and in a batch's summary."""


@dataclass(frozen=True)
class Published:
    """A figure typed in from a paper or a rule book. It is styled unlike a computed result."""

    value: float | date | Words
    number_format: str = GENERAL


@dataclass(frozen=True)
class Between:
    """An input's rule: a number within limits, both included."""

    low: float
    high: float
    whole: bool = False


@dataclass(frozen=True)
class OneOf:
    """An input's rule: a pick list of these words, or of the cells of a range given as one str."""

    choices: Sequence[Words] | str


@dataclass(frozen=True)
class AnyDate:
    """An input's rule: a date."""


@dataclass(frozen=True)
class Input:
    """A marked cell that the user may change. A value that does not meet its rule raises a warning."""

    value: float | date | Words | None
    number_format: str = GENERAL
    rule: Between | OneOf | AnyDate | None = None
    """None for free text."""
    name: str = ""
    optional: bool = False
    """Whether it may be left blank."""


def date_input(value: date | None, name: str = "") -> Input:
    return Input(value, DATE, AnyDate(), name, optional=True)


Content = Calc | Input | Published | Words | None


@dataclass(frozen=True)
class Column:
    """A fixed range with a header above it. In an f-string it is its name, or else its address."""

    address: str
    header: str
    number_format: str = GENERAL
    name: str = ""

    def __str__(self) -> str:
        return self.name or self.address
