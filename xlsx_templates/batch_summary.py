"""The summary of a batch run: a row per series, with its status, its headline figures and a link."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from enum import Enum
from pathlib import Path

from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

import riskfuncs
from riskfuncs.i18n import Message, join
from xlsx_templates.catalogue import TEMPLATES
from xlsx_templates.kit import SUMMARY, Text, Tone, Words, compose, formats, style
from xlsx_templates.kit.sheet import Sheet
from xlsx_templates.plain_book import PlainBook
from xlsx_templates.report import Headline
from xlsx_templates.wording import say


class Status(Enum):
    DONE = Text("Done")
    UNCHANGED = Text("Unchanged")
    FAILED = Text("Failed", context="batch job")
    STOPPED = Text("Stopped")
    RUNNING = Text("Running")
    WAITING = Text("Waiting")

    @property
    def is_settled(self) -> bool:
        return self in (Status.DONE, Status.UNCHANGED, Status.FAILED)


@dataclass
class Outcome:
    """The state of one series in a batch run."""

    series: str
    source: str
    template: str
    status: Status = Status.WAITING
    reason: str = ""
    """Why it failed."""
    first: date | None = None
    last: date | None = None
    workbook: Path | None = None
    """It is in the same folder as the summary."""
    headlines: tuple[Headline, ...] = ()
    warnings: tuple[str, ...] = ()
    options: str = ""
    """The user's options that affect the figures."""

    @property
    def title(self) -> str:
        if Path(self.source).stem == self.series:
            return self.source
        return Message("{series} in {source}", series=self.series, source=self.source)

    @property
    def remarks(self) -> str:
        return join(" ", filter(None, (self.reason, *self.warnings)))

    @property
    def verdict(self) -> Text:
        if self.warnings and self.status is not Status.FAILED:
            return Text("{status}, with warnings").format(status=self.status.value)
        return self.status.value


@dataclass(frozen=True)
class _Column:
    header: Words
    width: float
    value: Callable[[Outcome], Words | float | date | None]
    look: style.Look = style.LABEL
    number_format: Callable[[Outcome], str] = lambda _: formats.GENERAL


_TITLE = Text("Batch summary")
_HEADER_ROW = 4
_MAX_ROW_HEIGHT = 400  # Points. Excel allows 409.
_MAX_REMARKS = 2000  # characters
_LINK_LOOK = replace(
    style.QUIET_LABEL, font=Font(name="Calibri", size=10, color=style.BLUE, underline="single")
)

_STATUS = _Column(Text("Status"), 15, lambda one: one.verdict)
_OPTIONS = _Column(Text("Options"), 20, lambda one: one.options)
_LINK = _Column(Text("Workbook"), 36, lambda one: one.workbook.name if one.workbook else "", _LINK_LOOK)
_REMARKS = _Column(
    Text("Failures and warnings"),
    70,
    lambda one: Text.by_language(lambda lang: say(one.remarks, lang)[:_MAX_REMARKS]),
)
_LEADING = (
    _Column(Text("Series"), 20, lambda one: one.series, style.STRONG_LABEL),
    _Column(Text("File"), 22, lambda one: one.source),
    _Column(Text("Template"), 11, lambda one: one.template),
    _STATUS,
    _Column(Text("First day"), 12, lambda one: one.first, style.FIGURE, lambda _: formats.DATE),
    _Column(Text("Last day"), 12, lambda one: one.last, style.FIGURE, lambda _: formats.DATE),
)


def tally(outcomes: Sequence[Outcome]) -> Text:
    """The number of series in each status, such as "5 series: 4 done, 1 failed"."""
    counts = Counter(outcome.status for outcome in outcomes)
    parts = [
        compose("{n} {status}", n=counts[status], status=status.value) for status in Status if counts[status]
    ]
    statuses = Text.by_language(lambda lang: ", ".join(say(part, lang) for part in parts).lower())
    return Text("{count} series: {statuses}.").format(count=len(outcomes), statuses=statuses)


def build_summary(outcomes: Sequence[Outcome], lang: str) -> bytes:
    """The summary as an .xlsx file. With several templates, each one's figures get their own sheet."""
    book = PlainBook(lang)
    used = list(dict.fromkeys(outcome.template for outcome in outcomes if outcome.headlines))
    _list(book, SUMMARY, _TITLE, outcomes, with_figures=len(used) == 1)
    for name in used if len(used) > 1 else ():
        own = [outcome for outcome in outcomes if outcome.template == name]
        _list(book, name, TEMPLATES[name].title, own, with_figures=True)
    return book.content()


def _list(
    book: PlainBook, name: Words, title: Words, outcomes: Sequence[Outcome], with_figures: bool
) -> None:
    columns = [*_LEADING, *(_figure_columns(outcomes) if with_figures else ()), _LINK]
    columns += [_OPTIONS, _REMARKS] if any(outcome.options for outcome in outcomes) else [_REMARKS]
    # LibreOffice does not wrap a link.
    link_width = max([_LINK.width, *(len(one.workbook.name) + 2 for one in outcomes if one.workbook)])
    made = f"riskfuncs {riskfuncs.__version__}, {datetime.now():%Y-%m-%d %H:%M}"
    subtitle = f"{book.say(tally(outcomes))}  ·  {made}"
    sheet = book.sheet(name, title, subtitle, [link_width if one is _LINK else one.width for one in columns])
    sheet.cells.row_dimensions[_HEADER_ROW - 1].height = 8

    # The words stand at the top, above a spare line for the filter buttons.
    for number, column in enumerate(columns, 1):
        side = column.look.alignment
        top = Alignment(side.horizontal, "top", wrap_text=True, indent=side.indent)
        sheet.put(_HEADER_ROW, number, column.header, replace(style.HEADER, alignment=top))
    _fit_height(sheet, _HEADER_ROW, columns, spare_lines=1)
    for row, outcome in enumerate(outcomes, _HEADER_ROW + 1):
        _write_row(sheet, row, outcome, columns)
        _fit_height(sheet, row, columns)

    last_cell = f"{get_column_letter(len(columns))}{_HEADER_ROW + len(outcomes)}"
    sheet.cells.auto_filter.ref = f"A{_HEADER_ROW}:{last_cell}"
    sheet.cells.freeze_panes = f"B{_HEADER_ROW + 1}"
    sheet.cells.print_title_rows = f"{_HEADER_ROW}:{_HEADER_ROW}"


def _figure_columns(outcomes: Sequence[Outcome]) -> list[_Column]:
    """A column for each headline's label, and another if one workbook uses that label again."""
    repeats: Counter[str] = Counter()
    for outcome in outcomes:
        repeats |= Counter(headline.label for headline in outcome.headlines)
    return [_figure_column(label, repeat) for label, count in repeats.items() for repeat in range(count)]


def _figure_column(label: str, repeat: int) -> _Column:
    def headline(outcome: Outcome) -> Headline:
        alike = [one for one in outcome.headlines if one.label == label]
        return alike[repeat] if repeat < len(alike) else Headline(label, "", formats.GENERAL, "")

    return _Column(
        label, 17, lambda one: headline(one).value, style.FIGURE, lambda one: headline(one).number_format
    )


def _write_row(sheet: Sheet, row: int, outcome: Outcome, columns: Sequence[_Column]) -> None:
    for number, column in enumerate(columns, 1):
        value, cell = column.value(outcome), sheet.cells.cell(row, number)
        look = _status_look(outcome) if column is _STATUS else column.look
        if isinstance(value, Text | str):
            sheet.put(row, number, value, look)
        else:
            sheet.put(row, number, None, look)
            cell.value, cell.number_format = value, column.number_format(outcome)
        if column is _LINK and value:
            cell.hyperlink = value  # Relative, so it still works when the folder is moved or mailed.


def _status_look(outcome: Outcome) -> style.Look:
    if outcome.status is Status.FAILED:
        tone = Tone.BAD
    else:
        tone = Tone.GOOD if outcome.status.is_settled and not outcome.warnings else Tone.WARN
    ink, background = tone.value
    return replace(style.LABEL, font=style.font(colour=ink, bold=True), fill=style.fill(background))


def _fit_height(sheet: Sheet, row: int, columns: Sequence[_Column], spare_lines: int = 0) -> None:
    lines = max(
        sheet.lines_needed(sheet.cells.cell(row, number).value, column.width - 2, style.LABEL)
        for number, column in enumerate(columns, 1)
        if column is not _LINK
    )
    sheet.cells.row_dimensions[row].height = min(5 + 13 * (lines + spare_lines), _MAX_ROW_HEIGHT)
