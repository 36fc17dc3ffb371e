"""Results as readable tables, in a terminal and in a notebook, in the current language."""

import datetime
import math
import textwrap
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

from riskfuncs.i18n import conventions, gettext, language, translate

_WIDTH = 100


@dataclass(frozen=True)
class Printout:
    title: str
    facts: Sequence[tuple[str, object]]
    """Labels with their values. Those that are NaN are left out."""
    table: Sequence[Sequence[object]] = ()
    """Headings, then rows. It is left out if it has no rows."""
    notes: Sequence[str] = ()

    def text(self) -> str:
        title = translate(self.title)
        parts = [f"{title}\n{'=' * len(title)}"]
        facts, table = self._cells()
        label_width = max(len(label) for label, _ in facts)
        parts += [f"{label:<{label_width}}  {value}" for label, value in facts]
        if table:
            first, *widths = (max(map(len, column)) for column in zip(*table, strict=True))
            lines = ["  ".join([row[0].ljust(first), *map(str.rjust, row[1:], widths)]) for row in table]
            parts += ["", lines[0], "-" * len(lines[0]), *map(str.rstrip, lines[1:])]
        if self.notes:
            parts += ["", *(textwrap.fill(translate(note), _WIDTH) for note in self.notes)]
        return "\n".join(parts)

    def html(self) -> str:
        facts, table = self._cells()
        parts = [f"<p><strong>{escape(translate(self.title))}</strong></p>"]
        parts += ["<table>", *(_html_row(row, "td", "left") for row in facts), "</table>"]
        if table:
            rows = [_html_row(table[0], "th", "right"), *(_html_row(row, "td", "right") for row in table[1:])]
            parts += ["<table>", *rows, "</table>"]
        parts += [f"<p>{escape(translate(note))}</p>" for note in self.notes]
        return "\n".join(["<div>", *parts, "</div>"])

    def _cells(self) -> tuple[list[list[str]], list[list[str]]]:
        facts = [[shown(label), text] for label, value in self.facts if (text := shown(value))]
        return facts, [list(map(shown, row)) for row in self.table] if len(self.table) > 1 else []


class Printable(ABC):
    @abstractmethod
    def _printout(self) -> Printout: ...

    def __repr__(self) -> str:
        return self._printout().text()

    def _repr_html_(self) -> str:
        return self._printout().html()


def shown(value: object, format_spec: str = "") -> str:
    """A value as the current language writes it. NaN is a blank."""
    local = conventions(language())
    if isinstance(value, datetime.date):
        return local.date(value)
    if not isinstance(value, int | float):
        return translate(value)
    if math.isnan(value):
        return ""
    usual = "," if isinstance(value, int) else ",.0f" if abs(value) >= 1e4 else ",.5g"
    return local.number(format(value, format_spec or usual))


def percent(share: float) -> str:
    """0.975 is 97.5%, and 0.99 is 99%."""
    return conventions(language()).number(f"{100 * share:.10g}%")


def side_name(side: str) -> str:
    return gettext("long position") if side == "long" else gettext("short position")


def _html_row(cells: Sequence[str], tag: str, align: str) -> str:
    label, *values = map(escape, cells)
    rest = "".join(f'<{tag} style="text-align: {align}">{value}</{tag}>' for value in values)
    return f'<tr><th style="text-align: left">{label}</th>{rest}</tr>'
