"""A released workbook's stored values, and those that today's code gives its formulas."""

import re
from collections import defaultdict

from tests.release.comparison import CLOSED_FORM, ESTIMATES, or_prose
from tests.release.stored_cells import read_cells
from xlsx_templates.recalc import recalculate

_WITHOUT_FITS = ("classic",)
_CLOCK = "NOW()"
_LONG_COLUMN = 150
_SAMPLED_CELLS = 8


def results(release, name):
    """The released places, today's, and the tolerance."""
    path = release.folder / name
    recalculated = recalculate(path.read_bytes())
    # A formula that is not evaluated keeps its stored value, and so would agree.
    assert not recalculated.kept, recalculated.kept
    assert recalculated.evaluated == len(read_cells(path).formulas)
    today = {
        f"{sheet}!{cell}": getattr(value, "text", value)
        for sheet, cells in recalculated.values.items()
        for cell, value in cells.items()
    }
    tolerance = CLOSED_FORM if any(template in name for template in _WITHOUT_FITS) else ESTIMATES
    return _stored(path), today, tolerance


def own_words(path):
    """The texts that the workbook itself holds, typed or in a formula. Its verdicts are among them."""
    cells = read_cells(path)
    quoted = (text for formula in cells.formulas for text in re.findall(r'"((?:[^"]|"")*)"', formula.text))
    calculated = {place for formula in cells.formulas for row in formula.rows for place in row}
    typed = (value for place, value in cells.values.items() if place not in calculated)
    return {*(text.replace('""', '"') for text in quoted), *typed}


def column_of(place):
    return place.rstrip("0123456789")


def sampled(released, corrected):
    """A long column with a correction is checked at a sample of its rows, so that none needs a thousand."""
    touched, columns = set(map(column_of, corrected)), defaultdict(list)
    for place in released:
        if column_of(place) in touched:
            columns[column_of(place)].append(place)
    skipped = set()
    for column in columns.values():
        if len(column) > _LONG_COLUMN:
            filled = [place for place in column if released[place] != ""] or column
            skipped |= set(column) - set(filled[:: -max(len(filled) // _SAMPLED_CELLS, 1)])
    return {place: value for place, value in released.items() if place not in skipped or place in corrected}


def _stored(path):
    """The formulas' values, less the blank rows that end an array: a table's later rows go there."""
    cells, words, stored = read_cells(path), own_words(path), {}
    for formula in cells.formulas:
        rows = [{place: cells.values.get(place, "") for place in row} for row in formula.rows]
        while len(rows) > 1 and set(rows[-1].values()) == {""}:
            rows.pop()
        if formula.text != _CLOCK:
            stored |= {place: or_prose(value, words) for row in rows for place, value in row.items()}
    return stored
