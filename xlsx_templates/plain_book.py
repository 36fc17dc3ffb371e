"""A workbook of lists in the kit's style, with no prices or formulas behind it."""

from collections.abc import Sequence

from xlsx_templates.kit import Words
from xlsx_templates.kit.base import BaseBook
from xlsx_templates.kit.sheet import TitledSheet


class PlainBook(BaseBook):
    def sheet(self, name: Words, title: Words, subtitle: Words, widths: Sequence[float]) -> TitledSheet:
        """Add a landscape sheet whose first two rows are the title band."""
        sheet = TitledSheet(self, name, title, subtitle, widths)
        sheet.cells.page_setup.orientation = "landscape"
        return sheet
