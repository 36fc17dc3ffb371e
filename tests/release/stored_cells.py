"""The formulas and stored values of an .xlsx file, read without the code under test.

openpyxl would need two passes, and turns serial numbers into dates.
"""

import zipfile
from functools import cache
from typing import NamedTuple

from lxml import etree
from openpyxl.utils import rows_from_range


class Formula(NamedTuple):
    text: str
    rows: list[list[str]]
    """The places that it fills."""


class Cells(NamedTuple):
    values: dict[str, float | str | bool]
    """By place, such as "Summary!B4"."""
    formulas: list[Formula]


@cache
def read_cells(path):
    cells = Cells({}, [])
    with zipfile.ZipFile(path) as package:

        def elements(part, tag):
            name = f"xl/{part}.xml"
            return (
                etree.fromstring(package.read(name)).iter(f"{{*}}{tag}") if name in package.namelist() else ()
            )

        shared = ["".join(text.itertext()) for text in elements("sharedStrings", "si")]
        for number, sheet in enumerate(elements("workbook", "sheet"), 1):
            for cell in elements(f"worksheets/sheet{number}", "c"):
                if len(cell):
                    _read_cell(cell, sheet.get("name"), shared, cells)
    return cells


def _read_cell(cell, sheet, shared, cells):
    for part in cell:
        text = "".join(part.itertext())
        if part.tag.endswith("}f"):
            area = rows_from_range(part.get("ref", cell.get("r")))
            cells.formulas.append(Formula(text, [[f"{sheet}!{name}" for name in row] for row in area]))
        else:
            cells.values[f"{sheet}!{cell.get('r')}"] = _value(text, cell.get("t", "n"), shared)


def _value(text, kind, shared):
    if kind == "s":
        return shared[int(text)]
    if kind == "b":
        return text == "1"
    return float(text) if kind == "n" else text
