"""Results of fixed size, so that array formulas and charts fit data of any length."""

import dataclasses
import datetime
from collections.abc import Sequence
from typing import Annotated, Any

from riskfuncs.distributions.base import Standardised
from riskfuncs.errors import InputError
from riskfuncs.formulas.arguments import number, numbers, one_of, whole_number
from riskfuncs.formulas.cells import values as cells
from riskfuncs.formulas.cells.outputs import Output
from riskfuncs.formulas.cells.ranges import Column, read_rows
from riskfuncs.formulas.registry import Argument, cell_function
from riskfuncs.limits import MAX_CELLS
from riskfuncs.statistics.chart_points import histogram, outline

CATEGORY = "Charts"
_SHEET_ROWS = 1_048_576
_MAX_POINTS = 32_000
_DISTRIBUTIONS = ("normal", "t", "ged", "skewt")


@cell_function(CATEGORY)
def RISK_PAD(
    values: Annotated[
        Sequence[Sequence[Any]],
        Argument(read_rows, "A column or table, such as another function's result.", is_range=True),
    ],
    rows: Annotated[int, whole_number("Rows in the array formula's range.", 1, _SHEET_ROWS)],
) -> Output:
    """A column or table with blank rows added below, to fill an array formula's range without #N/A.

    More filled rows than `rows` are refused, where an array formula would drop them silently.
    """
    width = len(values[0]) if len(values) else 1
    if rows * width > MAX_CELLS:
        raise InputError(
            f"{rows:,} rows of {width:,} are past the limit of {MAX_CELLS:,} cells. Ask for fewer."
        )
    filled = len(values)
    while filled and all(map(cells.is_blank, values[filled - 1])):
        filled -= 1
    if filled > rows:
        raise InputError(
            f"values has {filled:,} rows, more than {rows:,}. Enlarge the range, and rows with it."
        )
    kept = [[_passed_on(cell, index) for cell in values[index]] for index in range(filled)]
    return kept + [[""] * width] * (rows - filled)


@cell_function(CATEGORY)
def RISK_CHART_ROWS(
    values: Annotated[Column, numbers("One column or row. Blanks are never chosen.")],
    points: Annotated[int, whole_number("How many rows to choose.", 4, _MAX_POINTS)],
) -> Output:
    """Row numbers, for INDEX, of a fixed number of points that draw a long series without losing its peaks.

    They are the first row, the last, and the lowest and highest of each equal stretch between, in order.
    A shorter series keeps every row, and its last is repeated.
    """
    return values.rows[outline(values.values, points)] + 1


@cell_function(CATEGORY)
def RISK_HISTOGRAM(
    values: Annotated[Column, numbers("One column or row of numbers.")],
    bins: Annotated[int, whole_number("How many bins of equal width. Default 40.", 1, _MAX_POINTS)] = 40,
    reach: Annotated[
        float | None,
        number(
            "Standard deviations to cover on each side of the mean. By default the bins cover every value."
        ),
    ] = None,
) -> Output:
    """A row for each bin, with no header: its centre, its count and its density.

    With `reach`, the two end bins also count everything that lies beyond them.
    """
    if reach is not None and not 0.01 <= reach <= 1000:
        raise InputError(f"reach must be from 0.01 to 1,000 standard deviations, such as 5, not {reach:g}.")
    counted = histogram(values.values, bins, reach)
    return list(zip(counted.centres, counted.counts, counted.densities, strict=True))


@cell_function(CATEGORY)
def RISK_DENSITY(
    points: Annotated[Column, numbers("One column or row of standardised values.")],
    dist: Annotated[str, one_of(_DISTRIBUTIONS, "normal (the default), t, ged or skewt.")] = "normal",
    nu: Annotated[float | None, number("The shape of t, ged and skewt, as RISK_FIT gives it.")] = None,
    xi: Annotated[float | None, number("The asymmetry of skewt, as RISK_FIT gives it.")] = None,
) -> Output:
    """The density of an error distribution with mean 0 and variance 1, as a column beside the points."""
    return points.aligned(_distribution(dist, {"nu": nu, "xi": xi}).density(points.values))


def _distribution(dist: str, given: dict[str, float | None]) -> Standardised:
    # Imported late: they need SciPy, and every first cell loads this module.
    from riskfuncs.distributions import ged, normal, skewed_student, student

    kinds: list[Any] = [normal.Normal, student.Student, ged.Ged, skewed_student.SkewedStudent]
    kind = kinds[_DISTRIBUTIONS.index(dist)]
    ranges = {"nu": (0.1, 50) if dist == "ged" else (2, 1e6), "xi": (0.01, 100)}
    shape = {field.name: given[field.name] for field in dataclasses.fields(kind)}
    for name, value in shape.items():
        least, most = ranges[name]
        if value is None or not least < value <= most:
            raise InputError(
                f"The {dist} distribution needs {name} above {least:g} and up to {most:,.0f}. "
                "Take it from RISK_FIT."
            )
    return kind(**shape)


def _passed_on(cell: object, row: int) -> object:
    if isinstance(cell, float):
        return "" if cells.is_blank(cell) else cell
    place = f"Row {row + 1} of values"
    cells.refuse_error(cell, place)
    if isinstance(cell, datetime.date):
        return cells.to_serials(cells.read_date(cell, place))
    return "" if cells.is_blank(cell) else cell
