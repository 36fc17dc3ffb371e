"""Values as they cross COM, between Excel and the registry."""

import datetime
from decimal import Decimal

from riskfuncs.errors import RiskError
from riskfuncs.formulas.cells.outputs import Result, shortened
from riskfuncs.formulas.cells.values import ErrorCell

# An error value arrives as this plus its number in VBA's CVErr. A number in a cell is never an int.
_ERROR_BASE = -2146828288
_ERROR_NUMBERS = range(2000, 2100)
_ERRORS = {
    2000: "#NULL!",
    2007: "#DIV/0!",
    2015: "#VALUE!",
    2023: "#REF!",
    2029: "#NAME?",
    2036: "#NUM!",
    2042: "#N/A",
    2043: "#GETTING_DATA",
    2045: "#SPILL!",
    2046: "#CONNECT!",
    2047: "#BLOCKED!",
    2049: "#FIELD!",
    2050: "#CALC!",
    2051: "#BUSY!",
}


def from_excel(sent: object) -> object:
    """One cell, or a list of rows. A flat array, such as {1,2,3}, is one row."""
    if not isinstance(sent, tuple | list):
        return _cell(sent)
    rows = sent if sent and isinstance(sent[0], tuple | list) else [sent]
    return [[cell if type(cell) is float else _cell(cell) for cell in row] for row in rows]


def rows_from_excel(sent: object) -> list[list[object]]:
    """A range as rows, even if it is one cell."""
    values = from_excel(sent)
    return values if isinstance(values, list) else [[values]]


def to_excel(result: Result) -> Result:
    if not isinstance(result, list):
        return result
    return [[shortened(cell) if isinstance(cell, str) else cell for cell in row] for row in result]


def failure_text(error: BaseException, reason: str) -> str:
    """Python cannot hand Excel an error value, so it hands over this text, which our VBA turns into one."""
    return f"{error.cell_error if isinstance(error, RiskError) else RiskError.cell_error} {reason}"


def _cell(sent: object) -> object:
    if isinstance(sent, int) and sent - _ERROR_BASE in _ERROR_NUMBERS:
        return ErrorCell(_ERRORS.get(sent - _ERROR_BASE, "#UNKNOWN!"))
    if isinstance(sent, datetime.datetime):
        # pywin32 labels the cell's own clock time as UTC.
        return datetime.datetime.combine(sent.date(), sent.time())
    return float(sent) if isinstance(sent, Decimal) else sent
