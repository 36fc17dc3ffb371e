"""Fresh stored values for a workbook, with no office suite. The rest of the file stays as it was."""

from dataclasses import dataclass

from xlsx_templates.recalc.areas import cell_name
from xlsx_templates.recalc.book import read_book
from xlsx_templates.recalc.charts import refresh_charts
from xlsx_templates.recalc.engine import Failure, Kept, evaluate_book
from xlsx_templates.recalc.package import Package
from xlsx_templates.recalc.store import store_values
from xlsx_templates.recalc.values import Value

__all__ = ["Failure", "Kept", "Recalculated", "Value", "recalculate"]


@dataclass(frozen=True)
class Recalculated:
    content: bytes
    values: dict[str, dict[str, Value]]
    """Every filled cell, as in `values["Summary"]["B4"]`. Dates are serial numbers."""
    failures: tuple[Failure, ...]
    """The calls of our functions that failed, those that IFERROR hides too."""
    kept: tuple[Kept, ...]
    """The formulas that could not be evaluated. They keep the value that the file had."""
    evaluated: int
    """How many formulas were evaluated. An array formula counts once."""


def recalculate(content: bytes) -> Recalculated:
    """Evaluate an .xlsx or .xlsm file, and store the results beside its formulas and in its charts.

    Parameters
    ----------
    content : bytes
        The file. It is not changed.

    Returns
    -------
    Recalculated
        The new file, every cell's value, and the formulas that failed or could not be evaluated.
    """
    package = Package(content)
    book = read_book(package)
    outcome = evaluate_book(book)
    store_values(package, book, outcome.results)
    refresh_charts(package, book)
    values = {
        sheet.name: {cell_name(*place): value for place, value in sheet.values.items()}
        for sheet in book.sheets
    }
    return Recalculated(package.to_bytes(), values, outcome.failures, outcome.kept, len(outcome.results))
