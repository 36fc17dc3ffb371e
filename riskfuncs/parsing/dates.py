"""The grammar of dates: every reading that one cell may have. `date_order` chooses among them."""

import datetime
import re
from typing import NamedTuple

from riskfuncs.parsing.aliases import any_alias
from riskfuncs.parsing.numbers import is_stored_number
from riskfuncs.parsing.vocabulary import WEEKDAYS, month_of
from riskfuncs.parsing.words import plain

EXCEL_EPOCH = datetime.date(1899, 12, 30)
_UNIX_EPOCH = datetime.date(1970, 1, 1)
SECONDS_A_DAY = 86_400
_SERIALS = (3654, 73_051)  # 1910 to 2099, so that a year is not taken for a serial
_UNIX_SECONDS = (1e8, 4.1e9)  # 1973 to 2099
_LONGEST_DATE = 70
_LATEST_SHORT_YEAR = datetime.date.today().year + 20

_AM_PM = r"[AaPp]\.?[Mm]\.?|" + any_alias("calendar", "am_pm")
_TIME = (
    r"(?:(?:T|[\s,;_-]+|(?<=\d{4}):)"
    r"(?:\d{1,2}:\d\d(?::\d\d(?:[.,:]\d+)?)?|(?<=\d[T\s])(?:\d{6}|\d\d\.\d\d\.\d\d(?:\.\d+)?))"
    rf"\s*(?:{_AM_PM})?\s*(?:[A-Z]{{1,4}}|Uhr)?\s*(?:[-+]\d\d?(?::?\d\d)?)?(?:\s*\(.*\))?)?"
)
_IN_FIGURES = re.compile(rf"(\d{{1,4}})([-/. ]) ?(\d\d?)\2 ?(\d{{1,4}})\.?{_TIME}")
_COMPACT = re.compile(rf"(\d{{8}})(?:\.0+|[0-2]\d[0-5]\d[0-5]\d)?{_TIME}")
_MONTH_ONLY = re.compile(r"((?:19|20)\d\d)[-/M](\d\d?)|(\d\d?)[-/]((?:19|20)\d\d)")
_CLOCK = re.compile(_TIME.removesuffix("?"))
_PART = re.compile(r"\d+|[^\W\d_]+")
_LETTER = re.compile(r"[^\W\d_]")
_NUMBER = re.compile(r"\d{3,19}(?:[.,]\d+)?", re.ASCII)
_JOINING_WORDS = frozenset(("st", "nd", "rd", "th", "er", "de", "of", "r", "г", "年", "月", "日"))

YearMonthDay = tuple[int, int, int]


class UnixTime(datetime.datetime):
    """A time in UTC that the file gave as a count."""


class Written(NamedTuple):
    """A date's possible readings, by order. The order "" marks a spelling that has only one."""

    readings: dict[str, YearMonthDay]
    short_year: bool = False
    has_day: bool = True
    """False for a month alone, which is read as its first day."""

    def day(self, order: str) -> datetime.date | None:
        """The date under this order, if it exists."""
        return existing(self.readings.get("") or self.readings.get(order))


def readings_of(cell: object) -> Written:
    """The readings of a written date, an Excel serial or a Unix time. Any other cell has none."""
    return written_date(cell) or written_date(counted_date(cell)) or Written({})


def is_date(cell: object) -> bool:
    """Whether a cell has the shape of a date, in any spelling."""
    if isinstance(cell, str) and 10 <= len(cell) <= _LONGEST_DATE and _IN_FIGURES.fullmatch(cell):
        return True
    return written_date(cell) is not None or counted_date(cell) is not None


def written_date(cell: object) -> Written | None:
    """The readings of a cell that has the shape of a date, even of one that does not exist."""
    if isinstance(cell, datetime.date):
        # pandas' NaT is a datetime that does not equal itself.
        return Written({"": (cell.year, cell.month, cell.day)}) if cell == cell else None
    if is_stored_number(cell):
        cell = str(cell)
    if not isinstance(cell, str) or len(text := cell.strip().strip("=\"'#")) > _LONGEST_DATE:
        return None
    if match := _IN_FIGURES.fullmatch(text):
        return _from_figures(match[1], match[3], match[4])
    if match := _COMPACT.fullmatch(text):
        return _from_compact(match[1])
    if match := _MONTH_ONLY.fullmatch(text):
        return Written({"": (int(match[1] or match[4]), int(match[2] or match[3]), 1)}, has_day=False)
    return _from_words(text) if _LETTER.search(text) else None


def counted_date(cell: object) -> datetime.date | None:
    """The day of an Excel serial, or of a Unix time in UTC."""
    if (seconds := unix_seconds(cell)) is not None:
        return _UNIX_EPOCH + datetime.timedelta(days=seconds // SECONDS_A_DAY)
    count = _count(cell)
    if count is not None and _SERIALS[0] <= count < _SERIALS[1]:
        # A midnight that went through floating point may fall a moment short.
        return EXCEL_EPOCH + datetime.timedelta(days=int(count + 1e-7))
    return None


def unix_seconds(cell: object) -> float | None:
    """A Unix time in seconds, from a count of seconds, milliseconds, microseconds or nanoseconds."""
    count = _count(cell) or 0
    in_seconds = (count / per_second for per_second in (1, 1e3, 1e6, 1e9))
    return next((time for time in in_seconds if _UNIX_SECONDS[0] <= time < _UNIX_SECONDS[1]), None)


def existing(parts: YearMonthDay | None) -> datetime.date | None:
    """The date, if it is in the calendar and its year is plausible."""
    try:
        return datetime.date(*parts) if parts and 1700 <= parts[0] < 2300 else None
    except ValueError:
        return None


def _count(cell: object) -> float | None:
    text = str(cell).strip()
    if is_stored_number(cell) or _NUMBER.fullmatch(text):
        return float(text.replace(",", "."))
    return None


def _year(digits: str) -> int:
    year = int(digits)
    if len(digits) > 2:
        return year
    return 2000 + year if 2000 + year <= _LATEST_SHORT_YEAR else 1900 + year


def _from_figures(first: str, second: str, third: str) -> Written | None:
    if len(first) == 4 and len(third) <= 2:
        return Written({"": (int(first), int(second), int(third))})
    if len(first) > 2 or len(third) == 3:
        return None
    readings = {}
    if len(third) > 1:
        readings["dmy"] = (_year(third), int(second), int(first))
        readings["mdy"] = (_year(third), int(first), int(second))
    if len(first) == 2 and len(third) <= 2:
        readings["ymd"] = (_year(first), int(second), int(third))
    return Written(readings, len(third) <= 2) if readings else None


def _from_compact(digits: str) -> Written | None:
    """Eight digits count as a date only if it exists, since a volume has the same shape."""
    readings = {
        "ymd": (int(digits[:4]), int(digits[4:6]), int(digits[6:])),
        "dmy": (int(digits[4:]), int(digits[2:4]), int(digits[:2])),
        "mdy": (int(digits[4:]), int(digits[:2]), int(digits[2:4])),
    }
    readings = {
        order: parts for order, parts in readings.items() if existing(parts) and 1900 <= parts[0] < 2100
    }
    if "ymd" in readings:
        return Written({"": readings["ymd"]})
    return Written(readings) if readings else None


def _from_words(text: str) -> Written | None:
    """Dates with a month's or a weekday's name: 3 January 2024, Jan 3rd, 2024, Wed 03.01.2024, 03-Jan-24."""
    figures, months = [], []
    parts = _PART.findall(_CLOCK.sub(" ", text))
    # In French, Spanish and Italian, "mar." in front of a whole date is Tuesday.
    if len(parts) > 3 and plain(parts[0]) == "mar" and written_date(" ".join(parts[1:])):
        del parts[0]
    for part in parts:
        if part.isdecimal():
            figures.append(part)
        elif month := month_of(part):
            months.append(month)
        elif plain(part) not in WEEKDAYS and plain(part) not in _JOINING_WORDS:
            return None
    if not months and len(figures) == 3:
        return _from_figures(*figures)
    if len(months) != 1:
        return None
    match [len(figure) for figure in figures]:
        case [4]:
            return Written({"": (int(figures[0]), months[0], 1)}, has_day=False)
        case [4, 1 | 2]:
            return Written({"": (int(figures[0]), months[0], int(figures[1]))})
        case [1 | 2, 4] | [1, 2]:
            return Written({"": (_year(figures[1]), months[0], int(figures[0]))})
        case [2, 2]:
            day_first = (_year(figures[1]), months[0], int(figures[0]))
            year_first = (_year(figures[0]), months[0], int(figures[1]))
            return Written({"dmy": day_first, "mdy": day_first, "ymd": year_first}, short_year=True)
    return None
