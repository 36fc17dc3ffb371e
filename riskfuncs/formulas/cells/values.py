"""Single cells: blanks, errors, and the numbers, texts and dates that they hold."""

import datetime
import math
import numbers
import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np

from riskfuncs.errors import InputError
from riskfuncs.limits import MAX_MAGNITUDE
from riskfuncs.parsing.words import quoted

EXCEL_EPOCH = np.datetime64("1899-12-30", "D")
_LAST_SERIAL = 2_958_465  # 9999-12-31

# Error values as text, as English and Turkish Excel, and LibreOffice, show them.
_ERROR_TEXT = re.compile(r"#(N/A|YOK|GETTING_DATA|[\w/]+[!?])|Err:\d+", re.IGNORECASE)
_NUMBER_TEXT = {
    mark: re.compile(
        rf"[-+]?((\d+|[1-9]\d{{0,2}}([{group} ]\d{{3}})+)([{mark}]\d*)?|[{mark}]\d+)(e[-+]?\d+)?",
        re.IGNORECASE | re.ASCII,
    )
    for mark, group in ((".", ","), (",", "."))
}
_PLAIN_SIGNS = str.maketrans({"\u2212": "-", "\u00a0": " ", "\u202f": " "})


@dataclass(frozen=True)
class ErrorCell:
    """What a host sends for a cell that shows an error."""

    text: str = "#N/A"


def is_range(sent: object) -> bool:
    return isinstance(sent, list | tuple) or getattr(sent, "ndim", 0) > 0


def single_cell(sent: Any) -> object:
    """The content of a range of one cell. Anything else comes back as it is."""
    cell = sent
    while is_range(cell):
        if len(cell) != 1:
            return sent
        cell = cell[0] if isinstance(cell, list | tuple) else np.asarray(cell)[0]
    return cell.item() if isinstance(cell, np.number | np.bool_) else cell


def is_blank(cell: object) -> bool:
    if isinstance(cell, str):
        return not cell.strip()
    if isinstance(cell, float | np.floating):
        return math.isnan(cell)
    if isinstance(cell, np.datetime64):
        return bool(np.isnat(cell))
    return cell is None or type(cell).__name__ in ("NAType", "NaTType")  # pandas' own, without importing it


def refuse_error(cell: object, place: str) -> None:
    if isinstance(cell, ErrorCell) or (isinstance(cell, str) and _ERROR_TEXT.fullmatch(cell.strip())):
        shown = cell.text if isinstance(cell, ErrorCell) else cell
        raise InputError(f"{place} holds the error {shown}. Mend or clear that cell.")


def number_readings(text: str) -> dict[str, float]:
    """What a text means under each decimal mark that fits it: "1,234" has two readings, "abc" none."""
    digits = text.translate(_PLAIN_SIGNS).strip()
    is_percent = digits.count("%") == 1 and (digits.endswith("%") or digits.lstrip("-+").startswith("%"))
    if is_percent:
        digits = digits.replace("%", "").strip()
    readings = {}
    for mark, pattern in _NUMBER_TEXT.items():
        if pattern.fullmatch(digits):
            value = float(re.sub(rf"[^-+\deE{mark}]", "", digits).replace(mark, "."))
            readings[mark] = value / 100 if is_percent else value
    return readings


def read_number(cell: Any, place: str, decimal_mark: str | None = None) -> float:
    """A number, or a number stored as text. `decimal_mark` settles a text that can be read in two ways."""
    if isinstance(cell, numbers.Real | Decimal) and not isinstance(cell, bool):
        value = math.inf if _is_huge(cell) else float(cell)
    elif isinstance(cell, str) and (readings := number_readings(cell)):
        value = readings.get(decimal_mark or "", next(iter(readings.values())))
        if decimal_mark is None and len(set(readings.values())) > 1:
            raise InputError(
                f"{place} is the ambiguous text {quoted(cell)}, which may mean {readings['.']:g} or "
                f"{readings[',']:g}. Store it as a number."
            )
    else:
        raise _not_a("number", cell, place)
    if not abs(value) <= MAX_MAGNITUDE:
        raise InputError(f"{place} is too large to work with ({quoted(cell)}). Mend or clear that cell.")
    return value


def read_whole_number(cell: object, place: str, least: int, most: int) -> int:
    value = read_number(cell, place)
    if not (least <= value <= most and math.isclose(value, round(value), rel_tol=0, abs_tol=1e-9)):
        raise InputError(f"{place} must be a whole number from {least:,} to {most:,}, not {value:.10g}.")
    return round(value)


def read_text(cell: object, place: str) -> str:
    refuse_error(cell, place)
    if not isinstance(cell, str):
        raise _not_a("text", cell, place)
    return cell.strip()


def read_date(cell: object, place: str) -> np.datetime64:
    """A date, an Excel serial or an ISO text. The time of day is dropped."""
    if isinstance(cell, datetime.date):
        return np.datetime64(datetime.date(cell.year, cell.month, cell.day), "D")
    if isinstance(cell, np.datetime64):
        return cell.astype("datetime64[D]")
    if isinstance(cell, numbers.Real) and not isinstance(cell, bool):
        serial = math.inf if _is_huge(cell) else float(cell)
        if 1 <= serial < _LAST_SERIAL + 1:
            return EXCEL_EPOCH + np.timedelta64(int(serial), "D")
    if isinstance(cell, str):
        try:
            return np.datetime64(datetime.datetime.fromisoformat(cell.strip()).date(), "D")
        except ValueError:
            pass
    raise _not_a("date", cell, place)


def to_serials(dates: Any) -> Any:
    """Excel's numbers for a `datetime64` date or an array of them."""
    return (dates - EXCEL_EPOCH) / np.timedelta64(1, "D")


def _is_huge(number: Any) -> bool:
    return abs(number) > MAX_MAGNITUDE  # before float(), which overflows on a long integer


def _not_a(kind: str, cell: object, place: str) -> InputError:
    refuse_error(cell, place)
    if is_range(cell):
        return InputError(f"{place} must be one {kind}, not a range. Check the order of the arguments.")
    found = f"the text {quoted(cell)}" if isinstance(cell, str) else quoted(cell)
    return InputError(
        f"{place} is {found}, where a {kind} is needed. Mend it, or check the order of the arguments."
    )
