"""Numbers as people write them. The decimal mark is decided by a whole column, never by one cell."""

import math
import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from numbers import Real

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.errors import AmbiguousInput, InputError
from riskfuncs.limits import MAX_MAGNITUDE
from riskfuncs.parsing.vocabulary import CURRENCIES
from riskfuncs.parsing.words import fold, quoted

_NO_DATA = re.compile(
    r"n[./]?[acd]\.?|nan|nat|null|none|nil|<na>|\\n|k\.a\.|s/d|[x?*]|missing|closed|(bank )?holiday|tatil"
    r"|no data|not available|(veri )?yok|#(n/?a|yok|nv|n/d|n/b)|#n/a .*"
)
# Excel's errors in any language, LibreOffice's, and the hashes of a column that is too narrow.
_ERROR = re.compile(r"#[^\W\d][\w/ .]{1,15}[?!]|#(N/?A|YOK|NV|N/D|N/B|GETTING_DATA)\b.*|Err:\d{3}|#{3,}")
_DASHES = " .-–—−_:…"
_LONGEST_NUMBER = 60

_SIGN = rf"(?:[A-Z]{{0,2}}\$|[€£¥₺₽₹₩₪%]|(?:s?fr|kr|руб)\.|{'|'.join(sorted(CURRENCIES))}|kč|ft|lei)"
_ORNAMENT = re.compile(rf"(?<![^\W\d]){_SIGN}(?![^\W\d])", re.IGNORECASE)
_NO_CENTS = re.compile(r"(?<=\d[.,])--?$")  # 12.– in Switzerland and 12,- in Germany
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．，－", "0123456789.,-")
_BARE = re.compile(r"[-+]?[\d.,]*\d[.,]?", re.ASCII)
_SPACED_GROUP = re.compile(r"(?<=\d)[\s'’](?=\d{3}(?!\d))")


def _spelling(decimal: str, group: str) -> re.Pattern[str]:
    # Indian grouping, 12,34,567, has pairs before its last three digits.
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{group}]\d{{3}})+|[1-9]\d?(?:[{group}]\d\d)+[{group}]\d{{3}})"
    return re.compile(rf"[-+]?(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+]?\d+)?", re.ASCII)


_SPELLINGS = {"point": _spelling(".", ","), "comma": _spelling(",", ".")}
_TO_PYTHON = {"point": str.maketrans("", "", ","), "comma": str.maketrans(",", ".", ".")}


class Percent(float):
    """A workbook's number in percent format, as it is shown: 4.25 for 4.25%."""


def is_missing(cell: object) -> bool:
    """A blank, or one of the usual marks for "no data"."""
    if isinstance(cell, str):
        if cell[-1:].isdigit():
            return False
        text = fold(cell)
        return not text.strip(_DASHES) or _NO_DATA.fullmatch(text) is not None
    return cell is None or (isinstance(cell, float) and math.isnan(cell))


def is_error(cell: object) -> bool:
    return isinstance(cell, str) and _ERROR.fullmatch(cell.strip()) is not None


def is_stored_number(cell: object) -> bool:
    return not isinstance(cell, str | bool) and isinstance(cell, Real | Decimal) and not is_missing(cell)


def is_number(cell: object) -> bool:
    if isinstance(cell, str):
        digits = _digits(cell)
        return any(spelling.fullmatch(digits) for spelling in _SPELLINGS.values())
    return is_stored_number(cell)


def is_percent(cell: object) -> bool:
    return isinstance(cell, Percent) or (isinstance(cell, str) and "%" in cell)


def is_negative(cell: object) -> bool:
    return is_number(cell) and _digits(str(cell)).startswith("-")


def rough_size(cell: object) -> float:
    """A number's size with its last mark as the decimal one: good for comparing cells, not for a price."""
    digits = _digits(str(cell))
    mark = "comma" if digits.rfind(",") > digits.rfind(".") else "point"
    if not _SPELLINGS[mark].fullmatch(digits):
        mark = "point" if mark == "comma" else "comma"
    return min(abs(float(digits.translate(_TO_PYTHON[mark]))), MAX_MAGNITUDE)


def marks_shown(cells: Sequence[object]) -> set[str]:
    """The decimal marks that these cells prove. 1.5 proves a point; 1.500 proves nothing."""
    shown = set()
    for digits in {_digits(cell) for cell in cells if isinstance(cell, str)}:
        fitting = [mark for mark, spelling in _SPELLINGS.items() if spelling.fullmatch(digits)]
        if len(fitting) == 1:
            shown.update(fitting)
    return shown


def read_numbers(
    cells: Sequence[object],
    place: Callable[[int], str],
    decimal: str | None = None,
    mark_elsewhere: Callable[[], str | None] = lambda: None,
    comma_separated: bool = False,
) -> FloatArray:
    """One column as floats, NaN where there is no data. `place` names a position for messages."""
    values = np.full(len(cells), np.nan)
    texts: dict[int, str] = {}
    for position, cell in enumerate(cells):
        if is_missing(cell):
            continue
        if is_stored_number(cell):
            values[position] = cell
        else:
            texts[position] = _digits(str(cell))

    def reading(mark: str) -> FloatArray:
        filled = values.copy()
        filled[list(texts)] = [float(digits.translate(_TO_PYTHON[mark])) for digits in texts.values()]
        if np.isinf(filled).any():
            raise InputError(f"{place(int(np.isinf(filled).argmax()))} is too large a number. Correct it.")
        return filled

    misfits = {mark: _first_misfit(texts, mark) for mark in ([decimal] if decimal else _SPELLINGS)}
    fitting = [mark for mark, misfit in misfits.items() if misfit is None]
    if not fitting:
        raise _refusal(cells, texts, misfits, place)
    marked = [position for position, digits in texts.items() if "," in digits or "." in digits]
    if len(fitting) == 1 or not marked:
        return reading(fitting[0])

    mark = _continuous({mark: reading(mark) for mark in fitting}) or mark_elsewhere()
    # Programs that part cells with commas write 1.234 for a fraction, never for a thousand.
    if mark is None and comma_separated and not any("," in digits for digits in texts.values()):
        mark = "point"
    if mark is None:
        raise AmbiguousInput(
            f"{place(marked[0])} holds {quoted(cells[marked[0]])}, which is ambiguous: nothing in the file "
            "tells whether its mark is a decimal mark or a thousands separator. "
            "Name the decimal mark with --decimal comma or --decimal point."
        )
    return reading(mark)


def _digits(cell: str) -> str:
    """A number's text without currency and percent signs, and with a plain minus in front."""
    if len(cell) > _LONGEST_NUMBER:
        cell = cell.strip()[:_LONGEST_NUMBER] + "?" * (len(cell.strip()) > _LONGEST_NUMBER)
    if _BARE.fullmatch(cell):
        return cell
    text = _ORNAMENT.sub("", cell).translate(_FULL_WIDTH).replace("−", "-").replace("–", "-").strip()
    text = _SPACED_GROUP.sub("", text.removeprefix("=").strip("'\""))
    text = _NO_CENTS.sub("00", text)
    if text.startswith("(") and text.endswith(")"):
        return "-" + text[1:-1].strip()
    if text.endswith("-"):
        return "-" + text[:-1].strip()
    return text[0] + text[1:].strip() if text.startswith(("-", "+")) else text


def _first_misfit(texts: dict[int, str], mark: str) -> int | None:
    fits = _SPELLINGS[mark].fullmatch
    return next((position for position, digits in texts.items() if not fits(digits)), None)


def _continuous(readings: dict[str, FloatArray]) -> str | None:
    """The mark under which cells such as 1,002 join their unmarked neighbours, such as 998."""
    known = ~np.isnan(readings["point"])
    unmarked = (readings["point"] == readings["comma"])[known]
    joins = np.flatnonzero(unmarked[1:] != unmarked[:-1])
    for mark, values in readings.items():
        before, after = values[known][joins], values[known][joins + 1]
        if len(joins) and np.all((after < 2 * before) & (before < 2 * after)):
            return mark
    return None


def _refusal(
    cells: Sequence[object],
    texts: dict[int, str],
    misfits: dict[str, int | None],
    place: Callable[[int], str],
) -> InputError:
    def holds(position: int | None) -> str:
        return "" if position is None else f"{place(position)} holds {quoted(cells[position])}"

    for position, digits in texts.items():
        if not is_number(digits):
            return InputError(f"{holds(position)}, which is not a number. Correct it or empty the cell.")
    if len(misfits) == 1:
        ((mark, misfit),) = misfits.items()
        return InputError(f"{holds(misfit)}, which does not fit --decimal {mark}. Check the flag.")
    return InputError(
        f"The column mixes decimal marks. {holds(misfits['comma'])}. {holds(misfits['point'])}. "
        "Write them all one way."
    )
