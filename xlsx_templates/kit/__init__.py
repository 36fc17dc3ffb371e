"""The kit that every template is built with.

A template's `build(series, options)` makes a `Book`, adds pages, and fills them with labels (`Text`), live
formulas (`Calc`), inputs (`Input`) and figures from a paper (`Published`). The book adds the Data, Daily,
Tables, Chart data and Checks sheets, and stores each formula's value by evaluating that same formula.

Imports point down: `book`, `page`, `data`, `sheet`, `base`. Each sheet takes the smallest book that it needs.
"""

from xlsx_templates.kit import common, formats, style
from xlsx_templates.kit.book import ANSWER, PUBLISHED, SUMMARY, Book
from xlsx_templates.kit.calculation_sheets import Keyed
from xlsx_templates.kit.cells import (
    AnyDate,
    Between,
    Calc,
    Column,
    Content,
    Input,
    OneOf,
    Published,
    Words,
    date_input,
)
from xlsx_templates.kit.charts import Chart, Plot
from xlsx_templates.kit.page import Page, Tile
from xlsx_templates.kit.phrases import (
    compose,
    coverage,
    day,
    money,
    number,
    passed,
    percent,
    quote,
    sentence,
    times,
    translated,
    verdict,
    zone,
)
from xlsx_templates.kit.style import Tone
from xlsx_templates.kit.table import Table
from xlsx_templates.wording import MISSING, Text

__all__ = [
    "ANSWER",
    "MISSING",
    "PUBLISHED",
    "SUMMARY",
    "AnyDate",
    "Between",
    "Book",
    "Calc",
    "Chart",
    "Column",
    "Content",
    "Input",
    "Keyed",
    "OneOf",
    "Page",
    "Plot",
    "Published",
    "Table",
    "Text",
    "Tile",
    "Tone",
    "Words",
    "common",
    "compose",
    "coverage",
    "date_input",
    "day",
    "formats",
    "money",
    "number",
    "passed",
    "percent",
    "quote",
    "sentence",
    "style",
    "times",
    "translated",
    "verdict",
    "zone",
]
